//! The uses of names, each with its declaration.

use std::collections::HashSet;

use purview_core::resolve::binding::{Binding, BindingKind};
use purview_core::source::files::{ExpansionKind, Location, Provenance};
use purview_frontend::Analysis;

use crate::Place;

/// A read, a write or a call of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Use {
    pub name: String,
    pub place: Place,
    pub kind: BindingKind,
    /// `None` for a name that none of the user's files declares.
    pub declaration: Option<Place>,
}

/// A use in a macro or a module comes once for each declaration that it is bound to.
pub(crate) fn collect(analysis: &Analysis) -> Vec<Use> {
    let Analysis { sources, text, resolved, member_bindings, .. } = analysis;
    let written = |span| {
        Some(text.locate(span))
            .filter(|it: &Location| sources.file(*it).provenance() == Provenance::User)
    };
    let bindings =
        resolved.iter().flat_map(|it| it.bindings()).chain(member_bindings.iter().copied());
    let mut located: Vec<(Location, Option<Location>, Binding)> = bindings
        .filter(|it| it.span.start >= analysis.start)
        .filter_map(|it| Some((written(it.span)?, it.declaration.and_then(written), it)))
        .collect();
    located.retain(|(location, ..)| {
        sources.expansion_chain(*location).all(|it| it.kind != ExpansionKind::Library)
    });
    located.sort_by_key(|(location, ..)| location.start);
    let mut seen = HashSet::new();
    located.retain(|(location, declaration, it)| {
        seen.insert((location.start, declaration.map(|it| it.start), &text[it.span]))
    });
    let describe = |(location, declaration, binding): (Location, Option<Location>, Binding)| Use {
        name: text[binding.span].to_owned(),
        place: Place::new(sources, location),
        kind: binding.kind,
        declaration: declaration.map(|it| Place::new(sources, it)),
    };
    located.into_iter().map(describe).collect()
}
