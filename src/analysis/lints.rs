//! Reads a program, and runs the lints, which only `check` and `resolve` report.

use purview_backends::jass::{self, Summaries};
use purview_cjass::Output;
use purview_cjass::ir::Script;
use purview_core::graph::ScopeGraph;
use purview_core::lints::{Finding, Linter, LocalResults};
use purview_core::policy::{Lint, Role};
use purview_core::source::diagnostic::Severity;
use purview_core::support::discard::discard;
use purview_frontend::{Analysis, Mode};
use rustc_hash::FxHashSet;
use strum::IntoEnumIterator;

use crate::analysis::input::Input;
use crate::analysis::level::{self, Level};
use crate::analysis::suppression::Suppressions;
use crate::{Language, Loader, Options, Policy};

pub(crate) fn analyze<'a>(
    input: impl Into<Input<'a>>,
    loader: &mut dyn Loader,
    options: &Options,
) -> Analysis {
    let input = input.into();
    let mut linting = Linting::new(&input, options);
    let mut analysis = super::read(
        input,
        loader,
        options,
        Mode::Check,
        crate::Emit::default(),
        &linting.lints,
        super::by_front_end,
    );
    let output = Output::take(&mut analysis);
    linting.suppress(&mut analysis);
    let script = output.as_ref().and_then(Output::script);
    linting.run(&mut analysis, script, Vec::new(), &mut Summaries::default());
    discard(output);
    analysis
}

/// The steps after the front end.
pub(super) struct Linting<'a> {
    options: &'a Options,
    language: Option<Language>,
    own_policy: Policy,
    policy_name: String,
    pub(super) lints: Vec<Lint>,
    suppressions: Suppressions,
    has_errors: bool,
}

impl<'a> Linting<'a> {
    pub(super) fn new(input: &Input, options: &'a Options) -> Self {
        let (language, own_policy) = (input.language(options), input.own_policy(options));
        let Policy(policy) = &options.policy_over(&own_policy);
        let is_on = |lint: &Lint| {
            let default = if policy.warnings.contains(lint) { Level::Warning } else { Level::Off };
            level::level_of(&options.levels, &format!("{}/{lint}", policy.name), default)
                != Level::Off
                && !(*lint == Lint::HandleLeak && options.auto_flush)
        };
        let (lints, policy_name) = (Lint::iter().filter(is_on).collect(), policy.name.clone());
        let (suppressions, has_errors) = Default::default();
        Self { options, language, own_policy, policy_name, lints, suppressions, has_errors }
    }

    /// Applies the program's comments to the front end's messages. Returns whether no error is left.
    pub(super) fn suppress(&mut self, analysis: &mut Analysis) -> bool {
        self.suppressions = Suppressions::read(self.language, &analysis.sources);
        self.suppressions.apply(analysis);
        self.has_errors = analysis.diagnostics.iter().any(|it| {
            it.severity == Severity::Error
                || (level::is_error_by_default(&it.rule)
                    && level::level_of(&self.options.levels, &it.rule, Level::Error)
                        == Level::Error)
        });
        !self.has_errors
    }

    /// Adds the warnings, and returns what [`Linter::run`] does.
    pub(super) fn run(
        &self,
        analysis: &mut Analysis,
        script: Option<&Script>,
        earlier: Vec<Finding>,
        summaries: &mut Summaries,
    ) -> LocalResults {
        let (options, lints, mut results) = (self.options, &self.lints, LocalResults::default());
        // After an error part of the program may be missing, which would cause false warnings.
        let Analysis { sources, text, resolved, diagnostics, .. } = analysis;
        if let Some(resolved) = resolved.as_ref().filter(|_| !lints.is_empty() && !self.has_errors)
        {
            // A fix is only known to be safe under the language's own rules.
            let has_fixes = options.policy.is_none() || agree_on(&resolved.graph, &self.own_policy);
            let mut linter = Linter::new(resolved, sources, text, lints, &options.globals);
            results = linter.run(earlier);
            if let Some(script) = script.filter(|_| lints.iter().any(|it| it.needs_back_end())) {
                jass::find_warnings(script, summaries, &mut linter);
            }
            // Skip lints that would repeat what the front end has reported at the same position.
            let lowered = diagnostics.iter().filter(|it| level::is_error_by_default(&it.rule));
            let reported: FxHashSet<u32> = lowered.map(|it| it.primary.location.start).collect();
            let warnings =
                linter.finish().filter(|it| !reported.contains(&it.primary.location.start));
            diagnostics.extend(warnings.map(|mut warning| {
                warning.fix.take_if(|_| !has_fixes);
                warning
            }));
        }
        if lints.contains(&Lint::UnknownWarning) {
            self.suppressions.report_unknown(&self.policy_name, diagnostics);
        }
        self.suppressions.apply(analysis);
        level::apply(&options.levels, &mut analysis.diagnostics);
        results
    }
}

/// Whether `other` has the rules of `graph`, for locals and for all that its program declares.
fn agree_on(graph: &ScopeGraph, other: &Policy) -> bool {
    let declared = FxHashSet::from_iter(graph.program.declarations.ids().map(|it| graph.role(it)));
    let is_unused =
        |role: &Role| !role.is_local() && role.form().is_none() && !declared.contains(role);
    let differences = graph.policy.differences(&other.0);
    differences.iter().all(|it| !it.roles.is_empty() && it.roles.iter().all(is_unused))
}
