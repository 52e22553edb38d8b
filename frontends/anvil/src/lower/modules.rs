//! Lowers the files of a program. Each is a top-level module, and is lowered after its importer.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexMap;
use pest::Parser;
use purview_core::program::{
    ConstructId, ConstructKind, DeclarationId, DeclarationKind, Link, LinkTarget, Qualifier, UseId,
    Visibility,
};
use purview_frontend::reader::{Input, Reader};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Container, ContainerKind};
use super::functions::ConstructorState;
use super::jumps::JumpTargets;
use super::opcodes::Operator;
use super::{Lowered, Lowering, nesting_limit_message, unquoted};
use crate::syntax::lexer::skip_trivia;
use crate::syntax::{Grammar, Rule, nesting};

/// The name given to an unnamed module. It is not an identifier, so no program can refer to it.
const UNNAMED: &str = "this module";

#[derive(Default)]
pub(super) struct Modules {
    /// The module of the main file.
    pub(super) main: Option<ConstructId>,
    /// The files that each file imports, in source order.
    imports: FxHashMap<Arc<str>, Vec<Arc<str>>>,
    /// The number of wildcard imports in each scope.
    pub(super) wildcard_imports: FxHashMap<ConstructId, usize>,
    queue: VecDeque<Input>,
    /// The module name that each file declares, if any.
    names: FxHashMap<Arc<str>, String>,
    /// The links to add once all files are lowered, each with the file that it refers to.
    pending_links: Vec<(Arc<str>, PendingLink)>,
}

/// A link from an import to a module that may not have been lowered yet.
#[derive(Clone, Copy)]
pub(super) enum PendingLink {
    Alias(DeclarationId),
    Member(UseId),
    Wildcard { into: ConstructId },
}

pub(crate) fn program(reader: &mut Reader, main: Input) -> Lowered {
    let (mut modules, mut lowered) = (Modules::default(), Lowered::default());
    let (mut lowered_files, start, first_byte) =
        (IndexMap::new(), reader.builder.mark(), main.span(0, 0));
    modules.add(main);
    while let Some(input) = modules.queue.pop_front().filter(|_| !reader.is_abandoned()) {
        let missing_braces = nesting::missing_braces(&input.text).unwrap_or_else(|token| {
            reader.abandon(input.span(token.start, token.end), nesting_limit_message());
            0
        });
        let mut lowering = Lowering {
            block_start: reader.builder.mark(),
            reader,
            modules: &mut modules,
            lowered: &mut lowered,
            input: &input,
            text: &input.text,
            position: skip_trivia(&input.text, 0),
            last_end: 0,
            depth: 0,
            missing_braces,
            has_skipped_to_end: false,
            module: None,
            namespaces: FxHashMap::default(),
            classes: Vec::new(),
            is_in_function: false,
            constructor_state: ConstructorState::NotConstructor,
            jump_targets: JumpTargets::default(),
            has_instance: false,
            is_computed: false,
        };
        lowered_files.insert(input.name.clone(), lowering.file());
    }
    if reader.builder.keeps_operations {
        reader.builder.wrap(start, Operator::Modules.special_form(), first_byte);
        lowered.tables.module_order = modules.initialization_order(&lowered_files);
    }
    for (file, link) in modules.pending_links {
        let Some(&(module, construct)) = lowered_files.get(&file) else { continue };
        let (builder, target) = (&mut reader.builder, LinkTarget::Declaration(module));
        match link {
            PendingLink::Alias(declaration) => builder.link(Link::RefersTo { declaration, target }),
            PendingLink::Member(id) => builder.qualify(id, Qualifier::Inside(construct)),
            PendingLink::Wildcard { into } => builder.link(Link::ImportsAll { into, from: target }),
        }
    }
    lowered
}

impl Modules {
    pub(super) fn add(&mut self, input: Input) {
        if let Some(name) = declared_name(&input.text) {
            self.names.insert(input.name.clone(), unquoted(name).to_owned());
        }
        self.queue.push_back(input);
    }

    pub(super) fn name_of(&self, file: &str) -> Option<&str> {
        self.names.get(file).map(String::as_str)
    }

    pub(super) fn add_dependency(&mut self, importer: &Arc<str>, imported: &Arc<str>) {
        self.imports.entry(importer.clone()).or_default().push(imported.clone());
    }

    /// Sorts the indices of `files` so that each follows its imports, as far as cycles allow.
    fn initialization_order<T>(&self, files: &IndexMap<Arc<str>, T>) -> Vec<usize> {
        let imports_of = |index| {
            let imported = files.get_index(index).and_then(|(file, _)| self.imports.get(file));
            imported.into_iter().flatten().filter_map(|file| files.get_index_of(file))
        };
        let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([0]));
        let mut stack = vec![(0, imports_of(0))];
        while let Some((file, imports)) = stack.last_mut() {
            if let Some(next) = imports.find(|it| seen.insert(*it)) {
                stack.push((next, imports_of(next)));
            } else {
                order.push(*file);
                stack.pop();
            }
        }
        order
    }

    pub(super) fn defer_link(&mut self, file: &Arc<str>, link: PendingLink) {
        self.pending_links.push((file.clone(), link));
    }
}

fn declared_name(text: &str) -> Option<&str> {
    let header = Grammar::parse(Rule::module_header, &text[skip_trivia(text, 0)..]).ok()?.next()?;
    Some(header.into_inner().next()?.as_str())
}

impl Lowering<'_, '_> {
    fn file(&mut self) -> (DeclarationId, ConstructId) {
        let (first, source_text) = (self.next_word(), declared_name(self.text));
        let has_header = first == "module" && !self.reader.is_abandoned();
        let opener = self.span(source_text.unwrap_or(if has_header { first } else { &first[..0] }));
        let name = source_text.map_or(UNNAMED, |it| self.name(it));

        // The file scope hides the module's name from other modules, and separates it from the
        // members.
        let builder = &mut self.reader.builder;
        builder.open(ConstructKind::File, opener);
        let declaration =
            builder.declare(name, opener, DeclarationKind::Namespace, Visibility::Restricted);
        let construct = builder.open(ConstructKind::Namespace, opener);
        builder.link(Link::Members { class: construct, declaration });
        self.module = Some(construct);
        self.modules.main.get_or_insert(construct);

        let container = Container { construct, kind: ContainerKind::Namespace };
        if has_header {
            self.module_braces(container);
        }
        while !self.is_at_end() {
            if self.next_byte_is(b'}') {
                let brace = self.consume("}");
                self.reader.syntax_error(brace, "this `}` has no matching `{`");
            } else {
                self.definition(container);
            }
        }
        self.close();
        self.close();
        (declaration, construct)
    }

    fn module_braces(&mut self, container: Container) {
        self.fragment(Rule::module_header);
        if !self.next_byte_is(b'{') {
            return;
        }
        self.definitions(container);
        if !self.is_at_end() && !self.next_byte_is(b'}') {
            let end = self.text.ceil_char_boundary(self.position + self.next_word().len().max(1));
            let closer = self.reader.locate(self.last_span());
            self.reader
                .syntax_error(
                    self.input.span(self.position, end),
                    "unexpected code after the module",
                )
                .related(closer, "the module ends here");
        }
    }
}
