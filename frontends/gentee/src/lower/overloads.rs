//! Links forward declarations to their definitions, and reports duplicate definitions.

use std::collections::hash_map::Entry;

use ecow::EcoString;
use purview_core::program::{DeclarationId, Link, LinkTarget, Visibility};
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::functions::HeaderKind;
use super::types::TypeId;

/// The name of a function, and the types of its parameters.
type Signature = (EcoString, Vec<TypeId>);

/// The signatures of the functions declared so far.
#[derive(Default)]
pub(super) struct Signatures {
    /// How many declarations there were when the standard library ended.
    pub(super) library_end: usize,
    known: FxHashMap<Signature, Status>,
    private: Vec<Signature>,
}

enum Status {
    /// Declared in `extern` but not yet defined. An `import` does not change this state, because
    /// real programs repeat imports.
    Declared(Vec<DeclarationId>),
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
    /// Links forward declarations to their definition, and rejects a second definition.
    pub(super) fn note_signature(
        &mut self,
        signature: Signature,
        declaration: DeclarationId,
        header_kind: HeaderKind,
    ) {
        let status = match self.signatures.known.entry(signature) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                if self.visibility == Visibility::Restricted {
                    self.signatures.private.push(entry.key().clone());
                }
                entry.insert(Status::Declared(Vec::new()))
            }
        };
        let builder = &mut self.reader.builder;
        match (&mut *status, header_kind) {
            (Status::Declared(earlier), HeaderKind::Definition) => {
                earlier.iter().for_each(|it| builder.link(alias_link(*it, declaration)));
                *status = Status::Defined(declaration);
            }
            (Status::Declared(earlier), HeaderKind::ForwardDeclaration) => {
                earlier.push(declaration)
            }
            (Status::Declared(_), _) => {}
            (&mut Status::Defined(first), HeaderKind::ForwardDeclaration) => {
                builder.link(alias_link(declaration, first))
            }
            (&mut Status::Defined(first), _) => self.report_redefinition(first, declaration),
        }
    }

    fn report_redefinition(&mut self, first: DeclarationId, second: DeclarationId) {
        let program = self.reader.builder.program();
        let (first_at, second) =
            (self.reader.locate(program.declarations[first].span), program.declarations[second]);
        let name = program.spelling(second.name);
        let message = format!("`{name}` is already defined with these parameter types");
        let error = self.reader.error("overloads", second.span, message);
        error.label("defined again here").related(first_at, "first defined here");
        // Programs link against a compiled library, which may be older than the source that was
        // read.
        if first.index() < self.signatures.library_end {
            error.as_warning().help("this compiles only with a standard library that lacks it");
        }
    }
}

pub(super) fn alias_link(declaration: DeclarationId, target: DeclarationId) -> Link {
    Link::RefersTo { declaration, target: LinkTarget::Declaration(target) }
}
