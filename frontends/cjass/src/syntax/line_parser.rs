//! Parses one line. Its first words select the grammar rule for the rest.

use purview_core::source::span::Span;

use super::ast::{
    Access, Expr, Loop, LoopTest, Modifiers, Signature, Statement, StatementKind, TestPosition,
};
use super::error::SyntaxError;
use super::line::{BlockForm, ClassHeader, ClassKind, Construct, Line, LineKind};
use super::pairs::Pairs;
use super::shape_cache::ShapeCache;
use super::{LineBuilder, Rule};
use crate::preprocess::scan::is_word_byte;
use crate::preprocess::{POISON, ZINC_LINE};
use crate::shared::limits;
use crate::shared::rule::Cjass;

/// The results of [`classify`] for two-word keywords, and for a line without a keyword.
const STATIC_IF: &str = "static if";
const FUNCTION_INTERFACE: &str = "function interface";
const NO_KEYWORD: &str = "";

/// Parses the line at `span` into `lines`, followed by its body if that is on the same line.
pub(super) fn parse_line(
    text: &str,
    span: Span,
    depth: usize,
    shapes: &mut ShapeCache,
    lines: &mut Vec<Line>,
) {
    let whole = &text[span.range()];
    let (content, form) = match whole.strip_suffix('{') {
        Some(header) => (header.trim_end(), BlockForm::Braces),
        None => (whole, BlockForm::Keyword),
    };
    let (modifiers, statement) = strip_modifiers(content);
    let (keyword, rule, rest) = classify(statement);
    let start = span.start as usize + content.len() - statement.len();
    let offset = span.start as usize + content.len() - rest.len();
    let head_length =
        if keyword.is_empty() { split_word(statement).0.len().max(1) } else { keyword.len() };
    let head = Span::new(start, text.ceil_char_boundary(start + head_length));

    let mut builder =
        LineBuilder { text, offset, depth, operations: 0, lambdas: Vec::new(), error: None };
    let mut line = Line { modifiers, form, head, ..Line::new(LineKind::Unknown, span) };
    let mut body = None;
    let rest_span = Span::new(offset, offset + rest.len());
    if depth > limits::MAX_NESTING {
        let message = format!("statements are nested more than {} deep", limits::MAX_NESTING);
        builder.set_error(SyntaxError::with_rule(Cjass::Limit, head, message));
    } else if keyword == "else" {
        line.kind = LineKind::Else;
        body = (!rest.is_empty()).then_some(rest_span);
    } else if let Some(pairs) = shapes.parse(rule, text, rest_span).map(Pairs) {
        body = pairs.clone().find(|it| it.as_rule() == Rule::body).map(|it| it.span());
        line.kind = builder.line(keyword, pairs, &line);
    } else {
        builder.set_error(match content {
            "" => {
                SyntaxError::new(span, "unexpected `{`: a standalone block is written `vblock { }`")
            }
            _ if content.contains(POISON) => SyntaxError::ALREADY_REPORTED,
            _ => SyntaxError::unparsed(rule, rest_span),
        });
        line.kind = builder.recover(keyword, rest, &line);
    }
    line.operations = builder.operations.min(limits::MAX_OPERATIONS_PER_LINE) as u16;
    (line.lambdas, line.error) = (builder.lambdas, builder.error.map(Box::new));
    if body.is_some() {
        line.form = BlockForm::Inline;
    }
    lines.push(line);
    if let Some(body) = body {
        parse_line(text, Span { end: span.end, ..body }, depth + 1, shapes, lines);
    }
}

/// Whether `line` looks like one that no function contains.
pub(super) fn is_outside_body(line: &str) -> bool {
    let (keyword, rule, _) = classify(strip_modifiers(line).1);
    matches!(keyword, "function" | "method" | "native")
        || (rule == Rule::typed_line && (line.ends_with('{') || line.starts_with("constant ")))
        || line.starts_with(ZINC_LINE)
}

fn split_word(text: &str) -> (&str, &str) {
    let length = text.bytes().position(|it| !is_word_byte(it)).unwrap_or(text.len());
    let (word, rest) = text.split_at(length);
    (word, &rest[rest.bytes().take_while(|it| *it == b' ').count()..])
}

fn starts_with_name(text: &str) -> bool {
    matches!(text.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..])
}

fn strip_modifiers(mut text: &str) -> (Modifiers, &str) {
    let mut modifiers = Modifiers::default();
    loop {
        let (word, rest) = split_word(text);
        match word {
            _ if !starts_with_name(rest) => return (modifiers, text),
            "private" => modifiers.access = Access::Private,
            "public" => modifiers.access = Access::Public,
            "readonly" => modifiers.access = Access::Readonly,
            "static" if split_word(rest).0 != "if" => modifiers.is_static = true,
            "constant" => modifiers.is_constant = true,
            "stub" => modifiers.is_stub = true,
            "delegate" => modifiers.is_delegate = true,
            "local" => modifiers.is_local = true,
            _ => return (modifiers, text),
        }
        text = rest;
    }
}

