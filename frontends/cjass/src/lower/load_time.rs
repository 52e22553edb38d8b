//! Checks calls of the game's functions at load time, when globals are initialized before the map
//! starts.

use purview_core::source::span::Span;

use super::body::{BodyLowerer, LoadTimeObstacle};
use super::operand::Operand;
use crate::shared::rule::Cjass;

/// These only compute a value or create an empty object. A static that calls any other function is
/// initialized when it is first reached.
fn is_safe(name: &str) -> bool {
    const SAFE: [&str; 41] = [
        "Acos",
        "Asin",
        "Atan",
        "Atan2",
        "Cos",
        "CreateForce",
        "CreateGroup",
        "CreateTimer",
        "CreateTrigger",
        "Deg2Rad",
        "I2R",
        "I2S",
        "IAbsBJ",
        "IMaxBJ",
        "IMinBJ",
        "InitHashtable",
        "Location",
        "ModuloInteger",
        "ModuloReal",
        "Player",
        "Pow",
        "R2I",
        "R2S",
        "R2SW",
        "RAbsBJ",
        "RMaxBJ",
        "RMinBJ",
        "Rad2Deg",
        "Rect",
        "S2I",
        "S2R",
        "Sin",
        "SquareRoot",
        "StringCase",
        "StringHash",
        "StringLength",
        "SubString",
        "Tan",
        "BlzBitAnd",
        "BlzBitOr",
        "BlzBitXor",
    ];
    // `ConvertRace` and similar natives create the members of the game's enumerations.
    SAFE.contains(&name) || (name.starts_with("Convert") && !name.starts_with("Converted"))
}

/// What goes wrong if a global's initial value calls `name`.
fn failure(name: &str, is_constant: bool) -> Option<&'static str> {
    Some(match name {
        "CreateLeaderboard" | "CreateMultiboard" | "CreateQuest" | "CreateRegion"
        | "GetObjectName" => "it crashes the game",
        "OrderId" | "OrderId2String" | "UnitId2String" => "it returns no value",
        "CreateUnit"
        | "CreateUnitAtLoc"
        | "CreateUnitAtLocByName"
        | "CreateUnitByName"
        | "BlzCreateUnitWithSkin" => "it creates no unit, and crashes a map that is restarted",
        "GetLocalizedString" if is_constant => "in a constant it crashes the game",
        _ => return None,
    })
}

impl BodyLowerer<'_> {
    /// `callee` is called by the initial value of a global or a static.
    pub(super) fn check_call_at_load_time(&mut self, callee: &Operand, span: Span) {
        let (tree, name) = (self.model.tree, self.source_text(span));
        let is_provided_by_game = match callee {
            Operand::Function(callee) => tree.functions[callee.id].is_provided_by_game(),
            other => matches!(other, Operand::External(_)),
        };
        let Some((variable, _)) =
            self.initializing.filter(|_| is_provided_by_game && !is_safe(name))
        else {
            return;
        };
        self.note_obstacle(LoadTimeObstacle::UnsafeNative);
        let is_constant = tree.variables[variable].variable.modifiers.is_constant;
        if let Some(failure) = failure(name, is_constant).filter(|_| self.source.is_none()) {
            let message = format!("`{name}` does not work while the globals are loaded: {failure}");
            self.error(Cjass::GlobalInitializer, span, message)
                .as_warning()
                .help("assign the variable in an initializer instead");
        }
    }
}
