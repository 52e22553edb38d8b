//! Handles the editor's requests.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use gen_lsp_types::{
    CodeAction, CodeActionKind, DocumentHighlight, DocumentHighlightKind, Location,
    LspRequestMethod, Range, TextEdit, Uri, WorkspaceEdit,
};
use lsp_server::ErrorCode;
use purview::Language;
use purview::editor::{FileRange, Finding, Position, Usage};
use serde::Deserialize;
use serde_json::{Value, json};

use super::capabilities::Capabilities;
use super::hover::hover;
use super::params::DocumentRequest;
use super::programs::{self, Program, Programs};
use super::{RequestError, convert, diagnostics, rename, semantic_tokens, structure, typing};

/// The document and position that a request is about.
pub(super) struct RequestContext<'a> {
    pub(super) programs: &'a mut Programs,
    pub(super) client: Capabilities,
    pub(super) program: Rc<Program>,
    pub(super) file: String,
    pub(super) position: Position,
}

pub(super) fn handle(
    programs: &mut Programs,
    client: Capabilities,
    method: LspRequestMethod,
    params: Value,
) -> Result<Value, RequestError> {
    use LspRequestMethod as Method;
    type Handler = fn(RequestContext, DocumentRequest) -> Result<Value, String>;
    let handler: Handler = match method {
        Method::TextDocumentDefinition => |it, _| Ok(json!(definition(&it))),
        Method::TextDocumentReferences => {
            |it, params| Ok(json!(references(it, params.context["includeDeclaration"] != false)))
        }
        Method::TextDocumentDocumentHighlight => |it, _| Ok(json!(highlights(&it))),
        Method::TextDocumentHover => |it, _| Ok(json!(hover(&it))),
        Method::TextDocumentCompletion => |it, _| Ok(json!(typing::completions(&it))),
        Method::TextDocumentSignatureHelp => |it, _| Ok(json!(typing::signature_help(&it))),
        Method::TextDocumentDocumentSymbol => |it, _| Ok(structure::document_symbols(&it)),
        Method::TextDocumentFoldingRange => |it, _| Ok(json!(structure::folding_ranges(&it))),
        Method::TextDocumentSemanticTokensFull => {
            |it, _| Ok(json!(semantic_tokens::tokens(&it, None)))
        }
        Method::TextDocumentSemanticTokensRange => {
            |it, params| Ok(json!(semantic_tokens::tokens(&it, Some(params.range))))
        }
        Method::WorkspaceSymbol => {
            let query = params["query"].as_str().unwrap_or_default();
            return Ok(json!(structure::workspace_symbols(programs, query)));
        }
        Method::TextDocumentCodeAction => |it, params| {
            Ok(with_sorted_keys(json!(code_actions(&it, params.range, &params.context["only"]))))
        },
        Method::TextDocumentPrepareRename => |it, _| Ok(json!(rename::prepare(&it)?)),
        Method::TextDocumentRename => {
            |it, params| Ok(with_sorted_keys(json!(rename::rename(it, &params.new_name)?)))
        }
        _ if method.as_str() == "purview/explain" => {
            |it, _| Ok(json!(it.program.workspace.explain(&it.file, it.position)))
        }
        Method::Initialize => {
            let message = "the server is already initialized".into();
            return Err(RequestError(ErrorCode::InvalidRequest, message));
        }
        _ => {
            let message = format!("purview does not support `{method}`");
            return Err(RequestError(ErrorCode::MethodNotFound, message));
        }
    };
    let params = DocumentRequest::deserialize(params)
        .map_err(|error| RequestError(ErrorCode::InvalidParams, error.to_string()))?;
    let path = params.text_document.path();
    if !programs.documents.contains_key(&path) && Language::of_file(&path).is_none() {
        return Ok(Value::Null);
    }
    let (program, file) = (programs.containing(&path), programs::file_name(&path));
    let position = convert::from_position(params.position);
    handler(RequestContext { programs, client, program, file, position }, params)
        .map_err(|reason| RequestError(ErrorCode::RequestFailed, reason))
}

