//! Builds the hover text for a name.

use std::path::Path;

use gen_lsp_types::{Hover, MarkupContent, MarkupKind};
use purview::{Emit, Place, editor};

use super::convert;
use super::requests::RequestContext;

pub(super) fn hover(context: &RequestContext) -> Option<Hover> {
    let editor::Hover { range, line, declaration, summary, lifetime, rule, is_local } =
        context.program.workspace.hover(&context.file, context.position)?;
    let slot = declaration.filter(|_| is_local).and_then(|it| slot(context, &it));
    // The fence is longer than any run of backticks in the user's line.
    let fenced = |line: String| {
        let fence = "`".repeat(line.matches('`').count().max(2) + 1);
        format!("{fence}\n{line}\n{fence}")
    };
    let is_markdown = context.client.markdown_hover;
    let prose = |text: String| if is_markdown { escape_markdown(&text) } else { text };
    let paragraphs = [
        line.map(|it| if is_markdown { fenced(it) } else { it }),
        Some(prose(summary + ".")),
        lifetime.map(prose),
        slot,
        rule.map(|it| prose(format!("`{}`: {}", it.name, it.title))),
    ];
    let value = paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n");
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        range: Some(convert::range(range)),
        contents: MarkupContent { kind, value }.into(),
    })
}

/// Keeps the code spans of a message, and escapes all other Markdown.
fn escape_markdown(message: &str) -> String {
    let is_paired = message.matches('`').count().is_multiple_of(2);
    let escape = |text: &str| {
        text.chars()
            .flat_map(|it| "\\[]<>*_&".contains(it).then_some('\\').into_iter().chain([it]))
            .collect()
    };
    let part = |(index, text): (usize, &str)| {
        if is_paired && index % 2 == 1 { text.into() } else { escape(text) }
    };
    message.split('`').enumerate().map(part).collect::<Vec<String>>().join(if is_paired {
        "`"
    } else {
        "\\`"
    })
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
