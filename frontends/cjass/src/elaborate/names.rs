//! The names of the compiled script. Those that a script can reach by text are JassHelper's.

use ecow::{EcoString, eco_format};
use purview_core::program::DeclarationKind;
use purview_core::resolve::Resolution;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::is_builtin_type;
use super::{BoundProgram, Elaborator};
use crate::assemble::tree::{ClassId, NamespaceId};
use crate::elaborate::unknown_names::looks_generated;
use crate::preprocess::keywords::is_keyword;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::Access;

/// How the name of a local starts that cannot keep its own.
pub(crate) const RENAMED_LOCAL_PREFIX: &str = "l__";

pub(crate) struct Names {
    /// Every name that the program spells, and every one that has been given out.
    pub(crate) taken: FxHashSet<EcoString>,
    /// The names of globals and functions, which a local must not hide.
    outer: FxHashSet<EcoString>,
    /// Where the search goes on when a name is wanted again.
    last_numbers: FxHashMap<EcoString, u32>,
    statics: u32,
}

impl Names {
    pub(crate) fn new(bound: BoundProgram) -> Self {
        let program = &bound.resolved.graph.program;
        let externals = program
            .uses
            .iter()
            .filter(|(id, _)| bound.resolved.resolution(*id) == Resolution::External);
        let types = program
            .declarations
            .values()
            .iter()
            .filter(|it| it.kind == DeclarationKind::Type)
            .map(|it| it.name);
        let outer = externals
            .map(|(_, used)| used.name)
            .chain(types)
            .map(|name| program.spelling(name).into())
            .collect();
        // A generated name that the program only uses must go to the member that it means.
        let mut taken: FxHashSet<EcoString> =
            program.spellings().filter(|it| !looks_generated(it)).map(Into::into).collect();
        let declared = program.declarations.values().iter().map(|it| program.spelling(it.name));
        taken.extend(declared.filter(|it| looks_generated(it)).map(Into::into));
        Self { taken, outer, last_numbers: FxHashMap::default(), statics: 0 }
    }

    /// Keeps `names` from being given out.
    pub(super) fn reserve(&mut self, names: FxHashSet<EcoString>) {
        self.taken.extend(names);
    }

    /// `wanted`, or the nearest name that JASS2 accepts and nothing has. It is not reserved.
    pub(crate) fn unused(&self, wanted: EcoString) -> EcoString {
        self.numbered(wanted).0
    }

    /// Also gives the number that the name ends with, if it needs one.
    fn numbered(&self, wanted: EcoString) -> (EcoString, Option<u32>) {
        let stem = if wanted.starts_with('_') { eco_format!("u{wanted}") } else { wanted.clone() };
        if !stem.ends_with('_') && !self.taken.contains(&stem) {
            return (stem, None);
        }
        // `a1` must not become `a12`, which another may want.
        let joint = if stem.ends_with(|it: char| it.is_ascii_digit()) { "x" } else { "" };
        (self.last_numbers.get(&wanted).map_or(2, |last| last + 1)..)
            .map(|number| (eco_format!("{stem}{joint}{number}"), Some(number)))
            .find(|(name, _)| !self.taken.contains(name))
            .unwrap_or((stem, None))
    }

    pub(crate) fn fresh(&mut self, wanted: EcoString) -> EcoString {
        let (name, number) = self.numbered(wanted.clone());
        self.last_numbers.extend(number.map(|number| (wanted, number)));
        self.taken.insert(name.clone());
        self.outer.insert(name.clone());
        name
    }

    /// The name of a global or function that keeps the one it has, if JASS2 accepts that.
    pub(super) fn kept(&mut self, name: EcoString) -> EcoString {
        if is_valid(&name) {
            self.outer.insert(name.clone());
            self.taken.insert(name.clone());
            return name;
        }
        self.fresh(name)
    }

    pub(crate) fn next_static(&mut self) -> EcoString {
        loop {
            let name = eco_format!("cjsttgn_{:08x}", self.statics);
            self.statics += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Whether a global, a function or a type of the output has `name`, or the program leaves it to the game.
    pub(crate) fn is_global(&self, name: &str) -> bool {
        self.outer.contains(name)
    }

    /// Old patches confuse a local with a global of the same name.
    pub(crate) fn local(&self, name: &str) -> EcoString {
        if is_valid(name) && !self.outer.contains(name) {
            name.into()
        } else {
            self.unused(eco_format!("{RENAMED_LOCAL_PREFIX}{name}"))
        }
    }
}

pub(super) fn is_valid(name: &str) -> bool {
    !name.starts_with('_') && !name.ends_with('_')
}

/// Why nothing can be called `name`, if that is so.
pub(crate) fn reserved_name_error(name: &str) -> Option<String> {
    let is_reserved = is_keyword(name) || is_builtin_type(name) || name == "alias";
    is_reserved.then(|| format!("`{name}` is a reserved word, and cannot be a name"))
}

impl BoundProgram<'_> {
    /// The name of something that is declared outside any struct.
    pub(super) fn qualified(
        &self,
        name: Span,
        access: Access,
        namespace: Option<NamespaceId>,
    ) -> EcoString {
        match (&self.text[name], access, namespace.map(|it| &self.tree.namespaces[it].path)) {
            ("InitTrig", Access::Public, Some(path)) => eco_format!("InitTrig_{path}"),
            (name, Access::Public, Some(path)) => eco_format!("{path}_{name}"),
            (name, Access::Private, Some(path)) => eco_format!("{path}__{name}"),
            (name, ..) => name.into(),
        }
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn check_name(&mut self, name: Span) {
        if let Some(message) = reserved_name_error(&self.model.text[name]) {
            self.error(Cjass::ReservedName, name, message);
        }
    }

    pub(super) fn outer_name(
        &mut self,
        name: Span,
        access: Access,
        namespace: Option<NamespaceId>,
    ) -> EcoString {
        let qualified = self.model.qualified(name, access, namespace);
        if access == Access::Private {
            self.model.names.fresh(qualified)
        } else {
            self.model.names.kept(qualified)
        }
    }

    pub(super) fn member_name(
        &mut self,
        class: ClassId,
        name: &str,
        span: Span,
        access: Access,
    ) -> EcoString {
        let BoundProgram { tree, text, .. } = self.model.bound;
        let class = &self.model.classes[class].name;
        let wanted = match tree.module_instance_at(span).filter(|_| access == Access::Private) {
            Some(template) => {
                eco_format!("s__{class}_{}__{name}", &text[tree.module_instances[template].module])
            }
            None => eco_format!("s__{class}_{name}"),
        };
        self.model.names.fresh(wanted)
    }

    pub(super) fn check_namespaces(&mut self) {
        let BoundProgram { tree, text, .. } = self.model.bound;
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        let mut namespaces: Vec<_> = tree.namespaces.values().iter().collect();
        namespaces.sort_by_key(|it| it.header.name);
        for namespace in namespaces {
            let name = namespace.header.name;
            let first = *seen.entry(&namespace.path).or_insert(name);
            if first != name {
                self.error(
                    Vjass::Library,
                    name,
                    format!("there is already a library or scope named `{}`", &text[name]),
                )
                .related(text.locate(first), "first declared here")
                .help("rename one, or write `library_once` for a library that may come twice");
            }
        }
    }
}
