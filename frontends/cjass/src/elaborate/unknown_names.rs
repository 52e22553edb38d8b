//! Classifies and reports the names that the program does not declare.

use purview_core::checks;
use purview_core::program::{Access, Use, UseId};
use purview_core::resolve::{Failure, Obstacle, Resolution, Resolved};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_frontend::phrases;

use super::BoundProgram;
use crate::shared::rule::Cjass;
use crate::shared::spelling;

/// The only globals of Blizzard.j that do not start with `bj_`.
const UNPREFIXED_GLOBALS: [&str; 7] = [
    "filterIssueHauntOrderAtLocBJ",
    "filterEnumDestructablesInCircleBJ",
    "filterGetUnitsInRectOfPlayer",
    "filterGetUnitsOfTypeIdAll",
    "filterGetUnitsOfPlayerAndTypeId",
    "filterMeleeTrainedUnitIsHeroBJ",
    "filterLivingPlayerUnitsOfTypeId",
];
/// The types that only `cj_types.j` provides.
const C_TYPES: [&str; 4] = ["int", "bool", "float", "void"];

/// Nothing declares these, so the resolver cannot suggest them.
const BUILT_IN_TYPES: [&str; 8] =
    ["integer", "real", "boolean", "string", "code", "handle", "nothing", "thistype"];
const BUILT_IN_VALUES: [&str; 3] = ["true", "false", "null"];

/// Whether `name` has the prefix of one of JassHelper's generated struct names, which some maps
/// use.
pub(crate) fn looks_generated(name: &str) -> bool {
    matches!(name.as_bytes(), [b's', b'_', b'_', ..] | [b's', b'i' | b'c', b'_', b'_', ..])
}

/// Whether `name` is assumed to belong to the game when there is no API to check it against.
pub(crate) fn looks_external(name: &str, access: Access) -> bool {
    let is_in_capitals = name.starts_with(|it: char| it.is_ascii_uppercase())
        && !name.contains(|it: char| it.is_ascii_lowercase());
    let has_prefix = ["bj_", "udg_", "gg_"].iter().any(|it| name.starts_with(it));
    (access == Access::Call && !looks_generated(name))
        || (access == Access::Type && !C_TYPES.contains(&name))
        || is_in_capitals
        || has_prefix
        || UNPREFIXED_GLOBALS.contains(&name)
}

/// Whether the use failed because no relevant declaration has its name.
pub(crate) fn is_unknown(resolved: &Resolved, id: UseId) -> bool {
    use Failure::{NeverDeclared, OutOfReach};
    matches!(
        resolved.resolution(id),
        Resolution::Failed(
            NeverDeclared
                | OutOfReach(Obstacle::LaterBlock | Obstacle::OtherFunction | Obstacle::Member, _)
        )
    )
}

/// Reports the resolver's errors, except those that are a consequence of another error.
pub(crate) fn report(bound: BoundProgram, sources: &Sources, diagnostics: &mut Diagnostics) {
    let BoundProgram { text, tree, is_partial, .. } = bound;
    let resolved = bound.requested_bindings();
    let uses = &resolved.graph.program.uses;
    let is_unknown = |id| is_unknown(resolved, id);
    let is_c_type = |id: UseId| {
        is_unknown(id) && uses[id].access == Access::Type && C_TYPES.contains(&&text[uses[id].span])
    };
    // Only lowering knows the generated names, what an annotation allows, and whether `this` is
    // needed.
    let is_left_to_lowering = |id: UseId| {
        let Use { span, access, .. } = uses[id];
        is_unknown(id)
            && access != Access::Type
            && (looks_generated(&text[span])
                || tree.is_unchecked(span)
                || (&text[span], access) == ("this", Access::Read))
    };
    let unknown: Vec<UseId> =
        uses.ids().filter(|id| is_unknown(*id) && !is_left_to_lowering(*id)).collect();
    if let Some(span) =
        unknown.iter().find(|id| !is_partial && is_c_type(**id)).map(|id| uses[*id].span)
    {
        diagnostics
            .error(
                Cjass::UnknownName,
                text.locate(span),
                format!("there is no type named `{}`", &text[span]),
            )
            .help(match tree.is_zinc_at(text, span) {
                true => "Zinc has the types of JASS2: `integer`, `boolean` and `real`",
                false => "`include \"cj_types.j\"` provides `int`, `bool`, `float` and `void`",
            });
    }
    let suggested_built_in = |id: UseId| {
        let name = is_unknown(id).then(|| &text[uses[id].span])?;
        let words: &[&str] = match uses[id].access {
            _ if is_partial || is_c_type(id) || tree.unparsed_words.contains(name) => {
                return None;
            }
            Access::Type => &BUILT_IN_TYPES,
            Access::Read => &BUILT_IN_VALUES,
            _ => return None,
        };
        spelling::closest_match(name, words.iter().copied())
    };
    // Unknown names are not errors while code is missing. Say so, or its error would seem the only
    // one.
    let mut unreported =
        unknown.iter().map(|id| uses[*id]).filter(|it| it.access != Access::Implied);
    if let Some(first) = unreported.next().filter(|_| is_partial && diagnostics.has_errors()) {
        let others = match unreported.count() {
            0 => String::new(),
            count => format!(", nor are the names in {}", phrases::count(count, "other place")),
        };
        let message = format!(
            "`{}` is not declared in the code that could be read{others}",
            &text[first.span]
        );
        diagnostics
            .error(Cjass::UnknownName, text.locate(first.span), message)
            .as_warning()
            .help("part of the program is missing; once it is added, any name that is still undeclared is an error");
    }
    for (id, suggestion) in unknown.into_iter().filter_map(|id| Some((id, suggested_built_in(id)?)))
    {
        let name = &text[uses[id].span];
        let message = match uses[id].access {
            Access::Type => format!("there is no type named `{name}`"),
            _ => format!("`{name}` is not declared"),
        };
        let error = diagnostics.error(Cjass::UnknownName, text.locate(uses[id].span), message);
        spelling::suggest(error.label("not found"), Some(suggestion));
    }
    let is_suppressed = |id: UseId| {
        let name = &text[uses[id].span];
        // The World Editor calls one of these for every trigger, even if the trigger does not
        // define it.
        let is_trigger = uses[id].access == Access::Call && name.starts_with("InitTrig_");
        let means_misplaced_local = matches!(resolved.resolution(id), Resolution::Failed(Failure::OutOfReach(_, it))
            if tree.misplaced_locals.contains(&resolved.graph.program.declarations[it].span));
        is_trigger
            || means_misplaced_local
            // Lowering reports these: it takes types to tell an instance access from a static one.
            || resolved.declaration(id).is_some()
            || is_left_to_lowering(id)
            || is_c_type(id)
            || suggested_built_in(id).is_some()
            || (is_unknown(id) && (is_partial || tree.unparsed_words.contains(name)))
    };
    checks::report(resolved, sources, text, &is_suppressed, diagnostics);
}