/// Returns the line's keyword, the grammar rule for the text after it, and that text.
fn classify(text: &str) -> (&str, Rule, &str) {
    if let Some(directive) = text.strip_prefix("//!") {
        let (word, rest) = split_word(directive.trim_start());
        return (word, if word == "inject" { Rule::name_line } else { Rule::empty_line }, rest);
    }
    let (word, rest) = match text.strip_prefix('}') {
        Some(rest) => ("}", rest.trim_start()),
        None => split_word(text),
    };
    let (second, after_second) = split_word(rest);
    let is_name_next = starts_with_name(rest);
    let is_variable = || {
        rest.starts_with(['=', '[', '.'])
            || ["+=", "-=", "*=", "/="].iter().any(|it| rest.starts_with(it))
    };
    let rule = match word {
        "static" if second == "if" => return (STATIC_IF, Rule::condition_line, after_second),
        "else" if second == "if" => return ("elseif", Rule::condition_line, after_second),
        "function" if second == "interface" && split_word(after_second).0 != "takes" => {
            return (FUNCTION_INTERFACE, Rule::signature_line, after_second);
        }
        "}" | "enddo" if matches!(second, "while" | "whilenot") => {
            return (word, Rule::value_line, after_second);
        }
        "flush" if second == "locals" => return (word, Rule::empty_line, after_second),
        "if" | "elseif" => Rule::condition_line,
        "while" | "whilenot" if !rest.starts_with('=') => Rule::condition_line,
        "for" | "forp" if !is_variable() => Rule::for_line,
        "exitwhen" => Rule::value_line,
        "return" if !rest.is_empty() => Rule::value_line,
        "}" | "return" | "else" | "loop" | "globals" => Rule::empty_line,
        "do" | "vblock" if rest.is_empty() => Rule::empty_line,
        "function" => Rule::signature_line,
        "native" => Rule::native_line,
        "type" if !is_variable() && !matches!(rest, "++" | "--") => Rule::type_line,
        "set" | "call" => return (NO_KEYWORD, Rule::action_line, text),
        "method" if is_name_next || ["[]", "<", "=="].iter().any(|it| rest.starts_with(it)) => {
            Rule::signature_line
        }
        "callback" if is_name_next && after_second.starts_with('(') => Rule::callback_line,
        "library" | "library_once" if is_name_next => Rule::library_line,
        "scope" if is_name_next => Rule::scope_line,
        "struct" | "interface" if is_name_next => Rule::struct_line,
        "module" | "keyword" if is_name_next => Rule::name_line,
        "implement" if is_name_next => Rule::implement_line,
        "hook" if is_name_next && starts_with_name(after_second) => Rule::hook_line,
        _ if closed_by(word).is_some() && !is_variable() => Rule::empty_line,
        _ if !word.is_empty() && !second.is_empty() => return (NO_KEYWORD, Rule::typed_line, text),
        _ => return (NO_KEYWORD, Rule::action_line, text),
    };
    (word, rule, rest)
}

fn closed_by(word: &str) -> Option<Construct> {
    word.strip_prefix("end")?.parse().ok()
}

