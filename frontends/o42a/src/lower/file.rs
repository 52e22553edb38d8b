//! A file: one object, or a header and sections that each have a title.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{
    ConstructId, ConstructKind, DeclarationKind, Link, Operation, Visibility,
};
use purview_core::source::span::Span;
use purview_frontend::reader::Reader;

use super::declarations::Declarator;
use super::flow::Flow;
use super::{Base, Context, Lowering, Notes};
use crate::code::Step;
use crate::library;
use crate::syntax::{Children, Node, Rule, Tree};

pub(crate) fn file<'a>(reader: &mut Reader, tree: &'a Tree) -> Notes<'a> {
    let length = tree.input.text.len();
    let (start, end) = (tree.input.span(0, 0), tree.input.span(length, length));
    let whole = reader.builder.mark();
    let root = reader.builder.open(ConstructKind::Namespace, start);
    let [has_clauses, has_adapters] =
        [Rule::clause, Rule::adapter].map(|rule| tree.all().any(|it| it.rule == rule));
    let is_of_links =
        |name: Node| library::OF_LINKS.iter().any(|it| name.text().eq_ignore_ascii_case(it));
    let has_only_plain_links = !tree.all().filter(|it| it.rule == Rule::name).any(is_of_links);
    let (notes, propagation, known_classes) = Default::default();
    let mut lowering = Lowering {
        reader,
        notes,
        propagation,
        root,
        known_classes,
        has_clauses,
        has_adapters,
        has_only_plain_links,
    };
    if tree.items().any(|it| it.rule == Rule::underline) {
        lowering.titled_file(tree.items(), start, end);
    } else {
        lowering.declare_known_objects(tree, start);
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
        lowering.form(mark, Step::Object(module), start);
        lowering.notes.table.module = class;
        lowering.propagation.link(&mut lowering.reader.builder);
    }
    lowering.reader.builder.close(end);
    // The runtime starts from the file's object.
    lowering.reader.builder.wrap(whole, Operation::Unevaluated, start);
    lowering.notes
}

impl<'a> Lowering<'a, '_, '_> {
    /// The rest of its module is in other files, so any name may be declared there.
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
                self.refuse_file("type parameters", item.span());
            }
            previous = Some(item);
        }
        self.section(title, body, opener, end);
    }

    /// The header is a section without a title.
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
            self.values(Context::default(), definition);
            if definition.children().filter(|it| it.rule == Rule::expression).count() > 1 {
                self.form(mark, Step::Initial, definition.span());
            }
        }
        let class = self.open_unseen_class(opener);
        let context = Context { object: Some(class), member: Some(class), ..Context::default() };
        let flow = self.file_body(context, body, opener, end);
        self.form(mark, Step::Object(class), opener);
        match (name, definition) {
            (_, None) if flow.runs => self.refuse_file("statements above the title", opener),
            (_, None) => {}
            _ if self.notes.table.module.is_some() => self.refuse_file("a further section", opener),
            (Some(name), Some(definition)) if definition.has_sign(":=") => {
                self.notes.table.module = Some(class);
                self.notes.table.module_name = Some(ByWords.fold(name.text()).into());
            }
            _ => self.refuse_file("a file that is a prototype, an override or an adapter", opener),
        }
        if let Some(declaration) = declaration {
            self.reader.builder.end_declaration();
            self.reader.builder.link(Link::Members { class, declaration });
        }
        self.reader.builder.close(end);
    }

    fn open_unseen_class(&mut self, opener: Span) -> ConstructId {
        let construct = self.reader.builder.open(ConstructKind::Class, opener);
        self.reader.builder.link(Link::UnknownMembers { construct });
        construct
    }

    /// Fills the class that was just opened, and closes it.
    fn file_body(
        &mut self,
        context: Context,
        items: Children<'a>,
        opener: Span,
        end: Span,
    ) -> Flow {
        let flow = self.body(context, [opener, opener, end], |it| it.sentences(context, items));
        self.reader.builder.close(end);
        flow
    }

    fn refuse_file(&mut self, what: &'static str, at: Span) {
        self.notes.table.refusal.get_or_insert((what, at));
    }
}

/// Whether `sentence` is a declaration on the line just above `underline`.
fn is_title(sentence: Node, underline: Node) -> bool {
    let gap = sentence.text_up_to(underline).replace("\r\n", "\n");
    let declares = |statement: Node| statement.child(Rule::definition).is_some();
    gap.matches(['\n', '\r']).count() == 1 && sentence.child(Rule::statement).is_some_and(declares)
}
