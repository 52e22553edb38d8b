//! Reports the error nodes of the tree as syntax errors, at most one for each line.

use purview_frontend::limits::MAX_NESTING;
use purview_frontend::reader::{Input, Reader};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Rule, Tree};

pub(super) fn report(reader: &mut Reader, tree: &Tree) {
    if !tree.all().any(is_error_node) {
        return;
    }
    let input = tree.input;
    if let Some(node) = tree.all().find(|it| it.rule == Rule::too_deep) {
        let at = input.span(input.text.floor_char_boundary(node.start() - 1), node.start());
        return reader.abandon(
            at,
            format!("blocks and brackets are nested more than {MAX_NESTING} levels deep"),
        );
    }
    let mut reporter = Reporter {
        reader,
        input,
        line_starts: input.text.match_indices(['\n', '\r']).map(|(at, _)| at + 1).collect(),
        lines_with_errors: FxHashSet::default(),
        last_error_offset: None,
        missing_closers: FxHashMap::default(),
    };
    tree.items().for_each(|item| reporter.visit(item, item));
}

fn is_error_node(node: Node) -> bool {
    use Rule::*;
    matches!(
        node.rule,
        missing | unclosed | unmatched_closer | too_deep | unexpected | bad_escape | square_closer
    )
}

struct Reporter<'a, 'r> {
    reader: &'a mut Reader<'r>,
    input: &'a Input,
    /// The start offset of each line except the first.
    line_starts: Vec<usize>,
    lines_with_errors: FxHashSet<usize>,
    last_error_offset: Option<usize>,
    /// The number of blocks that ended early, for each closing bracket. That many unmatched
    /// brackets are not reported later.
    missing_closers: FxHashMap<&'a str, usize>,
}

