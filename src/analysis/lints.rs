//! Reads a program, and runs the lints, which only `check` and `resolve` report.

use purview_backends::jass;
use purview_cjass::Output;
use purview_core::graph::ScopeGraph;
use purview_core::lints::Linter;
use purview_core::policy::{Lint, Role};
use purview_core::source::diagnostic::{Diagnostic, Severity};
use purview_frontend::{Analysis, Mode};
use rustc_hash::FxHashSet;
use strum::IntoEnumIterator;

use crate::analysis::input::Input;
use crate::analysis::level::{self, Level};
use crate::analysis::suppression::Suppressions;
use crate::{Loader, Options, Policy};

pub(crate) fn analyze<'a>(
    input: impl Into<Input<'a>>,
    loader: &mut dyn Loader,
    options: &Options,
) -> Analysis {
    let input = input.into();
    let (language, own_policy) = (input.language(options), &input.own_policy(options));
    let Policy(policy) = &options.policy_over(own_policy);
    let is_on = |lint: &Lint| {
        let default = if policy.warnings.contains(lint) { Level::Warning } else { Level::Off };
        level::level_of(&options.levels, &format!("{}/{lint}", policy.name), default) != Level::Off
            && !(*lint == Lint::HandleLeak && options.auto_flush)
    };
    let lints: Vec<Lint> = Lint::iter().filter(is_on).collect();
    let mut analysis =
        super::read(input, loader, options, Mode::Check, crate::Emit::default(), &lints);
    let output = Output::take(&mut analysis);
    let suppressions = Suppressions::read(language, &analysis.sources);
    suppressions.apply(&mut analysis);
    let is_error = |it: &Diagnostic| {
        it.severity == Severity::Error
            || (level::is_error_by_default(&it.rule)
                && level::level_of(&options.levels, &it.rule, Level::Error) == Level::Error)
    };

    // After an error part of the program may be missing, which would cause false warnings.
    let Analysis { sources, text, resolved, diagnostics, .. } = &mut analysis;
    if let Some(resolved) =
        resolved.as_ref().filter(|_| !lints.is_empty() && !diagnostics.iter().any(is_error))
    {
        // A fix is only known to be safe under the language's own rules.
        let has_fixes = options.policy.is_none() || agree_on(&resolved.graph, own_policy);
        let mut linter = Linter::new(resolved, sources, text, &lints, &options.globals);
        linter.run();
        if let Some(Output::Jass(script)) = output {
            jass::find_warnings(script, &mut linter);
        }
        // Skip lints that would repeat what the front end has reported at the same position.
        let lowered = diagnostics.iter().filter(|it| level::is_error_by_default(&it.rule));
        let reported: FxHashSet<u32> = lowered.map(|it| it.primary.location.start).collect();
        let warnings = linter.finish().filter(|it| !reported.contains(&it.primary.location.start));
        diagnostics.extend(warnings.map(|mut warning| {
            warning.fix.take_if(|_| !has_fixes);
            warning
        }));
    }
    if lints.contains(&Lint::UnknownWarning) {
        suppressions.report_unknown(&policy.name, diagnostics);
    }
    suppressions.apply(&mut analysis);
    level::apply(&options.levels, &mut analysis.diagnostics);
    analysis
}

/// Whether `other` has the rules of `graph`, for locals and for all that its program declares.
fn agree_on(graph: &ScopeGraph, other: &Policy) -> bool {
    let declared = FxHashSet::from_iter(graph.program.declarations.ids().map(|it| graph.role(it)));
    let is_unused =
        |role: &Role| !role.is_local() && role.form().is_none() && !declared.contains(role);
    let differences = graph.policy.differences(&other.0);
    differences.iter().all(|it| !it.roles.is_empty() && it.roles.iter().all(is_unused))
}
