//! The front end for cJass, and for the vJass that it extends.
//!
//! ```text
//! preprocess → syntax → assemble → the core's resolver → elaborate → lower → ir → interpret
//! ```

mod assemble;
mod elaborate;
mod interpret;
pub mod ir;
mod library;
mod limits;
mod lint_notes;
mod literal;
mod lower;
mod migration;
mod options;
mod preprocess;
mod rule;
mod runs;
mod spelling;
mod syntax;
mod to_vjass;
mod units;
mod unknown_names;
mod words;

use std::mem::take;

use purview_core::lints::Lint;
use purview_core::policy::Policy;
use purview_core::resolve::{Resolved, resolve};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::loader::{Loader, SourceFile};
use purview_core::source::span::Span;
use purview_core::source::text::decode;
use purview_frontend::analysis::Runner;
use purview_frontend::{Analysis, Conventions, FrontEnd, IncludeFolder, Mode, Request, tokens};

use self::assemble::Workspace;
use self::elaborate::Bound;
use self::elaborate::declare::Outer;
use self::interpret::rebinding::Rebinding;
use self::ir::{KeptScript, Script};
pub use self::options::Options;
use self::options::Target;
use self::preprocess::Preprocessed;
use self::rule::Vjass;

pub enum Output {
    Jass(Script),
    Vjass(KeptScript),
}

impl Output {
    /// `None` if the program has errors, or the request asked for no output.
    pub fn take(analysis: &mut Analysis) -> Option<Self> {
        analysis.output.take()?.downcast().ok().map(|output| *output)
    }
}

pub const FRONT_END: FrontEnd = FrontEnd {
    name: "cjass",
    aliases: &["vjass", "jass"],
    extensions: &["cj", "j", "cjass", "vj", "vjass", "ai"],
    analyze,
    tokens: preprocess::tokens,
    is_name: |text| tokens::is_identifier(text, ""),
    is_entry_point: |name| {
        ["main", "config", "onInit", "onDestroy"].contains(&name) || name.starts_with("InitTrig")
    },
    built_in_names: Vec::new,
    include_order: &[
        IncludeFolder::SearchPath,
        IncludeFolder::OfIncludingFile,
        IncludeFolder::OfEarlierIncludes,
        IncludeFolder::Current,
    ],
    conventions: Conventions {
        self_names: &["this", "thistype"],
        non_overriding_methods: &["create", "destroy", "onInit", "onDestroy"],
        declares_self_type: |before| {
            before.trim_end().trim_end_matches(" array").ends_with("thistype")
        },
        is_internal_name: |name| name.contains("cj"),
    },
};

fn analyze(request: Request) -> Analysis {
    let Request { main, loader, mode, defines, policy, own_policy, lints, language_options } =
        request;
    let mut options: Options = language_options.downcast_ref().cloned().unwrap_or_default();
    (options.defines, options.lints) = (defines.into(), lints.into());
    options.target = match mode {
        Mode::Check => Target::Check,
        Mode::Run => Target::Run,
        Mode::Compile if options.emits_vjass => Target::Vjass,
        Mode::Compile => Target::Jass,
    };
    let (analysis, output) = read(main, loader, &options, policy, own_policy);
    Analysis { output: output.map(|it| Box::new(it) as _), ..analysis }
}

/// There is no output if the program has errors, or the target asks for none.
fn read(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    policy: &Policy,
    own_policy: &Policy,
) -> (Analysis, Option<Output>) {
    let [policy, own_policy] = &[policy, own_policy].map(|policy| {
        let mut policy = policy.clone();
        policy.general.class_code_sees_members &= !options.no_implicit_this;
        policy
    });
    let mut sources = Sources::new(main.name, decode(main.bytes));
    let mut diagnostics = Diagnostics::default();
    let Preprocessed { mut text, api, program, mut notes } =
        preprocess::preprocess(&mut sources, loader, options, &mut diagnostics);
    let mut work = Workspace {
        options,
        policy: own_policy,
        sources: &mut sources,
        text: &mut text,
        notes: &mut notes,
        diagnostics: &mut diagnostics,
    };
    let (mut resolved, mut member_bindings, mut output) = (None, Vec::new(), None);
    let mut runner = None;
    let checked = check(&mut work, policy, api, program);
    work.notes.strays.report(work.diagnostics);
    if let Some((bound, lowered, prepared)) = checked {
        runner = prepared;
        (resolved, member_bindings) = (Some(bound), lowered.member_bindings);
        output = match options.target {
            _ if work.diagnostics.has_errors() || !policy.has_rules_of(own_policy) => None,
            Target::Check if options.lints.contains(&Lint::HandleLeak) => {
                Some(Output::Jass(lowered.script))
            }
            Target::Check | Target::Run => None,
            Target::Jass => Some(Output::Jass(lowered.script)),
            Target::Vjass => {
                let lines = syntax::parse(work.text.as_str(), program);
                let names = resolved
                    .iter()
                    .flat_map(|it| it.graph.program.spellings())
                    .map(Into::into)
                    .collect();
                Some(Output::Vjass(to_vjass::keep(&mut work, lines, names, lowered.call_types)))
            }
        };
    }
    let output = output.filter(|_| !diagnostics.has_errors());
    (
        Analysis {
            sources,
            text,
            start: program.start,
            diagnostics,
            resolved,
            member_bindings,
            runner,
            output: None,
        },
        output,
    )
}

