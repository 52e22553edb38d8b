//! Hands a program to the front end of its language.

mod binary;
pub(crate) mod level;
pub(crate) mod lints;
pub(crate) mod options;
mod silence;
pub(crate) mod threads;

use purview_core::policy::Lint;
use purview_frontend::{Analysis, Mode, Request};

use self::silence::Silences;
use crate::{Emit, Loader, Options, Policy, SourceFile};

/// Reads a program without running lints, and applies the silences and levels to its warnings.
pub(crate) fn analyze(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
) -> Analysis {
    analyze_for(Emit::default(), main, loader, options, mode)
}

pub(crate) fn analyze_for(
    emit: Emit,
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
) -> Analysis {
    let language = options.language_of(&main);
    let mut analysis = read(main, loader, options, mode, emit, &[]);
    Silences::read(language, &analysis.sources).apply(&mut analysis);
    level::apply(&options.levels, &mut analysis.diagnostics);
    analysis
}

fn read(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
    emit: Emit,
    lints: &[Lint],
) -> Analysis {
    let language = options.language_of(&main);
    if let Some(refusal) = threads::refusal(&main).or_else(|| binary::refusal(&main, language)) {
        return refusal;
    }
    let (Policy(policy), Policy(own_policy)) = &(options.policy_for(language), language.policy());
    (language.front_end().analyze)(Request {
        main,
        loader: &mut binary::TextOnly(loader),
        mode,
        defines: &options.defines,
        policy,
        own_policy,
        lints,
        language_options: &options.for_cjass(mode, emit),
    })
}
