//! Passes a program to its language's front end, and applies the user's settings to the result.

mod binary;
pub(crate) mod edited;
pub(crate) mod input;
pub(crate) mod level;
pub(crate) mod lints;
pub(crate) mod options;
mod suppression;
pub(crate) mod threads;

use purview_cjass::inventory::Inventory;
use purview_core::policy::Lint;
use purview_frontend::{Analysis, Mode, Request};

use self::input::Input;
use self::suppression::Suppressions;
use crate::{Emit, Language, Loader, Options, Policy, SourceFile};

/// Reads a program without running lints, and applies suppression comments and levels.
pub(crate) fn analyze<'a>(
    input: impl Into<Input<'a>>,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
) -> Analysis {
    read_and_filter(input.into(), loader, options, mode, Emit::default())
}

/// Like [`analyze`], and keeps the output in the language `emit` for the back end.
pub(crate) fn analyze_to_compile(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    emit: Emit,
) -> Analysis {
    read_and_filter(main.into(), loader, options, Mode::Compile, emit)
}

/// Lists what a cJass program declares.
pub(crate) fn take_inventory(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
) -> Inventory {
    let (language, mode) = (Language::Cjass, Mode::Compile);
    if options.language_of(&main) != language
        || threads::error_if_unavailable(&main.name).is_some()
        || binary::error_if_binary(&main, language).is_some()
    {
        return Inventory::default();
    }
    let Policy(policy) = &language.policy();
    let all = options.for_cjass(Emit::Jass);
    Inventory::take((language.front_end().analyze)(Request {
        main,
        loader: &mut binary::TextOnly(loader),
        mode,
        defines: &options.defines,
        policy,
        own_policy: policy,
        lints: &[],
        language_options: &purview_cjass::Options { api: Vec::new(), takes_inventory: true, ..all },
    }))
}

fn read_and_filter(
    input: Input,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
    emit: Emit,
) -> Analysis {
    let language = input.language(options);
    let mut analysis = read(input, loader, options, mode, emit, &[], by_front_end);
    Suppressions::read(language, &analysis.sources).apply(&mut analysis);
    level::apply(&options.levels, &mut analysis.diagnostics);
    analysis
}

fn by_front_end(language: Language, request: Request) -> Analysis {
    (language.front_end().analyze)(request)
}

/// A file goes to `front_end`, and a tree needs none.
fn read(
    input: Input,
    loader: &mut dyn Loader,
    options: &Options,
    mode: Mode,
    emit: Emit,
    lints: &[Lint],
    front_end: impl FnOnce(Language, Request) -> Analysis,
) -> Analysis {
    if let Some(failure) = threads::error_if_unavailable(input.name()) {
        return failure;
    }
    let own_policy = &input.own_policy(options);
    let Policy(policy) = &options.policy_over(own_policy);
    let main = match input {
        Input::File(main) => main,
        Input::Tree(tree) => return tree.analyze(policy, &options.globals, mode),
    };
    let language = options.language_of(&main);
    if let Some(failure) = binary::error_if_binary(&main, language) {
        return failure;
    }
    front_end(
        language,
        Request {
            main,
            loader: &mut binary::TextOnly(loader),
            mode,
            defines: &options.defines,
            policy,
            own_policy: &own_policy.0,
            lints,
            language_options: &options.for_cjass(emit),
        },
    )
}
