//! AdicHelper's command line, `/v24 /dbg /alf /mappars="map"`. The output is vJass for JassHelper.
//! `/mapoptz` and `/scroptz` come after JassHelper instead, and optimize its JASS2.

use std::path::Path;

use purview::{Emit, Language};

use super::jasshelper_conf::JassHelperConf;
use super::{Outcome, build, script_destination};
use crate::FatalError;
use crate::arguments::CommonArguments;
use crate::commands::compile::build::{Build, Destination, Stage};
use crate::config::Config;

const ACTIONS: [&str; 4] = ["/mappars", "/scrpars", "/mapoptz", "/scroptz"];

pub(super) fn matches_command_line(arguments: &[String]) -> bool {
    arguments.iter().all(|it| it.starts_with('/'))
        && arguments.iter().any(|it| ACTIONS.contains(&&*split(it).0))
}

pub(super) fn run(arguments: &[String], program_folder: &Path) -> Result<Outcome, FatalError> {
    let mut common = CommonArguments { lang: Some(Language::Cjass), ..CommonArguments::default() };
    let (mut action, mut keeps_unused) = (None, false);
    for argument in arguments {
        let (flag, value) = split(argument);
        match &*flag {
            "/dbg" => common.debug = true,
            "/alf" => common.auto_flush = true,
            "/nop" => keeps_unused = true,
            "/v23" => common.define.push("WAR3VER=WAR3VER_23".into()),
            "/dbt" => common.define.push("DEF_BOOLEXPR_TRUE=null".into()),
            "/ibj" => common.define.push(format!("IS_CUSTOM_BJ={value}")),
            "/icj" => common.define.push(format!("IS_CUSTOM_CJ={value}")),
            _ if ACTIONS.contains(&&*flag) => action = Some((flag, Path::new(value))),
            // AdicHelper also ignores unknown flags.
            _ => {}
        }
    }
    let Some((action, input)) = action else {
        return Err(FatalError(r#"expected `/mappars="MAP"` or `/scrpars="SCRIPT"`"#.into()));
    };
    let (emit, stage, output) = match action.ends_with("optz") {
        true => (Emit::Jass, Stage::Optimizer, program_folder.join("optimized_war3map.j")),
        false => (Emit::Vjass, Stage::Compiler, program_folder.join("parsed_war3map.j")),
    };
    let destination = match action.starts_with("/map") {
        true => Destination::Map(input),
        false => script_destination(input, &output),
    };
    common.include.extend(Some(program_folder.join("lib")).filter(|it| it.is_dir()));
    if stage == Stage::Optimizer {
        // The editor's code is told from the triggers' by what those declare, with their imports.
        common.include.extend(JassHelperConf::read(program_folder)?.lookup_folders);
    }
    let mut config = Config::new(&common, Some(input))?;
    config.options.optimize |= stage == Stage::Optimizer;
    config.options.keeps_unused = keeps_unused;
    build(&Build { config: &config, input, base: None, destination, emit, source_map: None, stage })
}

/// Splits an argument into its flag, in lower case, and its value, without quotes.
fn split(argument: &str) -> (String, &str) {
    let (flag, value) = argument.split_once('=').unwrap_or((argument, ""));
    (flag.to_lowercase(), value.trim_matches('"'))
}
