//! Says where each line and each name of a compiled script comes from.
//!
//! It lists the lines in the order in which [`print`](super::print) writes them, so that a build
//! without a source map pays nothing.

use std::ops::Range;

use ecow::EcoString;
use purview_cjass::ir::{
    Expr, Function, Global, Inlining, LocalKind, Origin, Purpose, Script, Statement, StatementKind,
};
use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::compact::piece_length;
use super::frame::Frame;
use super::layout::{self, SlotLayout};

const MAIN: &str = "main";

/// A type, global, native or function of the script, or a line that declares nothing.
#[derive(Debug, Default)]
pub struct Item {
    /// Empty for `globals` and `endglobals`.
    pub name: EcoString,
    /// The name that it had before it was shortened.
    pub long_name: Option<EcoString>,
    pub origin: Origin,
    pub is_function: bool,
    pub slots: Vec<SlotLayout>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The numbers of its lines, from 0. It has several if a string has line breaks.
    pub numbers: Range<u32>,
    /// Empty if nothing in particular has caused it.
    pub span: Span,
    pub part: Part,
    /// The variable of a `local` line that no statement stands for. It takes the place of the span.
    pub declaration: Option<DeclarationId>,
    /// Present for a line that the user did not write.
    pub generated: Option<Origin>,
    /// Each with the origin of the function that was inlined.
    pub inlinings: Vec<(Inlining, Origin)>,
}

/// Which line of the statement at a span is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Part {
    #[default]
    Start,
    Else,
    End,
}

/// What the passes would lose of a script's origins.
pub(super) struct Origins {
    /// The functions and globals, by the names that they have at first.
    declared: FxHashMap<EcoString, Origin>,
    /// The names of declarations that serve as the span of a statement of the start-up.
    causes: FxHashSet<Span>,
}

impl Origins {
    /// Gives a span to the generated statements, so that an inlined copy keeps its cause.
    pub(super) fn note(script: &mut Script) -> Self {
        let globals = script.globals.iter().map(|it| (it.name.clone(), it.origin));
        let functions = script.functions.iter().map(|it| (it.name.clone(), it.origin));
        let mut origins =
            Self { declared: globals.chain(functions).collect(), causes: FxHashSet::default() };
        for function in &mut script.functions {
            let is_startup: fn(&Statement) -> bool = match function.origin.purpose {
                Some(Purpose::Startup) => |it| !matches!(it.kind, StatementKind::Declare(..)),
                None if function.name == MAIN => starts_an_initializer,
                _ => |_| false,
            };
            origins.fill(&mut function.body, function.origin.name, is_startup);
        }
        origins
    }

    fn fill(
        &mut self,
        statements: &mut [Statement],
        enclosing: Span,
        is_startup: fn(&Statement) -> bool,
    ) {
        for statement in statements {
            if is_missing(statement.span) && is_startup(statement) {
                statement.span = self.first_declared(statement).unwrap_or(enclosing);
                self.causes.insert(statement.span);
            }
            let span = first_span(statement).unwrap_or(enclosing);
            statement.span = span;
            match &mut statement.kind {
                StatementKind::If(arms) => {
                    arms.iter_mut().for_each(|it| self.fill(&mut it.body, span, is_startup))
                }
                StatementKind::Loop(body) | StatementKind::Block(body) => {
                    self.fill(body, span, is_startup)
                }
                _ => {}
            }
        }
    }

    /// The declaration of the first function or global that a statement of the start-up names.
    fn first_declared(&self, statement: &Statement) -> Option<Span> {
        if let StatementKind::Block(body) = &statement.kind {
            return body.iter().find_map(|it| self.first_declared(it));
        }
        let mut found = None;
        let mut is_declared = |expr: &Expr| {
            if let Expr::Global(name)
            | Expr::Call(name, _)
            | Expr::Code(name)
            | Expr::Literal(name) = expr
            {
                let origin = self.declared.get(name.trim_matches('"'));
                found = origin.map(|it| it.name).filter(|it| !is_missing(*it));
            }
            found.is_some()
        };
        statement.exprs().any(|it| it.any(&mut is_declared));
        found
    }

    /// Lists the lines of a function.
    pub(super) fn function(&self, function: &Function, frame: &Frame, body: &[Statement]) -> Item {
        let header = Line::of(function.origin);
        let end = match function.end {
            end if is_missing(end) => header.clone(),
            span => Line { span, ..Line::default() },
        };
        let mut lister = Lister { origins: self, function, lines: Vec::new() };
        lister.lines.extend((!function.annotation.is_empty()).then(|| header.clone()));
        lister.lines.push(header.clone());
        for slot in frame.slots.iter().filter(|it| it.local.kind != LocalKind::Parameter) {
            let (span, inlinings) = &slot.source;
            let declaration = slot.local.declaration.filter(|_| is_missing(*span));
            let mut line = lister
                .line(*span, inlinings)
                .unwrap_or_else(|| Line { declaration, ..header.clone() });
            if slot.initial_value.is_none() {
                line = line.without_pasted();
                if slot.local.declaration.is_none() {
                    line.generated.get_or_insert(Purpose::Temporary.of_program());
                }
            }
            lister.lines.push(line);
        }
        lister.statements(body, &end);
        lister.lines.push(end);
        Item {
            is_function: true,
            slots: layout::slots(function, frame),
            lines: lister.lines,
            ..Item::one_line(&function.name, function.origin)
        }
    }
}

struct Lister<'a> {
    origins: &'a Origins,
    function: &'a Function,
    lines: Vec<Line>,
}

