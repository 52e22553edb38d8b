//! Functions that share a name: an announcement and its definition, or two definitions.

use std::collections::hash_map::Entry;

use ecow::EcoString;
use purview_core::program::{DeclarationId, Link, LinkTarget, Visibility};
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::functions::Purpose;
use crate::types::TypeId;

/// The name of a function, and the types of its parameters.
type Signature = (EcoString, Vec<TypeId>);

/// The functions so far.
#[derive(Default)]
pub(super) struct Signatures {
    /// How many declarations there were when the standard library ended.
    pub(super) library_end: usize,
    known: FxHashMap<Signature, Status>,
    private: Vec<Signature>,
}

enum Status {
    /// By `extern`. An `import` leaves this as it is, since real programs repeat those.
    Announced(Vec<DeclarationId>),
    Defined(DeclarationId),
}

impl Signatures {
    pub(super) fn private_count(&self) -> usize {
        self.private.len()
    }

    pub(super) fn forget_private(&mut self, kept: usize) {
        self.private.drain(kept..).for_each(|key| _ = self.known.remove(&key));
    }
}

impl Lowering<'_> {
    /// Ties announcements to their definition, and refuses a second definition.
    pub(super) fn note_signature(
        &mut self,
        signature: Signature,
        declaration: DeclarationId,
        purpose: Purpose,
    ) {
        let status = match self.signatures.known.entry(signature) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                if self.visibility == Visibility::Restricted {
                    self.signatures.private.push(entry.key().clone());
                }
                entry.insert(Status::Announced(Vec::new()))
            }
        };
        let builder = &mut self.reader.builder;
        match (&mut *status, purpose) {
            (Status::Announced(earlier), Purpose::Definition) => {
                earlier.iter().for_each(|it| builder.link(stands_for(*it, declaration)));
                *status = Status::Defined(declaration);
            }
            (Status::Announced(earlier), Purpose::Announcement) => earlier.push(declaration),
            (Status::Announced(_), _) => {}
            (&mut Status::Defined(first), Purpose::Announcement) => {
                builder.link(stands_for(declaration, first))
            }
            (&mut Status::Defined(first), _) => self.defined_again(first, declaration),
        }
    }

    fn defined_again(&mut self, first: DeclarationId, second: DeclarationId) {
        let program = self.reader.builder.program();
        let (first_at, second) =
            (self.reader.locate(program.declarations[first].span), program.declarations[second]);
        let name = program.spelling(second.name);
        let message = format!("`{name}` is already defined with these types of parameters");
        let error = self.reader.error("overloads", second.span, message);
        error.label("defined again here").related(first_at, "first defined here");
        // Programs run with a compiled library, which may be older than this source of it.
        if first.index() < self.signatures.library_end {
            error.as_warning().help("this compiles only with a standard library that lacks it");
        }
    }
}

pub(super) fn stands_for(declaration: DeclarationId, target: DeclarationId) -> Link {
    Link::RefersTo { declaration, target: LinkTarget::Declaration(target) }
}