impl LineBuilder<'_> {
    fn line(&mut self, keyword: &str, mut pairs: Pairs, line: &Line) -> LineKind {
        let modifiers = line.modifiers;
        let statement = |kind| LineKind::Statement(Statement { kind, span: line.span });
        let Some(first) = pairs.peek() else { return LineKind::Unknown };
        match (keyword, first.as_rule()) {
            (NO_KEYWORD, Rule::action) => LineKind::Statement(self.action(first)),
            (NO_KEYWORD, Rule::declaration) => {
                LineKind::Variables(self.variables(first, modifiers))
            }
            (NO_KEYWORD, _) => {
                LineKind::Function(Construct::Braced, Box::new(self.signature(first, modifiers)))
            }
            ("if" | "elseif" | STATIC_IF | "while" | "whilenot", rule) => {
                let condition =
                    if rule == Rule::group { self.atom(first) } else { self.expr(first) };
                conditional(keyword, condition)
            }
            ("for", _) => LineKind::Loop(
                Construct::For,
                Box::new(self.for_header(&mut pairs, TestPosition::BeforeBody)),
            ),
            ("forp", _) => LineKind::Loop(
                Construct::ForP,
                Box::new(self.for_header(&mut pairs, TestPosition::AfterSteps)),
            ),
            ("exitwhen", _) => statement(StatementKind::ExitWhen(self.expr(first))),
            ("return", _) => statement(StatementKind::Return(self.next_expr(&mut pairs))),
            ("flush", _) => statement(StatementKind::Flush),
            ("dovjassinit", _) => statement(StatementKind::Initialize),
            ("}" | "enddo", _) => {
                let exits_on = self.text[..self.offset].trim_end().ends_with("whilenot");
                let position = TestPosition::ClosingBody;
                let test = self
                    .next_expr(&mut pairs)
                    .map(|condition| Box::new(LoopTest { condition, exits_on, position }));
                if keyword == "}" {
                    LineKind::CloseBrace(test)
                } else {
                    LineKind::End(Construct::Do, test)
                }
            }
            ("function" | "method" | "native" | FUNCTION_INTERFACE, _) => {
                callable(keyword, self.signature(first, modifiers))
            }
            ("callback", _) => LineKind::Callback(pairs.next_span(), self.next_expr(&mut pairs)),
            ("library" | "library_once" | "scope", _) => self.namespace(pairs, keyword),
            ("struct" | "interface", _) => self.class(pairs, keyword == "interface"),
            ("type", _) => self.type_declaration(pairs),
            ("module", _) => LineKind::Module(first.span()),
            ("keyword", _) => LineKind::Keyword(first.span()),
            ("inject", _) => LineKind::Inject(first.span()),
            ("implement", _) => LineKind::Implement(self.requirement(first)),
            ("hook", _) => LineKind::Hook(Box::new(
                [(); 2].map(|()| self.next_expr(&mut pairs).unwrap_or_default()),
            )),
            _ => keyword_only_line(keyword),
        }
    }

    /// Approximates a line that does not parse, so that its block is still matched with its end.
    fn recover(&mut self, keyword: &str, rest: &str, line: &Line) -> LineKind {
        let is_c_header = keyword == NO_KEYWORD
            && line.form == BlockForm::Braces
            && starts_with_name(split_word(rest).1);
        let named = if is_c_header { split_word(rest).1 } else { rest };
        let start = self.offset + rest.len() - named.len();
        let name = Span::new(start, start + split_word(named).0.len());
        let signature =
            Signature { modifiers: line.modifiers, name, is_partial: true, ..Signature::default() };
        let class = |kind| LineKind::Class(Box::new(ClassHeader { name, kind, sizes: Vec::new() }));
        let unknown = Expr { span: line.span, ..Expr::default() };
        match keyword {
            "if" | "elseif" | STATIC_IF | "while" | "whilenot" => conditional(keyword, unknown),
            "for" | "forp" => LineKind::Loop(
                if keyword == "for" { Construct::For } else { Construct::ForP },
                Box::default(),
            ),
            "return" => LineKind::Statement(Statement {
                kind: StatementKind::Return(Some(unknown)),
                span: line.span,
            }),
            "function" | "method" => callable(keyword, signature),
            NO_KEYWORD if is_c_header => LineKind::Function(Construct::Braced, Box::new(signature)),
            "library" | "library_once" | "scope" => {
                let header = super::line::NamespaceHeader {
                    name,
                    is_library: keyword != "scope",
                    ..Default::default()
                };
                LineKind::Namespace(Box::new(header))
            }
            "struct" => class(ClassKind::Struct { parent: None }),
            "interface" => class(ClassKind::Interface),
            "module" => LineKind::Module(name),
            "}" => LineKind::CloseBrace(None),
            _ => keyword_only_line(keyword),
        }
    }
}

fn conditional(keyword: &str, condition: Expr) -> LineKind {
    let construct = match keyword {
        "if" => return LineKind::If(condition),
        "elseif" => return LineKind::ElseIf(condition),
        STATIC_IF => return LineKind::StaticIf(condition),
        "while" => Construct::While,
        _ => Construct::WhileNot,
    };
    let test = LoopTest {
        condition,
        exits_on: construct == Construct::WhileNot,
        position: TestPosition::BeforeBody,
    };
    LineKind::Loop(construct, Box::new(Loop { test: Some(test), ..Loop::default() }))
}

fn callable(keyword: &str, signature: Signature) -> LineKind {
    match keyword {
        "function" => LineKind::Function(Construct::Function, Box::new(signature)),
        "method" => LineKind::Function(Construct::Method, Box::new(signature)),
        "native" => LineKind::Native(Box::new(signature)),
        _ => {
            let name = signature.name;
            LineKind::Class(Box::new(ClassHeader {
                name,
                kind: ClassKind::FunctionInterface(signature),
                sizes: Vec::new(),
            }))
        }
    }
}

fn keyword_only_line(keyword: &str) -> LineKind {
    match keyword {
        "loop" => LineKind::Loop(Construct::Loop, Box::default()),
        "do" => LineKind::Loop(Construct::Do, Box::default()),
        "vblock" => LineKind::Block,
        "globals" => LineKind::Globals,
        _ => {
            closed_by(keyword).map_or(LineKind::Unknown, |construct| LineKind::End(construct, None))
        }
    }
}
