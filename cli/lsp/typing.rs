//! Help while typing: completion and signatures.

use gen_lsp_types::{
    ActiveParameter, CompletionItem, CompletionList, ParameterInformation,
    ParameterInformationLabel, SignatureHelp, SignatureInformation,
};
use purview::editor::{Completion, Kind, Signature};

use super::convert;
use super::requests::RequestContext;

pub(super) fn completions(context: &RequestContext) -> CompletionList {
    let item = |it: Completion| {
        let is_new = matches!(it.kind, Kind::Constant | Kind::Macro);
        let is_unsupported = is_new && !context.client.extended_completion_kinds;
        CompletionItem {
            sort_text: Some(format!("{}{}", it.rank, it.name)),
            label: it.name,
            kind: Some(convert::completion_kind(if is_unsupported {
                Kind::Variable
            } else {
                it.kind
            })),
            detail: Some(it.detail),
            documentation: context.client.completion_markup.field(&it.documentation),
            ..CompletionItem::default()
        }
    };
    let found = context.program.workspace.completions(&context.file, context.position);
    let items = found.items.into_iter().map(item).collect();
    CompletionList { is_incomplete: found.is_cut, items, ..CompletionList::default() }
}

pub(super) fn signature_help(context: &RequestContext) -> Option<SignatureHelp> {
    let call = context.program.workspace.call_at(&context.file, context.position)?;
    let markup = context.client.signature_markup;
    let signature = |Signature { label, documentation, parameters }: Signature| {
        let offset = |end: usize| label[..end].encode_utf16().count() as u32;
        let parameter =
            |(range, documentation): (std::ops::Range<usize>, _)| ParameterInformation {
                label: match context.client.label_offsets {
                    true => {
                        ParameterInformationLabel::Tuple((offset(range.start), offset(range.end)))
                    }
                    false => ParameterInformationLabel::String(label[range].into()),
                },
                documentation: markup.field(&documentation),
            };
        SignatureInformation {
            parameters: Some(parameters.into_iter().map(parameter).collect()),
            documentation: markup.field(&documentation),
            active_parameter: None,
            label,
        }
    };
    Some(SignatureHelp {
        signatures: call.signatures.into_iter().map(signature).collect(),
        active_signature: Some(call.active_signature as u32),
        active_parameter: Some(ActiveParameter::Int(call.active_parameter as u32)),
    })
}
