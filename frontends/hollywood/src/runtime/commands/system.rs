//! Commands for printing, types, the version, and ending a script.

use ecow::{EcoString, eco_format};
use purview_core::evaluate::Interrupt;

use super::{Call, Library, conversions};
use crate::lower::constants;
use crate::runtime::{Result, Value, table};

/// The tags that change only how text looks.
const STYLE_TAGS: [&str; 8] = ["b", "i", "u", "color", "pen", "shadow", "edge", "border"];

/// Each platform's constant, and its name in `GetVersion`.
const PLATFORMS: [(&str, &str); 10] = [
    ("HW_AMIGAOS3", "AmigaOS3"),
    ("HW_AMIGAOS4", "AmigaOS4"),
    ("HW_ANDROID", "Android"),
    ("HW_AROS", "AROS"),
    ("HW_IOS", "iOS"),
    ("HW_LINUX", "Linux"),
    ("HW_MACOS", "MacOS"),
    ("HW_MORPHOS", "MorphOS"),
    ("HW_WARPOS", "WarpOS"),
    ("HW_WINDOWS", "Win32"),
];

const VERSION_FIELDS: &str =
    "application beta bigendian cpu demo kernel kernel_date platform plugins version version_date";

pub(super) const LIBRARY: Library = &[
    ("Print", |call| print_styled(call, "")),
    ("NPrint", |call| print_styled(call, "\n")),
    ("DebugPrint", |call| print(call, "\n")),
    ("DebugPrintNR", |call| print(call, "")),
    ("ConsolePrint", |call| print(call, "\n")),
    ("ConsolePrintNR", |call| print(call, "")),
    ("IsNil", |call| Ok(call.arguments.first().is_none_or(Value::is_nil).into())),
    ("IIf", |call| call.argument(if call.argument(0)?.is_truthy(call.machine)? { 1 } else { 2 })),
    ("GetType", type_of),
    ("GetVersion", version),
    ("End", |_| Err(Interrupt::End)),
    ("Error", |call| {
        call.machine.error(format!("the script raised an error: {:?}", call.text(0)?))
    }),
    ("Assert", |call| match call.argument(0)?.is_truthy(call.machine)? {
        true => Ok(Value::NONE),
        false => call.error("failed: its condition is false"),
    }),
];

fn type_of(call: &mut Call) -> Result {
    let name = match call.argument(0)? {
        Value::Nil | Value::Multiple(_) => "#NIL",
        Value::Number(_) => "#NUMBER",
        Value::Text(_) => "#STRING",
        Value::Table(_) => "#TABLE",
        Value::Function(_) | Value::Command(_) => "#FUNCTION",
        unknown @ Value::Opaque(_) => return unknown.type_error(call.machine, "a value"),
    };
    Ok(Value::Opaque(name.into()))
}

/// Only the platform and the version are known: those that `@IF` assumes.
fn version(call: &mut Call) -> Result {
    let script = call.machine.runtime.script.clone();
    let number = |name| match script.constants.get(name) {
        Some(constants::Value::Number(number)) => number,
        _ => 0.0,
    };
    let platform = PLATFORMS.iter().find(|it| number(it.0) != 0.0);
    let fields = table::new(call.machine)?;
    for field in VERSION_FIELDS.split(' ') {
        let value = match (field, platform) {
            ("platform", Some((_, name))) => (*name).into(),
            ("version", _) => {
                Value::Text(eco_format!("{}.{}", number("HW_VERSION"), number("HW_REVISION")))
            }
            _ => Value::Opaque(eco_format!("GetVersion().{field}")),
        };
        table::set(call.machine, fields, field.into(), value)?;
    }
    Ok(Value::Table(fields))
}

fn print(call: &mut Call, ending: &str) -> Result {
    let line = joined(call)? + ending;
    call.machine.print(&line).map(|()| Value::NONE)
}

/// On the screen, one square bracket starts a tag, and two stand for one.
fn print_styled(call: &mut Call, ending: &str) -> Result {
    let (styled, mut plain) = (joined(call)?, String::new());
    let mut rest = styled.as_str();
    while let Some((before, after)) = rest.split_once('[') {
        plain += &before.replace("]]", "]");
        rest = if let Some(after) = after.strip_prefix('[') {
            plain.push('[');
            after
        } else if let Some((_, after)) = after.split_once(']').filter(|it| is_style(it.0)) {
            after
        } else {
            return call.unsupported("with a `[` that does not start a style tag; `[[` prints one");
        };
    }
    call.machine.print(&(plain + &rest.replace("]]", "]") + ending)).map(|()| Value::NONE)
}

fn is_style(tag: &str) -> bool {
    let name = tag.trim_start_matches('/').split('=').next().unwrap_or(tag);
    STYLE_TAGS.iter().any(|it| it.eq_ignore_ascii_case(name))
}

fn joined(call: &mut Call) -> Result<EcoString> {
    let mut line = EcoString::new();
    for (index, value) in std::mem::take(&mut call.arguments).iter().enumerate() {
        let text = if value.is_nil() {
            "0".into()
        } else {
            conversions::to_display_string(call.machine, value)?
        };
        line.push_str(if index > 0 { " " } else { "" });
        call.append(&mut line, &text)?;
    }
    Ok(line)
}
