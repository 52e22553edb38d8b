//! The language-neutral program, which records what was written but not how names resolve.
//!
//! The tree is stored flat, in source order, so that building and walking it need no recursion. A
//! node's index is called its position.

mod builder;
mod construct;
mod declaration;
mod link;
mod lint_hints;
mod operation;
mod section;
mod tree;
mod uses;

use ecow::EcoString;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use self::builder::{Mark, ProgramBuilder};
pub use self::construct::{Construct, ConstructKind};
pub use self::declaration::{Declaration, DeclarationKind, Form, Initializer, Origin, Visibility};
pub(crate) use self::link::Alias;
pub use self::link::{Link, LinkTarget};
pub use self::lint_hints::{LintHints, OperationHint};
pub use self::operation::{ClassOperation, Opcode, Operation, SentenceOperation};
pub use self::section::{Checkpoint, Section};
pub use self::tree::{NodeId, NodeKind, Tree};
pub(crate) use self::uses::Selection;
pub use self::uses::{Access, Creation, Qualifier, Reach, Use};
use crate::id_type;
use crate::source::span::Span;
use crate::support::ids::{Id, IdVec};

id_type!(pub ConstructId);
id_type!(pub DeclarationId);
id_type!(pub UseId);
id_type!(
    /// One spelling of a name.
    pub Name
);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) nodes: Vec<Node>,
    pub(crate) names: IndexSet<EcoString, FxBuildHasher>,
    pub(crate) aliases: Vec<Alias>,
    pub(crate) links: Vec<Link>,
    /// Empty unless the program is built for a run or for flow analysis.
    pub(crate) operations: Vec<(Operation, Mark, Span)>,
    /// Few uses have a qualifier, so these are stored separately.
    qualifiers: FxHashMap<UseId, Qualifier>,
    /// Sorted by use.
    pub(crate) selections: Vec<(UseId, Selection)>,
    /// The position of each jump to a subroutine, with the span of its keyword.
    pub(crate) subroutine_jumps: Vec<(u32, Span)>,
    /// The position of the first include that could not be read, and so may declare anything.
    pub(crate) first_missing_include: Option<u32>,
    /// The statements that redirect a name, sorted by use.
    pub(crate) redirects: Vec<(UseId, Reach)>,
    /// The script whose variables are globals.
    pub(crate) module: Option<ConstructId>,
    /// The name of the variable whose fields the undeclared names are.
    pub(crate) environment_name: Option<Name>,
    /// The sections that the lints about locals pass over, in order.
    unlinted: Vec<Section>,
    pub lint_hints: LintHints,
    pub constructs: IdVec<ConstructId, Construct>,
    pub declarations: IdVec<DeclarationId, Declaration>,
    pub uses: IdVec<UseId, Use>,
}

impl Program {
    #[inline]
    pub fn spelling(&self, name: Name) -> &str {
        &self.names[name.index()]
    }

    #[inline]
    pub fn find_name(&self, spelling: &str) -> Option<Name> {
        self.names.get_index_of(spelling).map(Name::from_index)
    }

    /// Every name that is declared or used, once each. After an edit, earlier ones remain too.
    pub fn spellings(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    pub(crate) fn construct_at(&self, position: u32) -> Option<&Construct> {
        match self.nodes.get(position as usize)? {
            Node::Open(construct) => Some(&self.constructs[*construct]),
            _ => None,
        }
    }

    pub(crate) fn has_qualifiers(&self) -> bool {
        !self.qualifiers.is_empty()
    }

    pub(crate) fn qualify(&mut self, id: UseId, qualifier: Qualifier) {
        self.uses[id].is_qualified = true;
        self.qualifiers.insert(id, qualifier);
    }

    /// Makes `id` an unqualified use of `name`.
    pub(crate) fn rename_use(&mut self, id: UseId, name: Name) {
        (self.uses[id].name, self.uses[id].is_qualified) = (name, false);
    }

    #[inline]
    pub fn qualifier(&self, id: UseId) -> Option<Qualifier> {
        self.uses[id].is_qualified.then(|| self.qualifiers.get(&id).copied()).flatten()
    }
}

/// `Open` and `Declare` start a subtree, which the matching `Close` ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Open(ConstructId),
    /// The subtree is the initializer. If that starts with another `Declare`, the two form a list.
    Declare(DeclarationId),
    Close,
    /// A use. These nodes are in the order of the use ids, so the id is not stored.
    Use,
    /// Starts a statement that is neither a construct nor a declaration. Its uses follow.
    Statement,
    /// A forward declaration of a name that is declared later in the same scope.
    Forward(Name),
    /// An index into the operations. This node comes after its children.
    Operation(u32),
}

/// Names in different name spaces never conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumCount)]
pub(crate) enum NameSpace {
    Ordinary,
    Labels,
    Macros,
}
