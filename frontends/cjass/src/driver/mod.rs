//! Runs the stages in order, from a request to an analysis.

mod options;
mod read;

use std::mem::take;

use purview_core::lints::needs_operations;
use purview_core::policy::{MemberVisibility, Policy};
use purview_core::resolve::{Resolved, resolve};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::loader::{Loader, SourceFile};
use purview_core::source::span::Span;
use purview_core::source::text::{decode, encode};
use purview_core::support::discard::discard;
use purview_frontend::analysis::Runner;
use purview_frontend::{Analysis, Request};

pub use self::options::{Options, Test};
use self::read::{Read, read};
use crate::assemble::Workspace;
use crate::assemble::api::Api;
use crate::elaborate::declare::{GlobalNames, declare};
use crate::elaborate::kept::KeptModel;
use crate::elaborate::{BoundProgram, elaborate, lint_hints, unknown_names};
use crate::interpret::rebinding;
use crate::interpret::replacements::Replacements;
use crate::inventory::Inventory;
use crate::ir::{Script, UsedNames, VjassScript};
use crate::lower::Lowered;
use crate::lower::plugins::Plugins;
use crate::memory::{Memory, Recording};
use crate::shared::config::{Config, Goal};
use crate::{assemble, interpret, lower, migration, syntax, to_vjass};

/// A compiled program, as the back end takes it.
pub enum Output {
    Jass(Script),
    Vjass(VjassScript),
}

impl Output {
    /// Returns `None` if the program has errors, or the request asked for no output.
    pub fn take(analysis: &mut Analysis) -> Option<Self> {
        analysis.output.take()?.downcast().ok().map(|output| *output)
    }

    pub fn script(&self) -> Option<&Script> {
        if let Self::Jass(script) = self { Some(script) } else { None }
    }
}

/// The result of [`analyze_edited`].
pub struct Edited {
    pub analysis: Analysis,
    /// If it is present, it has the script in place of the analysis.
    pub memory: Option<Memory>,
    /// Whether the earlier memory has turned out not to fit, so that the analysis is worthless.
    pub is_void: bool,
}

/// Checks a program, with the help of the analysis before an edit and the memory that it left.
pub fn analyze_edited(request: Request, earlier: Option<(&Analysis, Memory)>) -> Edited {
    let mut recording = Recording::new(earlier);
    let analysis = analyze_with(request, Some(&mut recording));
    Edited { analysis, memory: recording.memory, is_void: recording.is_void }
}

pub(crate) fn analyze(request: Request) -> Analysis {
    analyze_with(request, None)
}

fn analyze_with(request: Request, recording: Option<&mut Recording>) -> Analysis {
    let default = Options::default();
    let options: &Options = request.language_options.downcast_ref().unwrap_or(&default);
    let config = options.config(request.mode, request.defines, request.lints);
    let [policy, own_policy] = &[request.policy, request.own_policy].map(|policy| {
        let mut policy = policy.clone();
        if options.no_implicit_this {
            policy.general.members_visible_in = MemberVisibility::Nowhere;
        }
        policy
    });
    let has_own_rules = policy.has_same_rules(own_policy);
    let recording = recording.filter(|_| has_own_rules && config.goal == Goal::Check);
    Driver {
        config: &config,
        policy,
        own_policy,
        has_own_rules,
        takes_inventory: options.takes_inventory,
    }
    .run(request.main, request.loader, recording)
}

struct Driver<'a> {
    config: &'a Config<'a>,
    /// The policy that the caller asked for.
    policy: &'a Policy,
    /// cJass's own policy, which always decides types, storage and members.
    own_policy: &'a Policy,
    has_own_rules: bool,
    takes_inventory: bool,
}

/// The result of the stages from `syntax` to `lower`.
struct Checked {
    /// The bindings under the requested policy.
    resolved: Resolved,
    lowered: Lowered,
    vjass_types: to_vjass::TypeNames,
    runner: Option<Runner>,
}

