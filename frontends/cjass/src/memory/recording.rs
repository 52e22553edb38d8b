//! The steps by which the driver applies one [`Memory`], and makes the next.

use std::mem::take;

use purview_core::program::Program;
use purview_core::source::files::Sources;
use purview_core::source::span::{MappedText, Shift, Span};
use purview_core::support::discard::discard;
use purview_frontend::Analysis;
use rayon::prelude::*;

use super::function::{KeptFunction, Version};
use super::layout::{Change, Layout};
use super::{Decisions, Memory, Settings};
use crate::assemble::tree::{Storage, Tree};
use crate::elaborate::BoundProgram;
use crate::elaborate::declare::Reused;
use crate::elaborate::kept::{KeptModel, rival_names};
use crate::elaborate::model::Model;
use crate::lower::Lowered;
use crate::lower::kept::KeptBodies;
use crate::preprocess::PlainLines;
use crate::shared::config::Config;
use crate::syntax::line::BodySummary;

#[derive(Default)]
pub(crate) struct Recording<'a> {
    earlier: Option<(&'a Analysis, Memory)>,
    reuse: Option<Reuse<'a>>,
    settings: Option<Settings>,
    program: Span,
    plain: PlainLines,
    rival_names: u64,
    is_model_kept: bool,
    layout: Option<Layout>,
    /// Whether functions were taken over that should not have been, so that the result is worthless.
    pub(crate) is_void: bool,
    pub(crate) memory: Option<Memory>,
}

/// A memory that fits the new text.
struct Reuse<'a> {
    memory: Memory,
    program: &'a Program,
    shift: Shift,
    /// The function that has changed, in the new text.
    changed: Option<Span>,
}

impl<'a> Recording<'a> {
    pub(crate) fn new(earlier: Option<(&'a Analysis, Memory)>) -> Self {
        Self { earlier, ..Self::default() }
    }

    /// Takes what the preprocessor and the API's reader can use of the earlier analysis.
    pub(crate) fn take_inputs(
        &mut self,
        config: &Config,
    ) -> Option<(&'a Analysis, PlainLines, Option<Tree>)> {
        let (analysis, memory) = self.earlier.as_mut()?;
        Some((
            analysis,
            take(&mut memory.plain),
            memory.api.take().filter(|_| memory.settings.api_files == config.api.len()),
        ))
    }

    /// Looks at the preprocessor's text, and returns the bodies that the parser can skip, in order.
    pub(crate) fn compare(
        &mut self,
        (text, program): (&MappedText, Span),
        plain: PlainLines,
        sources: &Sources,
        settings: Settings,
    ) -> Vec<BodySummary> {
        let settings = self.settings.insert(settings);
        (self.program, self.plain) = (program, plain);
        let Some((analysis, mut memory)) = self.earlier.take() else { return Vec::new() };
        let old = &analysis.text.as_str()[..memory.program.end as usize];
        let change = Change::between(old, text.as_str());
        let changed = change.map(|it| memory.layout.function_around(old, it));
        let fits = memory.settings == *settings && changed != Some(None);
        let Some(resolved) = analysis.resolved.as_ref().filter(|_| fits) else {
            discard(memory);
            return Vec::new();
        };
        let shift = change.map_or_else(Shift::default, |it| it.shift);
        let changed = changed.flatten();
        memory.forget(&mut Vec::from_iter(changed));
        let old = Version { text: &analysis.text, sources: &analysis.sources };
        for function in memory.functions.values_mut() {
            function.take_if(|it| !it.detach_findings(old, Version { text, sources }, shift));
        }
        memory.reclaim_bodies();
        memory.layout.shift(shift);
        let summaries = memory.functions.values().iter().flatten().filter_map(|it| it.summary);
        let mut skipped: Vec<_> = (summaries.filter(|it| it.span.start < it.span.end))
            .map(|it| BodySummary { span: shift.apply(it.span), ..it })
            .collect();
        skipped.sort_by_key(|it| it.span.start);
        self.reuse = Some(Reuse {
            memory,
            program: &resolved.graph.program,
            shift,
            changed: changed.map(|it| shift.apply(it)),
        });
        skipped
    }

    /// Marks the functions that are taken over. Returns false if the declarations have changed
    /// after all, or part of the program is missing.
    pub(crate) fn check_layout(&mut self, tree: &mut Tree, is_partial: bool) -> bool {
        let layout = self.layout.insert(Layout::of(tree, self.program.start));
        let Some(Reuse { memory, .. }) = &self.reuse else { return true };
        self.is_void = is_partial || memory.layout != *layout;
        let functions = tree.functions.values_mut().iter_mut().zip(memory.functions.values());
        functions.for_each(|(function, kept)| function.is_reused = kept.is_some());
        !self.is_void
    }

    /// What `declare` needs for the functions that are taken over.
    pub(crate) fn sections(&self) -> Option<Reused<'a>> {
        let Reuse { memory, program, shift, .. } = self.reuse.as_ref()?;
        let sections = memory.functions.values().iter().map(|it| Some(it.as_ref()?.section));
        Some(Reused { program, shift: *shift, sections: sections.collect() })
    }

