//! Builds the hover text for a name.

use std::path::Path;

use gen_lsp_types::Hover;
use purview::{Emit, Place, editor};

use super::convert;
use super::requests::RequestContext;

pub(super) fn hover(context: &RequestContext) -> Option<Hover> {
    let editor::Hover {
        range,
        line,
        documentation,
        declaration,
        summary,
        lifetime,
        rule,
        is_local,
    } = context.program.workspace.hover(&context.file, context.position)?;
    let slot = declaration.filter(|_| is_local).and_then(|it| slot(context, &it));
    let markup = context.client.hover_markup;
    let paragraphs = [
        line.map(|it| markup.code(&it)),
        markup.documentation(&documentation),
        Some(markup.line(&(summary + "."))),
        lifetime.map(|it| markup.line(&it)),
        slot,
        rule.map(|it| markup.line(&format!("`{}`: {}", it.name, it.title))),
    ];
    let value = paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n");
    Some(Hover { range: Some(convert::range(range)), contents: markup.content(value).into() })
}

/// Describes the slot of a local variable. Only a program that compiles has slots.
fn slot(context: &RequestContext, declaration: &Place) -> Option<String> {
    let main: &Path = &context.program.main;
    context.program.workspace.can_compile().then_some(())?;
    let (compilation, _) = context.programs.read(main, &[], |main, loader, options| {
        options.layouts = true;
        options.levels.clear();
        purview::compile(main, loader, options, Emit::Jass)
    });
    let mut slots = compilation.layouts.iter().flat_map(|it| &it.slots);
    let slot = slots.find(|it| it.variables.iter().any(|it| it.declaration == *declaration))?;
    let others = slot.variables.iter().filter(|it| it.declaration != *declaration);
    let others: Vec<_> =
        others.map(|it| format!("`{}` (line {})", it.name, it.declaration.line)).collect();
    Some(match &others[..] {
        [] => format!("Its slot is `{}`.", slot.name),
        _ => format!("Its slot is `{}`, which it shares with {}.", slot.name, others.join(", ")),
    })
}