fn check(
    work: &mut Workspace,
    policy: &Policy,
    api: Span,
    program: Span,
) -> Option<(Resolved, lower::Lowered, Option<Runner>)> {
    if work.notes.is_abandoned {
        return None;
    }
    report_foreign_code(work);
    let text = work.text.as_str();
    let start = Span { end: program.start, ..program };
    let (api, lines) = rayon::join(|| syntax::parse(text, api), || syntax::parse(text, program));
    let mut tree = assemble::assemble(work, api, lines);
    if work.notes.is_abandoned {
        return None;
    }
    let Workspace { options, policy: own_policy, .. } = *work;
    let (text, is_partial, has_api) = (&*work.text, work.notes.is_partial, !options.api.is_empty());
    let (mut program, entities) = elaborate::declare::declare(
        text,
        &mut tree,
        if has_api { Outer::Host } else { Outer::Assumed },
        policy.general.equal_names,
        options.lints.iter().any(|it| it.needs_operations()),
    );
    if !options.lints.is_empty() {
        lint_notes::complete(&mut program, work.sources, text, work.notes);
    }
    let bodies = tree.take_bodies();
    let is_external = |name: &str, access| !has_api && unknown_names::looks_external(name, access);
    let other =
        (!policy.has_rules_of(own_policy)).then(|| resolve(program.clone(), policy, &is_external));
    let resolved =
        resolve(program, if other.is_some() { own_policy } else { policy }, &is_external);
    let rebinding = other.map(|other| Rebinding::new(&resolved, other));
    let bound = Bound {
        options,
        text,
        tree: &tree,
        resolved: &resolved,
        rebinding: rebinding.as_ref(),
        entities: &entities,
        is_partial,
        keeps_vjass: false,
    };
    let mut findings = Diagnostics::default();
    let (model, ()) = rayon::join(
        || elaborate::elaborate(bound, &[], ir::UsedNames::default(), &mut findings),
        || unknown_names::report(bound, work.sources, work.diagnostics),
    );
    let is_sound = rebinding.is_none() && !work.diagnostics.has_errors() && !findings.has_errors();
    let printer = options.early_printer.filter(|_| is_sound);
    let mut lowered = lower::lower(&model, bodies, printer, &mut findings);
    // Once a name means something else, what was found about types may no longer hold.
    if rebinding.as_ref().is_none_or(|it| it.changed.is_empty()) {
        work.diagnostics.append(take(&mut findings));
    }
    // Under another policy, or with a part missing, the script is never written.
    if !work.diagnostics.has_errors() && rebinding.is_none() && !is_partial && !options.is_api {
        lower::verification::report(&model, &lowered.script, start, work.diagnostics);
    }
    let runner = (options.target == Target::Run && !work.diagnostics.has_errors()).then(|| {
        interpret::prepare(&model, take(&mut lowered.script), findings, own_policy, start)
    });
    drop(model);
    Some((rebinding.map_or(resolved, |it| it.resolved), lowered, runner))
}

fn report_foreign_code(work: &mut Workspace) {
    for foreign in work.notes.foreign.iter().filter(|_| work.options.target != Target::Vjass) {
        if foreign.is_zinc {
            work.diagnostics
                .error(Vjass::ForeignCode, foreign.marker, "purview does not compile Zinc")
                .help("`--emit vjass` passes this block on to JassHelper");
        } else if !work.options.script_only {
            let (tool, product) = foreign.external_tool();
            let message = format!("{tool} is not run, so the map lacks {product}");
            work.diagnostics
                .error(Vjass::ForeignCode, foreign.marker, message)
                .as_warning()
                .help("if the map has them already, delete this; `--emit vjass` passes it on to JassHelper");
        }
    }
}
