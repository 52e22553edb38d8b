//! An object that derives from a field also gets what an override adds to that field.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{ConstructId, DeclarationId, Link, LinkTarget, ProgramBuilder, UseId};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Propagation<'a> {
    pub(super) overridden: Vec<&'a str>,
    /// The new fields of objects other than the module. Only these can be overridden.
    pub(super) inheritable: Vec<&'a str>,
    /// Each object, with each of its ancestors and samples.
    pub(super) derived: Vec<(ConstructId, UseId)>,
    /// Each field or local without a body, what it has the fields of, and whether it derives from that.
    pub(super) resembling: Vec<(DeclarationId, LinkTarget, bool)>,
}

impl Propagation<'_> {
    /// Marks the objects that may have more fields than their text and their ancestors show.
    pub(super) fn link(&self, builder: &mut ProgramBuilder) {
        let [overridden, inheritable]: [FxHashSet<_>; 2] = [&self.overridden, &self.inheritable]
            .map(|names| names.iter().map(|it| ByWords.fold(it)).collect());
        let overridden = &overridden & &inheritable;
        for &(construct, parent) in &self.derived {
            let (program, used) = (builder.program(), builder.program().uses[parent]);
            // A parent that is written to is the field that this very object overrides.
            if !used.access.writes()
                && overridden.contains(&ByWords.fold(program.spelling(used.name)))
            {
                builder.link(Link::UnknownMembers { construct });
            }
        }
        for &(declaration, target, is_derived) in &self.resembling {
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