impl<'a> Reporter<'a, '_> {
    fn visit(&mut self, node: Node, parent: Node) {
        if self.reader.is_abandoned() {
            return;
        }
        match node.rule {
            Rule::missing => self.missing(node, parent),
            Rule::unclosed => self.unclosed(node, parent),
            Rule::unexpected => self.unexpected(node, parent),
            Rule::unmatched_closer => self.unmatched_closer(node),
            Rule::square_closer if !parent.is_interval() => {
                *self.missing_closers.entry(")").or_default() += 1;
                self.expected(node.start(), "`)`");
            }
            Rule::bad_escape => {
                let message = r#"unknown escape sequence; expected `\n`, `\t`, `\r`, `\"`, `\'`, `\\` or a code such as `\20AC\`"#;
                self.error(node.start() - 1, node.end(), message.into());
            }
            _ => {}
        }
        node.children().for_each(|child| self.visit(child, node));
    }

    fn missing(&mut self, node: Node, parent: Node) {
        let expectation = match parent.rule {
            Rule::statement if parent.child(Rule::adapter).is_some() => "`:=`",
            Rule::statement if self.found(node.start()) == "=" => {
                let message = "a self-assignment cannot be the content of a local scope; \
                               put it in parentheses";
                self.last_error_offset = Some(node.start());
                return self.error(node.start(), node.start() + 1, message.into());
            }
            Rule::statement => "the content of the local scope, after a `:` or as a block",
            Rule::clause => "the name or pattern of a clause",
            Rule::inclusion => "the tag of a section",
            Rule::expression | Rule::operand => "an operand",
            Rule::definition | Rule::assignment | Rule::self_assignment | Rule::brackets => {
                "a value"
            }
            _ => "the name of an object",
        };
        self.expected(node.start(), expectation);
    }

    fn unclosed(&mut self, node: Node, parent: Node) {
        let opener = &parent.text()[..1];
        if parent.rule == Rule::string {
            self.last_error_offset = Some(node.start());
            let message = "this string is never closed".into();
            return self.error(parent.start(), parent.start() + 1, message);
        }
        let closer = match opener {
            "(" => ")",
            "{" => "}",
            "[" => "]",
            _ => ">",
        };
        *self.missing_closers.entry(closer).or_default() += 1;
        if closer == "]" && !self.lines_with_errors.contains(&self.line(parent.start())) {
            // The text after the arguments was parsed as further arguments.
            self.mark_unparsed(parent.descendants());
        }
        let found = self.found(node.start());
        let is_on_one_line = self.line(parent.start()) == self.line(node.start());
        if is_on_one_line && !matches!(found, "" | ")" | "}" | "]") {
            return self.expected(node.start(), &format!("`{closer}`"));
        }
        let is_first = self.lines_with_errors.is_empty();
        let culprit = is_first.then(|| self.misclosed_inner_block(parent)).flatten();
        let start = culprit.unwrap_or(parent).start();
        self.last_error_offset = Some(node.start());
        self.error(start, start + 1, format!("this `{opener}` has no matching `{closer}`"));
    }

    /// Finds an inner block that, judging by indentation, took the closing bracket of an outer one.
    fn misclosed_inner_block<'t>(&self, block: Node<'t>) -> Option<Node<'t>> {
        let is_suspect = |inner: &Node| {
            let closer = inner.end() - 1;
            let before = self.input.text[..closer].trim_end_matches([' ', '\t']);
            before.ends_with(['\n', '\r'])
                && self.indentation(closer) < self.indentation(inner.start())
        };
        let inner_blocks = block.descendants().filter(|it| it.rule == block.rule);
        let is_closed = |inner: &Node| inner.child(Rule::unclosed).is_none();
        inner_blocks.filter(is_closed).filter(is_suspect).min_by_key(|it| it.end())
    }

    fn unexpected(&mut self, node: Node, sentence: Node) {
        // The text may have been meant to declare any of these names.
        let is_near = |it: &Node| self.line(it.start()) == self.line(node.start());
        let before =
            sentence.children().flat_map(Node::children).filter(|it| it.end() <= node.start());
        let last = before.last().into_iter().flat_map(Node::descendants).filter(is_near);
        let names: Vec<Node> = last.chain(node.children()).collect();
        self.mark_unparsed(names.into_iter());
        if node.text().contains('$') {
            self.reader.mark_unparsed_name("$");
        }
        if self.last_error_offset == Some(node.start()) {
            self.lines_with_errors.insert(self.line(node.start()));
        } else if node.start() == sentence.start() {
            self.expected(node.start(), "a statement");
        } else {
            self.expected(node.start(), "the end of the statement");
        }
    }

    fn unmatched_closer(&mut self, node: Node) {
        if self.last_error_offset == Some(node.start()) {
            return;
        }
        match self.missing_closers.iter_mut().find(|(closer, _)| **closer == node.text()) {
            Some((_, count @ 1..)) => *count -= 1,
            _ => {
                let message = format!("unmatched `{}`", node.text());
                self.error(node.start(), node.end(), message);
            }
        }
    }

    fn mark_unparsed<'t>(&mut self, nodes: impl Iterator<Item = Node<'t>>) {
        nodes
            .filter(|it| it.rule == Rule::name)
            .for_each(|name| self.reader.mark_unparsed_name(name.text()));
    }

    fn expected(&mut self, start: usize, expectation: &str) {
        let found = self.found(start);
        self.last_error_offset = Some(start);
        if found.is_empty() {
            let end = self.input.text[..start].trim_end().len();
            let message = format!("expected {expectation}, found the end of the line");
            return self.error(
                self.input.text.floor_char_boundary(end.saturating_sub(1)),
                end,
                message,
            );
        }
        let shown = match found.chars().next() {
            Some(it) if it.is_control() => format!("the character U+{:04X}", u32::from(it)),
            _ => format!("`{found}`"),
        };
        self.error(start, start + found.len(), format!("expected {expectation}, found {shown}"));
    }

    /// The word or character at `start`, or an empty string at the end of a line.
    fn found(&self, start: usize) -> &'a str {
        const MAX_WORD_LENGTH: usize = 40;
        let rest = &self.input.text[start..];
        let word = rest.chars().take(MAX_WORD_LENGTH).take_while(|it| it.is_alphanumeric());
        match word.map(char::len_utf8).sum() {
            0 if rest.starts_with(['\n', '\r']) => "",
            0 if rest.starts_with(":=") => ":=",
            0 => &rest[..rest.ceil_char_boundary(1)],
            length => &rest[..length],
        }
    }

    fn error(&mut self, start: usize, end: usize, message: String) {
        if self.lines_with_errors.insert(self.line(start)) {
            self.reader.syntax_error(self.input.span(start, end), message);
        }
    }

    fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset)
    }

    fn indentation(&self, offset: usize) -> usize {
        let start = self.line(offset).checked_sub(1).map_or(0, |it| self.line_starts[it]);
        self.input.text[start..].bytes().take_while(|it| matches!(it, b' ' | b'\t')).count()
    }
}
