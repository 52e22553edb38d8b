//! The table of macros: which definitions a word may start, and where each can be seen.

use std::rc::Rc;

use purview_core::support::ids::IdVec;
use rustc_hash::FxHashMap;

use super::predefined::Predefined;
use super::token::{MacroScope, Symbol, Token};

pub(super) struct Macro {
    /// One token, or several that are matched whatever the spacing.
    pub(super) name: Vec<Token>,
    pub(super) parameters: Option<Vec<Symbol>>,
    pub(super) body: Body,
    /// The library or scope that it is written in.
    pub(super) scope: Option<MacroScope>,
    pub(super) is_private: bool,
    /// It ships with purview, and gives way to a definition of the user's.
    pub(super) is_default: bool,
}

pub(super) enum Body {
    Tokens(Vec<Token>),
    Predefined(Predefined),
}

#[derive(Default)]
pub(super) struct Macros {
    shelves: FxHashMap<Shelf, Vec<Rc<Macro>>>,
    /// By symbol.
    is_head: Vec<bool>,
    pub(super) parents: IdVec<MacroScope, Option<MacroScope>>,
}

/// The start of a name, and the scope that it is private to. Few definitions share all of that.
#[derive(PartialEq, Eq, Hash)]
struct Shelf {
    first: Symbol,
    second: Option<Symbol>,
    owner: Option<MacroScope>,
}

impl Macro {
    /// The scope to which it is private.
    pub(super) fn owner(&self) -> Option<MacroScope> {
        self.scope.filter(|_| self.is_private)
    }

    pub(super) fn is_named(&self, name: &[Token]) -> bool {
        same_text(&self.name, name)
    }

    fn takes_like(&self, other: &Macro) -> bool {
        self.parameters.as_ref().map(Vec::len) == other.parameters.as_ref().map(Vec::len)
    }

    pub(super) fn means_the_same_as(&self, other: &Macro) -> bool {
        matches!((&self.body, &other.body), (Body::Tokens(one), Body::Tokens(two))
            if same_text(one, two) && self.parameters == other.parameters)
    }
}

pub(super) fn same_text(one: &[Token], two: &[Token]) -> bool {
    one.iter().map(|it| it.symbol).eq(two.iter().map(|it| it.symbol))
}

impl Macros {
    /// Whether the name of any macro has ever started with `symbol`.
    #[inline]
    pub(super) fn may_start(&self, symbol: Symbol) -> bool {
        self.is_head.get(symbol.index()).is_some_and(|it| *it)
    }

    /// Whether the program or the caller defines a macro that starts with `first`, for all to see.
    pub(super) fn is_redefined(&self, first: Symbol) -> bool {
        self.shelf(Shelf { first, second: None, owner: None }).iter().any(|it| !it.is_default)
    }

    /// The definition that `new` would take the place of.
    pub(super) fn rival(&self, new: &Macro) -> Option<&Rc<Macro>> {
        self.shelf(Shelf::of(&new.name, new.owner())).iter().find(|old| is_rival(old, new))
    }

    pub(super) fn insert(&mut self, new: Macro) {
        let head = new.name[0].symbol.index();
        if self.is_head.len() <= head {
            self.is_head.resize(head + 1, false);
        }
        self.is_head[head] = true;
        let shelf = self.shelves.entry(Shelf::of(&new.name, new.owner())).or_default();
        shelf.retain(|old| !is_rival(old, &new));
        shelf.push(Rc::new(new));
    }

    /// Removes every overload of `name` that is private to `owner`, or to nothing.
    pub(super) fn remove(&mut self, name: &[Token], owner: Option<MacroScope>) {
        if let Some(shelf) = self.shelves.get_mut(&Shelf::of(name, owner)) {
            shelf.retain(|old| !old.is_named(name));
        }
    }

    /// Visits the definitions that text which starts with `first` and `next` may use, each with
    /// the number of scopes between it and text that sees `viewpoints`.
    pub(super) fn visit_candidates(
        &self,
        [first, next]: [Symbol; 2],
        viewpoints: [Option<MacroScope>; 2],
        mut visit: impl FnMut(&Rc<Macro>, usize),
    ) {
        for (distance, owner) in self.owners(viewpoints).enumerate() {
            for second in [None, Some(next)] {
                self.shelf(Shelf { first, second, owner })
                    .iter()
                    .for_each(|it| visit(it, distance));
            }
        }
    }

    /// The scope that the nearest visible definition of `name` is private to.
    pub(super) fn owner_of(
        &self,
        name: &[Token],
        viewpoints: [Option<MacroScope>; 2],
    ) -> Option<MacroScope> {
        let defines = |owner| self.shelf(Shelf::of(name, owner)).iter().any(|it| it.is_named(name));
        self.owners(viewpoints).find(|owner| defines(*owner))?
    }

    /// The scopes around `viewpoints`, nearest first, and then `None` for what is not private.
    fn owners(
        &self,
        viewpoints: [Option<MacroScope>; 2],
    ) -> impl Iterator<Item = Option<MacroScope>> {
        let around = |from| std::iter::successors(from, |scope| self.parents[*scope]);
        around(viewpoints[0]).chain(around(viewpoints[1])).map(Some).chain([None])
    }

    fn shelf(&self, shelf: Shelf) -> &[Rc<Macro>] {
        self.shelves.get(&shelf).map_or(&[], Vec::as_slice)
    }
}

impl Shelf {
    fn of(name: &[Token], owner: Option<MacroScope>) -> Self {
        Self { first: name[0].symbol, second: name.get(1).map(|it| it.symbol), owner }
    }
}

fn is_rival(old: &Macro, new: &Macro) -> bool {
    old.is_named(&new.name) && old.takes_like(new)
}
