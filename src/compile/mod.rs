//! Compiling cJass.

pub(crate) mod layout;
pub(crate) mod map;
pub(crate) mod source_map;

use purview_backends::jass::{self, EmitOptions, Emitted};
use purview_cjass::Output;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Location;
use purview_core::support::discard::discard;

use crate::analysis::{analyze_to_compile, level, threads};
use crate::policy::rule;
use crate::{Emit, FunctionLayout, Language, Loader, Options, Report, SourceFile, SourceMap};

/// The result of [`compile`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Compilation {
    pub report: Report,
    /// `None` if the program has errors. Strings keep the bytes that they had in the source.
    pub script: Option<Vec<u8>>,
    /// The functions that have locals. Empty without [`Options::layouts`], and for vJass.
    pub layouts: Vec<FunctionLayout>,
    /// Present with [`Options::source_map`], if there is a script and it is JASS2.
    pub source_map: Option<SourceMap>,
}

/// Compiles a cJass program under cJass's own policy, unless it has errors.
pub fn compile(
    main: SourceFile,
    loader: &mut dyn Loader,
    options: &Options,
    emit: Emit,
) -> Compilation {
    let can_compile = options.language_of(&main) == Language::Cjass
        && options
            .policy
            .as_ref()
            .is_none_or(|it| it.0.has_same_rules(&Language::Cjass.policy().0));
    let emit_options = EmitOptions {
        flushes_all: options.auto_flush,
        is_debug: options.debug,
        inlines: options.inline,
        optimizes: options.optimize,
        keeps_unused: options.keeps_unused,
        minifies: options.minify,
        wants_origins: options.source_map,
        wants_layouts: options.layouts,
    };
    threads::run(|| {
        let mut analysis = analyze_to_compile(main, loader, options, emit);
        let output = Output::take(&mut analysis);
        if !can_compile {
            let message = "only cJass can be compiled, and only under its own policy";
            analysis.diagnostics.error(rule::COMPILE, Location::default(), message);
        }
        if !options.layouts && !options.source_map {
            // Freeing it before the script is printed lowers the peak memory.
            discard(analysis.resolved.take());
        }
        let (script, layouts, items) = match output.filter(|_| !analysis.diagnostics.has_errors()) {
            Some(Output::Jass(script)) => match jass::emit_jass(script, emit_options) {
                Ok(Emitted { text, layouts, items, kept_names }) => {
                    let mut warnings = Diagnostics::default();
                    kept_names.inspect(|it| it.report(&analysis.text, &mut warnings));
                    level::apply(&options.levels, &mut warnings);
                    let text = (!warnings.has_errors()).then_some(text);
                    analysis.diagnostics.append(warnings);
                    (text, layouts, Some(items))
                }
                Err(rejection) => {
                    rejection.report(&analysis.text, &mut analysis.diagnostics);
                    Default::default()
                }
            },
            Some(Output::Vjass(script)) => {
                (Some(jass::emit_vjass(script, emit_options)), Vec::new(), None)
            }
            None => Default::default(),
        };
        let script = script.map(purview_core::source::text::encode);
        let source_map = items.filter(|_| options.source_map).and_then(|items| {
            Some(SourceMap::new(&analysis, analysis.resolved.as_ref()?, &items, script.as_ref()?))
        });
        let layouts = (layouts.into_iter())
            .filter_map(|it| Some(FunctionLayout::new(&analysis, analysis.resolved.as_ref()?, it)))
            .collect();
        Compilation {
            report: Report::new(analysis.sources, analysis.diagnostics),
            script,
            layouts,
            source_map,
        }
    })
}
