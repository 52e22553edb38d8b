//! The macro table: the definitions by name, and the scopes in which each is visible.

use std::sync::Arc;

use purview_core::support::ids::IdVec;
use rustc_hash::FxHashMap;

use super::predefined::Predefined;
use super::token::{MacroScope, Symbol, Token};

pub(super) struct Macro {
    /// One or more tokens. Whitespace between them does not matter.
    pub(super) name: Vec<Token>,
    pub(super) parameters: Option<Vec<Symbol>>,
    pub(super) body: Body,
    /// The library or scope that contains the definition.
    pub(super) scope: Option<MacroScope>,
    pub(super) is_private: bool,
    /// Whether purview provides the macro, in which case the program may redefine it.
    pub(super) is_built_in: bool,
}

pub(super) enum Body {
    Tokens(Vec<Token>),
    Predefined(Predefined),
}

#[derive(Default)]
pub(super) struct MacroTable {
    buckets: FxHashMap<BucketKey, Vec<Arc<Macro>>>,
    /// Indexed by symbol.
    starts_a_name: Vec<bool>,
    pub(super) parents: IdVec<MacroScope, Option<MacroScope>>,
}

/// The first two tokens of a name, and the scope that it is private to. This keeps buckets small.
#[derive(PartialEq, Eq, Hash)]
struct BucketKey {
    first: Symbol,
    second: Option<Symbol>,
    owner: Option<MacroScope>,
}

impl Macro {
    /// The scope that the macro is private to, if any.
    pub(super) fn owner(&self) -> Option<MacroScope> {
        self.scope.filter(|_| self.is_private)
    }

    pub(super) fn is_named(&self, name: &[Token]) -> bool {
        same_text(&self.name, name)
    }

    fn has_same_arity(&self, other: &Macro) -> bool {
        self.parameters.as_ref().map(Vec::len) == other.parameters.as_ref().map(Vec::len)
    }

    pub(super) fn has_same_definition(&self, other: &Macro) -> bool {
        matches!((&self.body, &other.body), (Body::Tokens(left), Body::Tokens(right))
            if same_text(left, right) && self.parameters == other.parameters)
    }
}

pub(super) fn same_text(left: &[Token], right: &[Token]) -> bool {
    left.iter().map(|it| it.symbol).eq(right.iter().map(|it| it.symbol))
}

impl MacroTable {
    /// Whether the name of any macro has ever started with `symbol`.
    #[inline]
    pub(super) fn may_start_name(&self, symbol: Symbol) -> bool {
        self.starts_a_name.get(symbol.index()).is_some_and(|it| *it)
    }

    /// Whether the program or the caller defines a non-private macro whose name is `first`.
    pub(super) fn is_redefined(&self, first: Symbol) -> bool {
        self.bucket(BucketKey { first, second: None, owner: None }).iter().any(|it| !it.is_built_in)
    }

    /// The existing definition that `new` would replace.
    pub(super) fn conflicting_definition(&self, new: &Macro) -> Option<&Arc<Macro>> {
        self.bucket(BucketKey::of(&new.name, new.owner())).iter().find(|old| conflicts(old, new))
    }

    pub(super) fn insert(&mut self, new: Macro) {
        let first = new.name[0].symbol.index();
        if self.starts_a_name.len() <= first {
            self.starts_a_name.resize(first + 1, false);
        }
        self.starts_a_name[first] = true;
        let bucket = self.buckets.entry(BucketKey::of(&new.name, new.owner())).or_default();
        bucket.retain(|old| !conflicts(old, &new));
        bucket.push(Arc::new(new));
    }

    /// Removes the overloads of `name` that are private to `owner`, or the non-private ones for
    /// `None`.
    pub(super) fn remove(&mut self, name: &[Token], owner: Option<MacroScope>) {
        if let Some(bucket) = self.buckets.get_mut(&BucketKey::of(name, owner)) {
            bucket.retain(|old| !old.is_named(name));
        }
    }

    /// Visits the definitions that are visible from `lookup_scopes` and may match text that starts
    /// with `first` and `next`. `visit` also gets the distance to each definition's scope.
    pub(super) fn visit_candidates(
        &self,
        [first, next]: [Symbol; 2],
        lookup_scopes: [Option<MacroScope>; 2],
        mut visit: impl FnMut(&Arc<Macro>, usize),
    ) {
        for (distance, owner) in self.owners(lookup_scopes).enumerate() {
            for second in [None, Some(next)] {
                self.bucket(BucketKey { first, second, owner })
                    .iter()
                    .for_each(|it| visit(it, distance));
            }
        }
    }

    /// The scope that the nearest visible definition of `name` is private to.
    pub(super) fn owner_of(
        &self,
        name: &[Token],
        lookup_scopes: [Option<MacroScope>; 2],
    ) -> Option<MacroScope> {
        let defines =
            |owner| self.bucket(BucketKey::of(name, owner)).iter().any(|it| it.is_named(name));
        self.owners(lookup_scopes).find(|owner| defines(*owner))?
    }

    /// The scopes that enclose `lookup_scopes`, nearest first, and then `None` for the global
    /// scope.
    fn owners(
        &self,
        lookup_scopes: [Option<MacroScope>; 2],
    ) -> impl Iterator<Item = Option<MacroScope>> {
        let enclosing = |from| std::iter::successors(from, |scope| self.parents[*scope]);
        enclosing(lookup_scopes[0]).chain(enclosing(lookup_scopes[1])).map(Some).chain([None])
    }

    fn bucket(&self, key: BucketKey) -> &[Arc<Macro>] {
        self.buckets.get(&key).map_or(&[], Vec::as_slice)
    }
}

impl BucketKey {
    fn of(name: &[Token], owner: Option<MacroScope>) -> Self {
        Self { first: name[0].symbol, second: name.get(1).map(|it| it.symbol), owner }
    }
}

fn conflicts(old: &Macro, new: &Macro) -> bool {
    old.is_named(&new.name) && old.has_same_arity(new)
}
