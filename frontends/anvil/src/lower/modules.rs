//! The files of a program. Each is a module at the top level, read after its importer.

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

use super::definitions::{Container, Holder};
use super::functions::Construction;
use super::jumps::Exits;
use super::{Lowering, Notes, too_deep, unquoted};
use crate::codes::Operator;
use crate::syntax::lexer::skip_blanks;
use crate::syntax::{Grammar, Rule, nesting};

/// Stands for a module without a name. No program can write it.
const UNNAMED: &str = "this module";

#[derive(Default)]
pub(super) struct Modules {
    /// The module of the file that the program starts from.
    pub(super) main: Option<ConstructId>,
    /// The files that each file imports, in the order of its text.
    imports: FxHashMap<Arc<str>, Vec<Arc<str>>>,
    /// How many imports with `*` each scope has.
    pub(super) star_imports: FxHashMap<ConstructId, usize>,
    unread: VecDeque<Input>,
    /// The name in the head of each file that has one.
    names: FxHashMap<Arc<str>, String>,
    /// What waits for a file to be read.
    ties: Vec<(Arc<str>, Tie)>,
}

/// What an import asks of a module.
#[derive(Clone, Copy)]
pub(super) enum Tie {
    Alias(DeclarationId),
    Member(UseId),
    Everything { into: ConstructId },
}

pub(crate) fn program(reader: &mut Reader, main: Input) -> Notes {
    let (mut modules, mut notes) = (Modules::default(), Notes::default());
    let (mut read, start, first_byte) = (IndexMap::new(), reader.builder.mark(), main.span(0, 0));
    modules.add(main);
    while let Some(input) = modules.unread.pop_front().filter(|_| !reader.is_abandoned()) {
        let missing_braces = nesting::missing_braces(&input.text).unwrap_or_else(|token| {
            reader.abandon(input.span(token.start, token.end), too_deep());
            0
        });
        let mut lowering = Lowering {
            block_start: reader.builder.mark(),
            reader,
            modules: &mut modules,
            notes: &mut notes,
            input: &input,
            text: &input.text,
            at: skip_blanks(&input.text, 0),
            last_end: 0,
            depth: 0,
            missing_braces,
            has_lost_end: false,
            module: None,
            namespaces: FxHashMap::default(),
            classes: Vec::new(),
            is_in_function: false,
            construction: Construction::None,
            exits: Exits::default(),
            has_instance: false,
            is_computed: false,
        };
        read.insert(input.name.clone(), lowering.file());
    }
    if reader.builder.keeps_operations {
        reader.builder.wrap(start, Operator::Modules.form(), first_byte);
        notes.tables.module_order = modules.initialization_order(&read);
    }
    for (file, tie) in modules.ties {
        let Some(&(module, construct)) = read.get(&file) else { continue };
        let (builder, target) = (&mut reader.builder, LinkTarget::Declaration(module));
        match tie {
            Tie::Alias(declaration) => builder.link(Link::RefersTo { declaration, target }),
            Tie::Member(id) => builder.qualify(id, Qualifier::Inside(construct)),
            Tie::Everything { into } => builder.link(Link::ImportsAll { into, from: target }),
        }
    }
    notes
}

impl Modules {
    pub(super) fn add(&mut self, input: Input) {
        if let Some(name) = declared_name(&input.text) {
            self.names.insert(input.name.clone(), unquoted(name).to_owned());
        }
        self.unread.push_back(input);
    }

    pub(super) fn name_of(&self, file: &str) -> Option<&str> {
        self.names.get(file).map(String::as_str)
    }

    pub(super) fn depend(&mut self, importer: &Arc<str>, imported: &Arc<str>) {
        self.imports.entry(importer.clone()).or_default().push(imported.clone());
    }

    /// The indices of `files`, each after those that it imports, as far as cycles allow.
    fn initialization_order<T>(&self, files: &IndexMap<Arc<str>, T>) -> Vec<usize> {
        let imports_of = |index| {
            let imported = files.get_index(index).and_then(|(file, _)| self.imports.get(file));
            imported.into_iter().flatten().filter_map(|file| files.get_index_of(file))
        };
        let (mut order, mut seen) = (Vec::new(), FxHashSet::from_iter([0]));
        let mut open = vec![(0, imports_of(0))];
        while let Some((file, imports)) = open.last_mut() {
            if let Some(next) = imports.find(|it| seen.insert(*it)) {
                open.push((next, imports_of(next)));
            } else {
                order.push(*file);
                open.pop();
            }
        }
        order
    }

    pub(super) fn tie(&mut self, file: &Arc<str>, tie: Tie) {
        self.ties.push((file.clone(), tie));
    }
}

fn declared_name(text: &str) -> Option<&str> {
    let head = Grammar::parse(Rule::module_head, &text[skip_blanks(text, 0)..]).ok()?.next()?;
    Some(head.into_inner().next()?.as_str())
}

impl Lowering<'_, '_> {
    fn file(&mut self) -> (DeclarationId, ConstructId) {
        let (first, written) = (self.next_word(), declared_name(self.text));
        let has_head = first == "module" && !self.reader.is_abandoned();
        let opener = self.span(written.unwrap_or(if has_head { first } else { &first[..0] }));
        let name = written.map_or(UNNAMED, |it| self.name(it));

        // The file keeps the module's own name from other modules, and apart from its members.
        let builder = &mut self.reader.builder;
        builder.open(ConstructKind::File, opener);
        let declaration =
            builder.declare(name, opener, DeclarationKind::Namespace, Visibility::Restricted);
        let construct = builder.open(ConstructKind::Namespace, opener);
        builder.link(Link::Members { class: construct, declaration });
        self.module = Some(construct);
        self.modules.main.get_or_insert(construct);

        let container = Container { construct, holder: Holder::Namespace };
        if has_head {
            self.module_braces(container);
        }
        while !self.is_at_end() {
            if self.is_next(b'}') {
                let brace = self.take("}");
                self.reader.syntax_error(brace, "this `}` closes nothing");
            } else {
                self.definition(container);
            }
        }
        self.close();
        self.close();
        (declaration, construct)
    }

    fn module_braces(&mut self, container: Container) {
        self.piece(Rule::module_head);
        if !self.is_next(b'{') {
            return;
        }
        self.definitions(container);
        if !self.is_at_end() && !self.is_next(b'}') {
            let end = self.text.ceil_char_boundary(self.at + self.next_word().len().max(1));
            let closer = self.reader.locate(self.last_span());
            self.reader
                .syntax_error(self.input.span(self.at, end), "nothing may follow the module")
                .related(closer, "it ends here");
        }
    }
}