    /// The earlier model, if it still holds.
    pub(crate) fn take_model<'b>(&mut self, bound: BoundProgram<'b>) -> Option<Model<'b>> {
        self.rival_names = rival_names(&bound.resolved.graph.program);
        let Reuse { memory, changed, .. } = self.reuse.as_mut()?;
        let is_changed = |it: Span| {
            changed.is_some_and(|changed| changed.range().contains(&(it.start as usize)))
        };
        let fits = memory.decisions.rival_names == self.rival_names
            && !inner_declarations(bound.tree).any(is_changed);
        let model = memory.model.take().filter(|_| fits)?.restore(bound);
        self.is_model_kept = model.is_some();
        model
    }

    /// The lowered code of the functions that are taken over, with a place for each of the others.
    pub(crate) fn take_bodies(&mut self, tree: &Tree) -> KeptBodies {
        let Some(Reuse { memory, shift, .. }) = &mut self.reuse else {
            return tree.functions.ids().map(|_| None).collect();
        };
        let mut bodies = take(&mut memory.bodies);
        let both = memory.functions.values().par_iter().zip(tree.functions.values());
        both.zip(bodies.values_mut()).for_each(|((old, new), body)| {
            if let (Some(old), Some(body)) = (old, body) {
                body.relocate(*shift, [old.section, new.section]);
            }
        });
        bodies
    }

    /// Makes the memory, which takes the script. `exempt_names` is from the lint hints.
    pub(crate) fn finish(
        &mut self,
        model: &Model,
        lowered: &mut Lowered,
        bodies: KeptBodies,
        exempt_names: u64,
    ) {
        let (Some(settings), Some(layout)) = (self.settings.take(), self.layout.take()) else {
            return;
        };
        let moved_methods = take(&mut lowered.moved_methods);
        let decisions = Decisions { rival_names: self.rival_names, exempt_names, moved_methods };
        let (mut earlier, shift) = self.reuse.take().map(|it| (it.memory, it.shift)).unzip();
        let functions = model.tree.functions.iter().map(|(id, function)| {
            let kept = earlier.as_mut().and_then(|it| it.functions[id].take());
            KeptFunction::new(model, function, kept.zip(shift))
        });
        let functions = functions.collect();
        let dependencies = take(&mut lowered.dependencies);
        let are_generated_linted = earlier
            .as_ref()
            .is_some_and(|it| it.are_generated_linted && it.dependencies == dependencies)
            && self.is_model_kept;
        let generated =
            lowered.script.functions.iter_mut().filter(|it| it.origin.purpose.is_some());
        generated.for_each(|it| it.is_reused = are_generated_linted);
        self.is_void |= earlier.as_ref().is_some_and(|it| it.decisions != decisions);
        let is_linted = earlier.as_ref().is_some_and(|it| it.is_linted);
        let memory = self.memory.insert(Memory {
            settings,
            program: self.program,
            plain: take(&mut self.plain),
            api: None,
            model: None,
            dependencies,
            are_generated_linted,
            layout,
            decisions,
            functions,
            bodies,
            script: take(&mut lowered.script),
            is_linted,
            reuses_unlinted: earlier.is_some() && !is_linted,
        });
        memory.forget(&mut Vec::from_iter(inner_declarations(model.tree)));
    }

    /// Adds what the analysis no longer needs to the memory.
    pub(crate) fn keep(&mut self, tree: &mut Tree, model: Option<KeptModel>) {
        if let Some(memory) = &mut self.memory {
            (memory.api, memory.model) = (tree.take_api(), model);
        }
    }
}

/// The lambdas and statics. They are part of the model, and are lowered apart from their function.
fn inner_declarations(tree: &Tree) -> impl Iterator<Item = Span> {
    let lambdas = tree.lambdas.values().map(|it| tree.functions[*it].body.closer);
    let statics = tree.variables.values().iter().filter(|it| it.kind == Storage::Static);
    lambdas.chain(statics.map(|it| it.variable.name))
}