/// A workspace edit keeps its files in a hash map, whose order differs from run to run.
fn with_sorted_keys(mut result: Value) -> Value {
    result.sort_all_objects();
    result
}

impl RequestContext<'_> {
    /// Each program that contains the name's declaration, with a position of the name in it.
    pub(super) fn affected_programs(&mut self) -> Vec<(Rc<Program>, String, Position)> {
        let mut all = vec![(self.program.clone(), self.file.clone(), self.position)];
        for FileRange { file, range } in
            self.program.workspace.definitions(&self.file, self.position)
        {
            for program in self.programs.all_containing(&PathBuf::from(&file)) {
                if all.iter().all(|(known, ..)| known.main != program.main) {
                    all.push((program, file.clone(), range.start));
                }
            }
        }
        all
    }

    pub(super) fn workspace_edit<'e>(
        &self,
        edits: impl Iterator<Item = (&'e FileRange, &'e str)>,
    ) -> WorkspaceEdit {
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for (at, text) in edits {
            let Location { uri, range } = self.programs.location(at);
            changes.entry(uri).or_default().push(TextEdit { range, new_text: text.into() });
        }
        WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
    }
}

fn definition(context: &RequestContext) -> Vec<Location> {
    let found = context.program.workspace.definitions(&context.file, context.position);
    let found = found.iter().filter(|it| !context.program.is_in_map(it));
    found.map(|it| context.programs.location(it)).collect()
}

fn references(mut context: RequestContext, with_declaration: bool) -> Vec<Location> {
    let all = context.affected_programs().into_iter();
    let all =
        all.flat_map(|(program, file, position)| program.workspace.references(&file, position));
    let all: BTreeMap<FileRange, Usage> = all.collect();
    let wanted = all.iter().filter(|(_, usage)| with_declaration || **usage != Usage::Declaration);
    let wanted = wanted.filter(|(at, _)| !context.program.is_in_map(at));
    wanted.map(|(at, _)| context.programs.location(at)).collect()
}

fn highlights(context: &RequestContext) -> Vec<DocumentHighlight> {
    let highlight = |(at, usage): (FileRange, Usage)| {
        let kind = match usage {
            Usage::Read => DocumentHighlightKind::Read,
            _ => DocumentHighlightKind::Write,
        };
        DocumentHighlight { range: convert::range(at.range), kind: Some(kind) }
    };
    let all = context.program.workspace.references(&context.file, context.position);
    all.into_iter().filter(|(at, _)| at.file == context.file).map(highlight).collect()
}

/// Returns the fixes on the lines of `range`. `only`, if it is a list, has the kinds that are
/// wanted.
fn code_actions(context: &RequestContext, range: Range, only: &Value) -> Vec<CodeAction> {
    let kinds = [CodeActionKind::QuickFix, CodeActionKind::Empty].map(|it| json!(it));
    let is_wanted = only.as_array().is_none_or(|it| it.iter().any(|it| kinds.contains(it)));
    if !is_wanted || !context.client.action_literals {
        return Vec::new();
    }
    let overlaps = |at: &FileRange| {
        at.file == context.file
            && at.range.start.line <= range.end.line
            && range.start.line <= at.range.end.line
    };
    let findings = context.program.workspace.findings().filter(|it| overlaps(&it.at));
    let action = |finding: Finding| {
        let (title, edits) = finding.fix.as_ref()?;
        let diagnostic = diagnostics::diagnostic(context.programs, context.client, &finding);
        Some(CodeAction {
            title: title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic]),
            edit: Some(context.workspace_edit(edits.iter().map(|(at, text)| (at, &**text)))),
            is_preferred: context.client.preferred_actions.then_some(true),
            ..CodeAction::default()
        })
    };
    findings.filter_map(action).collect()
}
