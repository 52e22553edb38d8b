//! Finds the objects whose fields are not fully known because of overrides.
//!
//! An object that derives from a field also inherits whatever an override adds to that field.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{ConstructId, DeclarationId, Link, LinkTarget, ProgramBuilder, UseId};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Propagation<'a> {
    /// The names of the fields that the file overrides.
    pub(super) overridden: Vec<&'a str>,
    /// The new fields of objects other than the module. Only these can be overridden.
    pub(super) inheritable: Vec<&'a str>,
    /// Each object, with each of its ancestors and samples.
    pub(super) derived: Vec<(ConstructId, UseId)>,
    /// Each field or local without a body, the object whose fields it shares, and whether it
    /// derives from that object.
    pub(super) shared_members: Vec<(DeclarationId, LinkTarget, bool)>,
}

impl Propagation<'_> {
    /// Marks the objects that may have more fields than they and their ancestors declare.
    pub(super) fn link(&self, builder: &mut ProgramBuilder) {
        let [overridden, inheritable]: [FxHashSet<_>; 2] = [&self.overridden, &self.inheritable]
            .map(|names| names.iter().map(|it| ByWords.fold(it)).collect());
        let overridden = &overridden & &inheritable;
        for &(construct, parent) in &self.derived {
            let (program, used) = (builder.program(), builder.program().uses[parent]);
            // A parent with write access is the field that this object itself overrides.
            if !used.access.writes()
                && overridden.contains(&ByWords.fold(program.spelling(used.name)))
            {
                builder.link(Link::UnknownMembers { construct });
            }
        }
        for &(declaration, target, is_derived) in &self.shared_members {
            let program = builder.program();
            let is_overridden = |name| overridden.contains(&ByWords.fold(program.spelling(name)));
            if !is_overridden(program.declarations[declaration].name)
                && !matches!(target, LinkTarget::Use(id) if is_overridden(program.uses[id].name))
            {
                builder.link(Link::SharesMembers { declaration, target, is_derived });
            }
        }
    }
}