impl Lister<'_> {
    fn line(&self, span: Span, inlinings: &[Inlining]) -> Option<Line> {
        let with_origin = |it: &Inlining| {
            let (Inlining::Copied { function, .. } | Inlining::Pasted { function, .. }) = it;
            (it.clone(), self.origins.declared.get(function).copied().unwrap_or_default())
        };
        let inlinings: Vec<_> = inlinings.iter().map(with_origin).collect();
        let copied_from = inlinings.iter().find_map(|(it, origin)| match it {
            Inlining::Copied { function, .. } => Some((function, *origin)),
            Inlining::Pasted { .. } => None,
        });
        let (name, owner) = copied_from.unwrap_or((&self.function.name, self.function.origin));
        let generated = match owner.purpose {
            None if name != MAIN || !self.origins.causes.contains(&span) => None,
            None | Some(Purpose::Startup) => Some(Purpose::Startup.of(span)),
            Some(_) => Some(owner),
        };
        (!is_missing(span)).then_some(Line { span, generated, inlinings, ..Line::default() })
    }

    /// A statement that a later pass made, such as a flush, belongs to the next one that has a
    /// span, or else to `end`.
    fn statements(&mut self, statements: &[Statement], end: &Line) {
        let mut next = 0;
        for (index, statement) in statements.iter().enumerate() {
            next = next.max(index);
            next += statements[next..].iter().take_while(|it| is_missing(it.span)).count();
            let line = statements.get(next).and_then(|it| self.line(it.span, &it.inlinings));
            let mut line = line.unwrap_or_else(|| end.clone());
            // What only holds an inlined body together belongs to the call.
            if let (true, [Inlining::Copied { call, .. }, outer @ ..]) =
                (next > index, &*statement.inlinings)
            {
                line = self.line(*call, outer).unwrap_or(line);
            }
            if next > index
                && matches!(statement.kind, StatementKind::Set(Expr::Local(_), Expr::Null))
            {
                line =
                    Line { generated: Some(Purpose::Flush.of_program()), ..line.without_pasted() };
            }
            self.statement(statement, line);
        }
    }

    fn statement(&mut self, statement: &Statement, line: Line) {
        let part = |part| Line { part, ..line.clone().without_pasted() };
        match &statement.kind {
            StatementKind::If(arms) => {
                for arm in arms {
                    let own = self.line(arm.span, &arm.inlinings);
                    self.lines.push(match arm.condition {
                        Some(_) => own.unwrap_or_else(|| line.clone()),
                        None => part(Part::Else),
                    });
                    self.statements(&arm.body, &part(Part::Start));
                }
                self.lines.push(part(Part::End));
            }
            StatementKind::Loop(body) => {
                self.lines.push(part(Part::Start));
                self.statements(body, &part(Part::Start));
                self.lines.push(part(Part::End));
            }
            StatementKind::Set(..)
            | StatementKind::Call(_)
            | StatementKind::ExitWhen(_)
            | StatementKind::Return(_) => self.lines.push(line),
            // These print nothing, or occur only in vJass.
            StatementKind::Declare(..)
            | StatementKind::Block(_)
            | StatementKind::Static(_)
            | StatementKind::Flush
            | StatementKind::AssumeNull(_)
            | StatementKind::StaticIf(_)
            | StatementKind::Verbatim(_) => {}
        }
    }
}

impl Item {
    pub(super) fn one_line(name: &str, origin: Origin) -> Self {
        Self { name: name.into(), origin, lines: vec![Line::of(origin)], ..Self::default() }
    }
}

impl Line {
    /// For a line that has none of its statement's expressions.
    fn without_pasted(mut self) -> Self {
        self.inlinings.retain(|(it, _)| matches!(it, Inlining::Copied { .. }));
        self
    }

    fn of(origin: Origin) -> Self {
        Self { span: origin.name, generated: origin.purpose.map(|_| origin), ..Self::default() }
    }
}

/// The items above the functions.
pub(super) fn head(script: &Script) -> Vec<Item> {
    let unnamed = || [Item::one_line("", Origin::default())];
    let global = |it: &Global| Item::one_line(&it.name, it.origin);
    let native = |it: &Function| Item { is_function: true, ..Item::one_line(&it.name, it.origin) };
    (script.types.iter().map(|(name, _)| Item::one_line(name, Origin::default())))
        .chain(unnamed())
        .chain(script.globals.iter().map(global))
        .chain(unnamed())
        .chain(script.natives.iter().map(native))
        .collect()
}

/// Numbers the lines of `items`, of which `text` was printed. As in pjass, a line ends with LF, CR
/// or both, even in a string.
pub(super) fn number_lines(items: &mut [Item], text: &str) {
    let (mut rest, mut number) = (text, 0);
    for line in items.iter_mut().flat_map(|it| &mut it.lines) {
        let after_blank_lines = rest.trim_start_matches('\n');
        number += (rest.len() - after_blank_lines.len()) as u32;
        rest = after_blank_lines;
        let first = number;
        debug_assert!(!rest.is_empty(), "more lines are listed than printed");
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(piece_length(rest));
            number += (piece.matches(['\n', '\r']).count() - piece.matches("\r\n").count()) as u32;
            if piece == "\n" {
                break;
            }
        }
        line.numbers = first..number;
    }
    debug_assert!(rest.is_empty(), "more lines are printed than listed");
}

fn is_missing(span: Span) -> bool {
    span == Span::default()
}

/// Whether a generated statement of `main` is part of the start-up, and not of a loop over units.
fn starts_an_initializer(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Call(Expr::Call(name, arguments)) if name == "ExecuteFunc" || arguments.is_empty())
}

fn first_span(statement: &Statement) -> Option<Span> {
    match &statement.kind {
        StatementKind::Block(body) if is_missing(statement.span) => {
            body.iter().find_map(first_span)
        }
        _ => Some(statement.span).filter(|it| !is_missing(*it)),
    }
}
