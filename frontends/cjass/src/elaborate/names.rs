//! Allocates the names in the compiled script. Those that a script can refer to in a string, as
//! with `ExecuteFunc`, match JassHelper's.

use ecow::{EcoString, eco_format};
use purview_core::program::{DeclarationKind, Name, Program};
use purview_core::source::span::Span;
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::is_builtin_type;
use super::{BoundProgram, Elaborator};
use crate::assemble::tree::{ClassId, NamespaceId};
use crate::elaborate::unknown_names::looks_generated;
use crate::preprocess::keywords::is_keyword;
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::Access;

/// The prefix of a local that cannot keep its own name.
pub(crate) const RENAMED_LOCAL_PREFIX: &str = "l__";

pub(crate) struct Names<'a> {
    program: &'a Program,
    /// The status of each name that occurs in the program.
    written: IdVec<Name, Status>,
    given: Allocations,
}

/// The names that have been given out.
#[derive(Default)]
pub(super) struct Allocations {
    /// Those that occur in the program. [`Names::written`] has their status too.
    written: Vec<(EcoString, Status)>,
    /// The others.
    allocated: FxHashMap<EcoString, Status>,
    /// The last numeric suffix used for each preferred name, so that a search can resume there.
    last_numbers: FxHashMap<EcoString, u32>,
    static_count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Undeclared,
    Taken,
    /// A global, function or type, which a local must not shadow.
    Global,
}

impl<'a> Names<'a> {
    pub(crate) fn new(bound: BoundProgram<'a>) -> Self {
        let (program, tree) = (&bound.resolved.graph.program, bound.tree);
        let mut written = IdVec::from(vec![Status::Undeclared; program.spellings().len()]);
        for declared in program.declarations.values() {
            let is_type = declared.kind == DeclarationKind::Type;
            let status = if is_type { Status::Global } else { Status::Taken };
            written[declared.name] = status.max(written[declared.name]);
        }
        bound.resolved.external_uses().for_each(|it| written[it.name] = Status::Global);
        let mut allocated = FxHashMap::default();
        allocated.reserve(tree.functions.len() + 10 * tree.classes.len());
        Self { program, written, given: Allocations { allocated, ..Allocations::default() } }
    }

    pub(super) fn into_allocations(self) -> Allocations {
        self.given
    }

    pub(super) fn restore(bound: BoundProgram<'a>, mut given: Allocations) -> Self {
        let written = std::mem::take(&mut given.written);
        let mut names = Self { given, ..Self::new(bound) };
        written.iter().for_each(|(name, status)| names.take(name, *status));
        names
    }

    /// Prevents `names` from being allocated.
    pub(super) fn reserve(&mut self, names: FxHashSet<EcoString>) {
        names.iter().for_each(|name| self.take(name, Status::Taken));
    }

    fn take(&mut self, name: &EcoString, status: Status) {
        let known = match self.program.find_name(name) {
            Some(id) => {
                self.given.written.push((name.clone(), status));
                &mut self.written[id]
            }
            None => self.given.allocated.entry(name.clone()).or_insert(status),
        };
        *known = status.max(*known);
    }

    fn status(&self, name: &str) -> Option<Status> {
        let written = self.program.find_name(name).map(|it| self.written[it]);
        written.or_else(|| self.given.allocated.get(name).copied())
    }

    fn is_taken(&self, name: &str) -> bool {
        self.status(name).is_some_and(|it| it.takes(name))
    }

    /// Every name that occurs in the program, and every name that has been allocated.
    pub(crate) fn taken(&self) -> impl Iterator<Item = &str> {
        let written = self.program.spellings().zip(self.written.values());
        let written = written.filter(|(name, status)| status.takes(name)).map(|it| it.0);
        written.chain(self.given.allocated.keys().map(EcoString::as_str))
    }

    pub(crate) fn to_set(&self) -> FxHashSet<EcoString> {
        let mut set = FxHashSet::default();
        set.reserve(self.written.len() + self.given.allocated.len());
        set.extend(self.taken().map(Into::into));
        set
    }

