//! Analyzes a cJass program after an edit, with what the analysis before it has left.

use purview_backends::jass::Summaries;
use purview_core::support::discard::discard;
use purview_frontend::{Analysis, Mode};

use super::lints::Linting;
use crate::{Emit, Loader, Options, SourceFile};

pub(crate) struct Memory {
    front_end: purview_cjass::Memory,
    summaries: Summaries,
}

impl Memory {
    pub(crate) fn reused_functions(&self) -> usize {
        let functions = self.front_end.script().functions.iter();
        functions.filter(|it| it.is_reused && it.origin.purpose.is_none()).count()
    }
}

/// Gives the result of [`super::lints::analyze`], and perhaps a memory for the next edit.
///
/// Returns `None` if `earlier` has turned out not to fit. The caller must then start over without
/// it, and with a new loader.
pub(crate) fn analyze(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    earlier: Option<(&Analysis, Memory)>,
) -> Option<(Analysis, Option<Memory>)> {
    let input = main.into();
    let mut linting = Linting::new(&input, options);
    let (earlier, summaries) =
        earlier.map(|(analysis, it)| ((analysis, it.front_end), it.summaries)).unzip();
    let (mut summaries, mut memory, mut is_void) = (summaries.unwrap_or_default(), None, false);
    let mut analysis = super::read(
        input,
        loader,
        options,
        Mode::Check,
        Emit::default(),
        &linting.lints,
        |_, request| {
            let outcome = purview_cjass::analyze_edited(request, earlier);
            (memory, is_void) = (outcome.memory, outcome.is_void);
            outcome.analysis
        },
    );
    let output = purview_cjass::Output::take(&mut analysis);
    let runs_lints = linting.suppress(&mut analysis);
    let earlier = memory.as_ref().map_or(Some(Vec::new()), |it| it.earlier_findings());
    if is_void || (runs_lints && earlier.is_none()) {
        discard((analysis, memory));
        return None;
    }
    let script =
        memory.as_ref().map(|it| it.script()).or(output.as_ref().and_then(|it| it.script()));
    let results = linting.run(&mut analysis, script, earlier.unwrap_or_default(), &mut summaries);
    if let Some(memory) = memory.as_mut().filter(|_| runs_lints) {
        memory.note_lints(results);
    }
    Some((analysis, memory.map(|front_end| Memory { front_end, summaries })))
}