impl Driver<'_> {
    fn run(
        &self,
        main: SourceFile,
        loader: &mut dyn Loader,
        mut recording: Option<&mut Recording>,
    ) -> Analysis {
        let (config, has_own_rules) = (self.config, self.has_own_rules);
        let mut sources = Sources::new(main.name, decode(main.bytes));
        let mut diagnostics = Diagnostics::default();
        let Read { mut text, program, mut notes, api, parser, skipped_bodies } = read(
            &mut sources,
            loader,
            (config, self.own_policy),
            &mut diagnostics,
            recording.as_deref_mut(),
        );
        let mut workspace = Workspace {
            skipped_bodies: &skipped_bodies,
            config,
            policy: self.own_policy,
            sources: &mut sources,
            text: &mut text,
            notes: &mut notes,
            diagnostics: &mut diagnostics,
        };
        let mut inventory = None;
        let checked = self.check(
            &mut workspace,
            api,
            parser,
            program,
            &mut inventory,
            recording.as_deref_mut(),
        );
        workspace.notes.strays.report(workspace.diagnostics);
        let notes = &*workspace.notes;
        let is_for_ydwe =
            notes.sightings.report(workspace.sources, notes.is_aborted, workspace.diagnostics);
        let checked = checked.filter(|_| !is_for_ydwe);
        let start = program.start;
        let Some(Checked { resolved, lowered, vjass_types, runner }) = checked else {
            let output = inventory.map(|it| Box::new(it) as _);
            return Analysis { text, start, output, ..Analysis::unresolved(sources, diagnostics) };
        };
        let output = match config.goal {
            _ if workspace.diagnostics.has_errors() || !has_own_rules => None,
            _ if recording.is_some_and(|it| it.memory.is_some()) => None,
            // The back end looks for its warnings in the lowered script.
            Goal::Check if config.lints.iter().any(|it| it.needs_back_end()) => {
                Some(Output::Jass(lowered.script))
            }
            Goal::Check | Goal::Run => None,
            Goal::Jass => Some(Output::Jass(lowered.script)),
            Goal::Vjass => {
                let lines = syntax::parse_to_lines(workspace.text.as_str(), program);
                let names = resolved.graph.program.spellings().map(Into::into).collect();
                Some(Output::Vjass(to_vjass::translate(&mut workspace, lines, names, vjass_types)))
            }
        };
        Analysis {
            output: output.filter(|_| !diagnostics.has_errors()).map(|it| Box::new(it) as _),
            sources,
            text,
            start,
            diagnostics,
            resolved: Some(resolved),
            member_bindings: lowered.member_bindings,
            runner,
        }
    }

    /// Parses, binds and lowers the preprocessed text. Returns `None` if a stage gave up, or
    /// only `inventory` is wanted.
    fn check(
        &self,
        workspace: &mut Workspace,
        api: Api,
        parser: syntax::Parser,
        program: Span,
        inventory: &mut Option<Inventory>,
        mut recording: Option<&mut Recording>,
    ) -> Option<Checked> {
        let Self { config, policy, own_policy, has_own_rules, takes_inventory } = *self;
        if workspace.notes.is_aborted {
            return None;
        }
        for block in &workspace.notes.foreign {
            block.report(config, workspace.diagnostics);
        }
        let text = workspace.text.as_str();
        let start = Span { end: program.start, ..program };
        let lines = parser.finish(text, program, workspace.skipped_bodies);
        let mut tree = assemble::assemble(workspace, api, lines);
        let is_partial = workspace.notes.is_partial;
        if workspace.notes.is_aborted
            || recording.as_mut().is_some_and(|it| !it.check_layout(&mut tree, is_partial))
        {
            return None;
        }

        let replacements = Replacements::take(workspace, &mut tree);
        let Workspace { sources, text, notes, diagnostics, .. } = workspace;
        let has_api = !config.api.is_empty();
        let (mut program, entities) = declare(
            text,
            &mut tree,
            recording.as_ref().and_then(|it| it.sections()),
            if has_api { GlobalNames::FullApi } else { GlobalNames::BuiltInApi },
            policy.general.equal_names,
            config.lints.iter().any(|it| needs_operations(*it)),
        );
        let exempt = match config.lints {
            [] => 0,
            _ => lint_hints::add_lint_hints(&mut program, sources, text, notes),
        };
        let bodies = tree.take_bodies();
        let is_external =
            |name: &str, access| !has_api && unknown_names::looks_external(name, access);
        let other = (!has_own_rules).then(|| resolve(program.clone(), policy, &is_external));
        let resolved =
            resolve(program, if other.is_some() { own_policy } else { policy }, &is_external);
        let rebinding = other.map(|other| rebinding::rebind(&resolved, other));

        let bound = BoundProgram {
            config,
            text,
            tree: &tree,
            resolved: &resolved,
            rebinding: rebinding.as_ref(),
            entities: &entities,
            is_partial: notes.is_partial,
            keeps_vjass: false,
        };
        let mut type_diagnostics = Diagnostics::default();
        let (model, ()) = rayon::join(
            || {
                let kept = recording.as_mut().and_then(|it| it.take_model(bound));
                kept.unwrap_or_else(|| {
                    elaborate(bound, &[], UsedNames::default(), &mut type_diagnostics)
                })
            },
            || unknown_names::report(bound, sources, diagnostics),
        );
        let is_model_clean = type_diagnostics.is_empty();
        if takes_inventory {
            *inventory = Some(Inventory::new(&model, sources, notes));
            return None;
        }
        let plugins = Plugins {
            observer: migration::observe,
            extension: (config.goal == Goal::Vjass).then_some(&to_vjass::TypeRecorder),
        };
        let mut kept = recording.as_mut().map(|it| it.take_bodies(&tree)).unwrap_or_default();
        let mut lowered =
            lower::lower(&model, bodies, &mut kept, start, plugins, &mut type_diagnostics);
        let recorded_types = take(&mut lowered.recorded_types);
        let vjass_types = to_vjass::type_names(&model, recorded_types, &mut type_diagnostics);
        // If the other policy binds any name differently, diagnostics about types may be wrong.
        if rebinding.as_ref().is_none_or(|it| it.changed.is_empty()) {
            diagnostics.append(take(&mut type_diagnostics));
        }
        // Under another policy, or with a part of the program missing, the script is never written.
        let is_verifiable =
            !diagnostics.has_errors() && rebinding.is_none() && !notes.is_partial && !config.is_api;
        if is_verifiable {
            lower::verification::report(&model, &mut lowered.script, diagnostics);
        }
        if let Some(recording) = &mut recording {
            recording.finish(&model, &mut lowered, kept, exempt);
            // The verifier would not look at the function that it has rejected again.
            recording.memory.take_if(|_| is_verifiable && diagnostics.has_errors());
        }
        replacements.check(&model, &lowered.script, diagnostics);
        let runner = (config.goal == Goal::Run && !diagnostics.has_errors()).then(|| {
            let script = take(&mut lowered.script);
            interpret::prepare(
                &model,
                script,
                &replacements,
                type_diagnostics,
                || self.compile_api(),
                start,
            )
        });
        let model = KeptModel::of(model);
        match recording {
            Some(recording) => recording.keep(&mut tree, is_model_clean.then_some(model)),
            None => discard(model),
        }
        discard((tree, entities));
        Some(Checked {
            resolved: rebinding.map_or(resolved, |it| it.resolved),
            lowered,
            vjass_types,
            runner,
        })
    }

    /// Compiles the API files as a program of their own, so that their functions can be run.
    /// Returns `None` if there are none, or they have errors.
    fn compile_api(&self) -> Option<Script> {
        if self.config.api.is_empty() {
            return None;
        }
        // Each file has its own encoding.
        let texts: Vec<_> = self.config.api.iter().map(|it| decode(it.bytes.clone())).collect();
        let main = SourceFile::new("", encode(texts.join("\n")));
        let config = &Config { goal: Goal::Jass, is_api: true, ..Config::default() };
        let driver = Driver { config, policy: self.own_policy, has_own_rules: true, ..*self };
        match Output::take(&mut driver.run(main, &mut Vec::new(), None))? {
            Output::Jass(script) => Some(script),
            Output::Vjass(_) => None,
        }
    }
}
