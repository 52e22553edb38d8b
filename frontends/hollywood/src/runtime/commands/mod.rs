//! The table of Hollywood's commands. Each library of implemented commands has a file.

mod call;
mod conversions;
mod format;
mod math;
mod patterns;
mod strings;
mod system;
mod tables;

use std::sync::LazyLock;

use purview_core::evaluate::{MAX_CALLS, RuntimeErrorKind};
use rustc_hash::FxHashMap;

use self::call::Call;
use super::{Machine, Result, Value, charge_steps};
use crate::lower::builtins::command_names;

type Body = fn(&mut Call) -> Result;
type Library = &'static [(&'static str, Body)];

const LIBRARIES: [Library; 6] = [
    conversions::LIBRARY,
    math::LIBRARY,
    patterns::LIBRARY,
    strings::LIBRARY,
    system::LIBRARY,
    tables::LIBRARY,
];

/// All commands, by lowercase name.
static COMMANDS: LazyLock<FxHashMap<String, Command>> = LazyLock::new(|| {
    let known = command_names().map(|name| Command { name, body: None });
    let running = LIBRARIES.into_iter().flatten().map(|&(name, body)| Command::new(name, body));
    known.chain(running).map(|it| (it.name.to_ascii_lowercase(), it)).collect()
});

pub(super) struct Command {
    pub(super) name: &'static str,
    /// `None` for a command that purview does not implement.
    body: Option<Body>,
}

pub(super) fn named(name: &str) -> Option<&'static Command> {
    COMMANDS.get(&name.to_ascii_lowercase())
}

impl Command {
    const fn new(name: &'static str, body: Body) -> Self {
        Self { name, body: Some(body) }
    }

    pub(super) fn run(&self, machine: &mut Machine, arguments: Vec<Value>) -> Result {
        let Some(body) = self.body else {
            return machine.unsupported(format_args!("the command `{}`", self.name));
        };
        if machine.runtime.running_commands >= MAX_CALLS {
            return machine
                .fail(RuntimeErrorKind::Limit, format!("calls nest more than {MAX_CALLS} deep"));
        }
        machine.step()?;
        charge_steps(machine, arguments.iter().map(Value::byte_length).sum())?;
        machine.runtime.running_commands += 1;
        let result = body(&mut Call::new(machine, self.name, arguments));
        machine.runtime.running_commands -= 1;
        result
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_command_that_runs_is_known_to_the_resolver() {
        for (name, _) in super::LIBRARIES.into_iter().flatten() {
            assert!(super::command_names().any(|it| it.eq_ignore_ascii_case(name)), "{name}");
        }
    }
}
