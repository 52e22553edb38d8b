//! Lowers a file, which is either one object, or a header followed by titled sections.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    ConstructId, ConstructKind, DeclarationKind, Link, Operation, Visibility,
};
use purview_core::source::span::Span;
use purview_frontend::reader::Reader;

use super::declarations::Declarator;
use super::flow::FlowSummary;
use super::opcodes::Instruction;
use super::{Base, Context, Lowered, Lowering, library};
use crate::syntax::{Children, Node, Rule, Tree};

pub(crate) fn file<'a>(reader: &mut Reader, tree: &'a Tree) -> Lowered<'a> {
    let length = tree.input.text.len();
    let (start, end) = (tree.input.span(0, 0), tree.input.span(length, length));
    let file_start = reader.builder.mark();
    let root = reader.builder.open(ConstructKind::Namespace, start);
    let [has_clauses, has_adapters] =
        [Rule::clause, Rule::adapter].map(|rule| tree.all().any(|it| it.rule == rule));
    let is_link_name =
        |name: Node| library::LINK_NAMES.iter().any(|it| name.text().eq_ignore_ascii_case(it));
    let has_only_plain_links = !tree.all().filter(|it| it.rule == Rule::name).any(is_link_name);
    let (lowered, propagation, library_classes) = Default::default();
    let mut lowering = Lowering {
        reader,
        lowered,
        propagation,
        root,
        library_classes,
        has_clauses,
        has_adapters,
        has_only_plain_links,
    };
    if tree.items().any(|it| it.rule == Rule::underline) {
        lowering.titled_file(tree.items(), start, end);
    } else {
        lowering.declare_library_objects(tree, start);
        let mark = lowering.mark();
        let module = lowering.reader.builder.open(ConstructKind::Class, start);
        let class = Some(module);
        let context = Context {
            object: class,
            member: class,
            module: class,
            base: Base::Nothing,
            ..Context::default()
        };
        lowering.file_body(context, tree.items(), start, end);
        lowering.special_form(mark, Instruction::Object(module), start);
        lowering.lowered.tables.module = class;
        lowering.propagation.link(&mut lowering.reader.builder);
    }
    lowering.reader.builder.close(end);
    // The runtime starts from the file's object.
    lowering.reader.builder.wrap(file_start, Operation::Unevaluated, start);
    lowering.lowered
}

impl<'a> Lowering<'a, '_, '_> {
    /// The rest of a titled file's module is in other files, which may declare any name.
    fn titled_file(&mut self, mut items: Children<'a>, start: Span, end: Span) {
        self.reader.builder.link(Link::UnknownMembers { construct: self.root });
        let (mut body, mut title, mut opener) = (items.clone(), None, start);
        let mut previous: Option<Node> = None;
        while let Some(item) = items.next() {
            if item.rule == Rule::underline {
                let next_title = previous.filter(|it| is_title(*it, item));
                let first = next_title.unwrap_or(item);
                let closer = Span { end: first.span().start, ..first.span() };
                self.section(title, body.before(first), opener, closer);
                (body, title, opener) = (items.clone(), next_title, first.first_token());
            }
            if item.rule == Rule::hash_line {
                self.mark_file_unsupported("type parameters", item.span());
            }
            previous = Some(item);
        }
        self.section(title, body, opener, end);
    }

    /// Lowers one section. The file's header is a section without a title.
    fn section(&mut self, title: Option<Node<'a>>, body: Children<'a>, opener: Span, end: Span) {
        if title.is_none() && body.peek().is_none() {
            return;
        }
        // Sections may share a title, as they are included in different places.
        self.reader.builder.open(ConstructKind::File, opener);
        let mut parts = title.and_then(|it| it.child(Rule::statement)).map(Node::children);
        let target = parts.as_mut().and_then(Iterator::next);
        let name = target.and_then(Declarator::of).map(|it| it.name);
        let declaration = name.map(|name| {
            let kind = DeclarationKind::Field;
            self.reader.builder.begin_declaration(
                name.text(),
                name.span(),
                kind,
                Visibility::Public,
            )
        });
        if let Some(adapter) = target.filter(|it| it.rule == Rule::adapter) {
            self.type_reference(Context::default(), adapter);
        }
        let (mark, definition) = (self.mark(), parts.and_then(|mut it| it.next()));
        if let Some(definition) = definition {
            self.child_expressions(Context::default(), definition);
            if definition.children().filter(|it| it.rule == Rule::expression).count() > 1 {
                self.special_form(mark, Instruction::WithValue, definition.span());
            }
        }
        let class = self.open_class_with_unknown_members(opener);
        let context = Context { object: Some(class), member: Some(class), ..Context::default() };
        let flow = self.file_body(context, body, opener, end);
        self.special_form(mark, Instruction::Object(class), opener);
        match (name, definition) {
            (_, None) if flow.is_executable => {
                self.mark_file_unsupported("statements above the title", opener)
            }
            (_, None) => {}
            _ if self.lowered.tables.module.is_some() => {
                self.mark_file_unsupported("a file with several sections", opener)
            }
            (Some(name), Some(definition)) if definition.has_operator(":=") => {
                self.lowered.tables.module = Some(class);
                self.lowered.tables.module_name = Some(ByWords.fold(name.text()).into());
            }
            _ => self.mark_file_unsupported(
                "a file that is a prototype, an override or an adapter",
                opener,
            ),
        }
        if let Some(declaration) = declaration {
            self.reader.builder.end_declaration();
            self.reader.builder.link(Link::Members { class, declaration });
        }
        self.reader.builder.close(end);
    }

    fn open_class_with_unknown_members(&mut self, opener: Span) -> ConstructId {
        let construct = self.reader.builder.open(ConstructKind::Class, opener);
        self.reader.builder.link(Link::UnknownMembers { construct });
        construct
    }

    /// Lowers `items` into the class that was just opened, and closes it.
    fn file_body(
        &mut self,
        context: Context,
        items: Children<'a>,
        opener: Span,
        end: Span,
    ) -> FlowSummary {
        let flow = self.body(context, [opener, opener, end], |it| it.sentences(context, items));
        self.reader.builder.close(end);
        flow
    }

    fn mark_file_unsupported(&mut self, what: &'static str, at: Span) {
        self.lowered.tables.unsupported_feature.get_or_insert((what, at));
    }
}

/// Whether `sentence` is a declaration on the line just above `underline`.
fn is_title(sentence: Node, underline: Node) -> bool {
    let gap = sentence.text_up_to(underline).replace("\r\n", "\n");
    let declares = |statement: Node| statement.child(Rule::definition).is_some();
    gap.matches(['\n', '\r']).count() == 1 && sentence.child(Rule::statement).is_some_and(declares)
}