    /// Returns `preferred`, or a variant of it that is valid in JASS2 and unused. Does not reserve
    /// it.
    pub(crate) fn unused(&self, preferred: EcoString) -> EcoString {
        self.numbered(preferred).0
    }

    /// Like [`Self::unused`], but also returns the numeric suffix, if one was added.
    fn numbered(&self, preferred: EcoString) -> (EcoString, Option<u32>) {
        let stem = if preferred.starts_with('_') {
            eco_format!("u{preferred}")
        } else {
            preferred.clone()
        };
        if !stem.ends_with('_') && !self.is_taken(&stem) {
            return (stem, None);
        }
        // `a1` must not become `a12`, which may be another declaration's preferred name.
        let separator = if stem.ends_with(|it: char| it.is_ascii_digit()) { "x" } else { "" };
        (self.given.last_numbers.get(&preferred).map_or(2, |last| last + 1)..)
            .map(|number| (eco_format!("{stem}{separator}{number}"), Some(number)))
            .find(|(name, _)| !self.is_taken(name))
            .unwrap_or((stem, None))
    }

    pub(crate) fn fresh(&mut self, preferred: EcoString) -> EcoString {
        let (name, number) = self.numbered(preferred.clone());
        self.given.last_numbers.extend(number.map(|number| (preferred, number)));
        self.take(&name, Status::Global);
        name
    }

    /// Keeps the name of a global or function if it is valid in JASS2, and allocates a variant if
    /// not.
    pub(super) fn keep_or_rename(&mut self, name: EcoString) -> EcoString {
        if is_valid(&name) {
            self.take(&name, Status::Global);
            return name;
        }
        self.fresh(name)
    }

    pub(crate) fn next_static(&mut self) -> EcoString {
        loop {
            let name = eco_format!("cjsttgn_{:08x}", self.given.static_count);
            self.given.static_count += 1;
            if !self.is_taken(&name) {
                self.take(&name, Status::Taken);
                return name;
            }
        }
    }

    /// Whether `name` is a global, function or type of the output, or is assumed to be the game's.
    pub(crate) fn is_global(&self, name: &str) -> bool {
        self.status(name) == Some(Status::Global)
    }

    /// The output name of a local. Old patches confuse a local with a global of the same name.
    pub(crate) fn local(&self, name: &str) -> EcoString {
        if is_valid(name) && !self.is_global(name) {
            name.into()
        } else {
            self.unused(eco_format!("{RENAMED_LOCAL_PREFIX}{name}"))
        }
    }
}

impl Status {
    /// A generated name that the program uses but does not declare must stay free for its member.
    fn takes(self, name: &str) -> bool {
        self != Self::Undeclared || !looks_generated(name)
    }
}

pub(super) fn is_valid(name: &str) -> bool {
    !name.starts_with('_') && !name.ends_with('_')
}

/// The error message for declaring `name`, if it is reserved.
pub(crate) fn reserved_name_error(name: &str) -> Option<String> {
    let is_reserved = is_keyword(name) || is_builtin_type(name) || name == "alias";
    is_reserved.then(|| format!("`{name}` is a reserved word, and cannot be a name"))
}

impl BoundProgram<'_> {
    /// The output name of a declaration outside any struct, with the prefix of its namespace.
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

    pub(super) fn global_name(
        &mut self,
        name: Span,
        access: Access,
        namespace: Option<NamespaceId>,
    ) -> EcoString {
        let qualified = self.model.qualified(name, access, namespace);
        if access == Access::Private {
            self.model.names.fresh(qualified)
        } else {
            self.model.names.keep_or_rename(qualified)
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
        let preferred = match tree.module_instance_at(span).filter(|_| access == Access::Private) {
            Some(instance) => {
                eco_format!("s__{class}_{}__{name}", &text[tree.module_instances[instance].module])
            }
            None => eco_format!("s__{class}_{name}"),
        };
        self.model.names.fresh(preferred)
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
                .help(
                    "rename one, or write vJass's `library_once` for a library that may be included twice",
                );
            }
        }
    }
}
