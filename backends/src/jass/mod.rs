//! Compiles cJass's IR to JASS2, in which all locals are declared at the top of their function.
//!
//! After [`hoist`], [`optimize`] and [`minify`], each function separately goes through [`slots`],
//! [`flush`] and [`print`]. With `-O`, [`merge`] runs after [`slots`].
//!
//! A script does not fit in the processor's cache, and each walk over all of it is slow. So a
//! function is verified, and by default also gets its calls inlined, just before it is printed.

mod client_local;
mod compact;
mod default_values;
mod flush;
mod frame;
mod handle_flow;
mod hoist;
mod layout;
mod liveness;
mod merge;
mod minify;
mod optimize;
pub mod origins;
mod print;
mod slots;
mod text_names;
mod warnings;

use ecow::{EcoString, eco_format};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use purview_cjass::ir::verify::{Verifier, Violation};
use purview_cjass::ir::{
    Function, Global, LocalId, Piece, Purpose, Rejection, Script, UsedNames, VjassScript,
};
use purview_core::support::affinity;
use purview_core::support::discard::discard;
use purview_core::support::ids::Id;
use rayon::prelude::*;

use self::frame::Frame;
pub use self::layout::{Flush, Layout, SlotLayout};
use self::minify::ShortNames;
use self::origins::{Item, Origins};
use self::print::Printer;
pub use self::text_names::Opening;
pub use self::warnings::{Summaries, find_warnings};

const RETURN_GLOBAL_PREFIX: &str = "cjretgn_";

#[derive(Clone, Copy, Debug)]
pub struct EmitOptions {
    /// Whether the program's locals are flushed when a function ends. Temporaries always are.
    pub flushes_all: bool,
    /// A debug build keeps the code as it was written, so `-O` then only shares slots.
    pub is_debug: bool,
    /// Whether calls may be inlined. It has no effect on vJass output.
    pub inlines: bool,
    /// `-O`. It has no effect on vJass output.
    pub optimizes: bool,
    /// Whether `-O` keeps the functions and globals that nothing uses.
    pub keeps_unused: bool,
    /// Whether names and white space are shortened. It has no effect on vJass output.
    pub minifies: bool,
    pub wants_layouts: bool,
    pub wants_origins: bool,
}

pub struct Emitted {
    pub text: String,
    pub layouts: Vec<Layout>,
    /// What the text declares, in order, if origins are wanted.
    pub items: Vec<Item>,
    /// Why minifying has kept the names of all globals and functions, if it has.
    pub kept_names: Option<Opening>,
}

/// The settings for compiling one function.
#[derive(Clone, Copy)]
struct Settings<'a> {
    names: &'a UsedNames,
    options: EmitOptions,
    is_vjass: bool,
    /// The function's client-local variables. It is present only if the function is to be
    /// optimized.
    client_local: Option<&'a FixedBitSet>,
    short_names: Option<&'a ShortNames>,
    origins: Option<&'a Origins>,
}

impl<'a> Settings<'a> {
    fn new(names: &'a UsedNames, options: EmitOptions, is_vjass: bool) -> Self {
        Self { names, options, is_vjass, client_local: None, short_names: None, origins: None }
    }
}

#[derive(Default)]
struct Compiled {
    text: String,
    /// The type of the global that holds the result while the locals are flushed, if there is one.
    return_global_type: Option<EcoString>,
    layout: Option<Box<Layout>>,
    item: Option<Box<Item>>,
    violations: Vec<Violation>,
}

/// An error is a bug in the compiler, or a name that the API lacks.
pub fn emit_jass(mut script: Script, options: EmitOptions) -> Result<Emitted, Rejection> {
    script.functions.par_iter_mut().for_each(hoist::hoist);
    let origins = options.wants_origins.then(|| Origins::note(&mut script));
    let mut inliner = optimize::optimize(&mut script, options);
    if let Some(inliner) = inliner.take_if(|_| options.minifies || options.optimizes) {
        script.functions.par_iter_mut().enumerate().for_each(|(at, it)| inliner.finish(at, it));
    }
    let short_names = options.minifies.then(|| minify::minify(&mut script));
    let (verifier, mut violations) = Verifier::new(&script);
    let settings = Settings {
        short_names: short_names.as_ref(),
        origins: origins.as_ref(),
        ..Settings::new(&script.names, options, false)
    };
    let client_local = if options.optimizes { client_local::find(&script) } else { Vec::new() };
    let mut functions: Vec<_> = script.functions.iter().map(|_| Compiled::default()).collect();
    let jobs = script.functions.iter_mut().zip(&mut functions).enumerate();
    affinity::for_each(jobs.map(|job| (job.1.0.affinity, job)), |(index, (function, compiled))| {
        let mut function = std::mem::take(function);
        inliner.iter().for_each(|it| it.finish(index, &mut function));
        compiled.violations = verifier.function(index, &function);
        if compiled.violations.is_empty() {
            let settings = Settings { client_local: client_local.get(index), ..settings };
            *compiled = compile(function, None, 0, settings);
        }
    });
    functions.iter_mut().for_each(|it| violations.append(&mut it.violations));
    Rejection::of(violations, &script.names).map_or(Ok(()), Err)?;
    script.globals.extend(return_globals(&functions, settings));

    let mut printer = Printer::new(0);
    for (name, parent) in &script.types {
        printer.line(&format!("type {name} extends {parent}"));
    }
    printer.globals(script.globals.iter());
    for native in &script.natives {
        printer.line(&print::header(native, "native"));
    }
    let mut text = printer.finish();
    text.reserve(functions.iter().map(|it| it.text.len() + 1).sum());
    let mut layouts = Vec::new();
    let mut items = if options.wants_origins { origins::head(&script) } else { Vec::new() };
    for function in &mut functions {
        text.push('\n');
        text.push_str(&function.text);
        layouts.extend(function.layout.take().map(|it| *it));
        items.extend(function.item.take().map(|it| *it));
    }
    if options.minifies {
        text = compact::compact(&text);
    }
    if options.wants_origins {
        origins::number_lines(&mut items, &text);
        let long_names = short_names.as_ref().map(ShortNames::long_names).unwrap_or_default();
        items.iter_mut().for_each(|it| it.long_name = long_names.get(&it.name).copied().cloned());
    }
    discard((script, verifier, inliner, functions));
    Ok(Emitted { text, layouts, items, kept_names: short_names.and_then(|it| it.opening) })
}

pub fn emit_vjass(script: VjassScript, options: EmitOptions) -> String {
    let settings = Settings::new(&script.names, options, true);
    let compile = |(depth, piece)| {
        let mut printer = Printer::new(depth);
        match piece {
            Piece::Function { header, mut function, footer } => {
                hoist::hoist(&mut function);
                return compile(function, Some((header, footer)), depth, settings);
            }
            Piece::Line(line) => printer.verbatim_line(&line),
            Piece::Statement(statement) => printer.statement(&statement),
            Piece::Global(global) => printer.global(&global),
        }
        Compiled { text: printer.finish(), ..Compiled::default() }
    };
    let pieces: Vec<Compiled> = script.pieces.into_par_iter().map(compile).collect();
    let mut printer = Printer::new(0);
    printer.globals(return_globals(&pieces, settings).iter());
    pieces.into_iter().fold(printer.finish(), |text, piece| text + &piece.text)
}

/// `header_and_footer`, if present, replaces JASS2's `function` and `endfunction` lines.
fn compile(
    mut function: Function,
    header_and_footer: Option<(String, &str)>,
    depth: usize,
    settings: Settings,
) -> Compiled {
    let body = std::mem::take(&mut function.body);
    let mut frame = Frame::new(&function, settings.names);
    let is_client_local =
        |it: LocalId| settings.client_local.is_some_and(|all| all.contains(it.index()));
    let merges = settings.client_local.is_some()
        && !function.is_unchecked
        && function.locals.len() <= merge::MAX_LOCALS;
    let needs_own_slot = |it| merges || is_client_local(it);
    let mut body = slots::assign(&mut frame, &function, body, &needs_own_slot);
    if merges {
        merge::merge(&mut frame, &function, &mut body, is_client_local);
    }
    let (return_global_type, flushes) = flush::flush(&mut frame, &function, &mut body, settings);
    if !settings.is_vjass && !function.is_unchecked {
        default_values::add_default_values(&mut frame, &body);
    }
    if let Some(names) = settings.short_names {
        names.finish(&mut frame, &mut function, &mut body);
    }
    let (header, footer) =
        header_and_footer.unwrap_or_else(|| (print::header(&function, "function"), "endfunction"));
    let mut printer = Printer::new(depth);
    if !function.annotation.is_empty() {
        printer.line(&format!("//# {}", function.annotation));
    }
    printer.function(&header, &frame, &body, footer);
    // By default the function that a trigger's entry repeats has a layout of its own.
    let is_repeated =
        function.origin.purpose == Some(Purpose::Trigger) && !settings.options.optimizes;
    let layout = (settings.options.wants_layouts && !is_repeated)
        .then(|| layout::describe(&function, &frame, flushes).map(Box::new));
    let item = settings.origins.map(|it| Box::new(it.function(&function, &frame, &body)));
    let (text, layout) = (printer.finish(), layout.flatten());
    Compiled { text, return_global_type, layout, item, violations: Vec::new() }
}

/// The name of the global that holds a returned handle while the function's locals are flushed.
fn return_global_name(type_name: &str, names: &UsedNames) -> EcoString {
    let mut name = eco_format!("{RETURN_GLOBAL_PREFIX}{type_name}");
    while names.contains(&name) {
        name.push('x');
    }
    name
}

fn return_globals(functions: &[Compiled], settings: Settings) -> Vec<Global> {
    let types: IndexSet<&EcoString> =
        functions.iter().filter_map(|it| it.return_global_type.as_ref()).collect();
    let global = |type_name: &EcoString| {
        let name = return_global_name(type_name, settings.names);
        let name = settings.short_names.iter().fold(name, |name, it| it.global(name));
        Global::scalar(name, type_name.clone(), None).with_origin(Purpose::Result.of_program())
    };
    types.into_iter().map(global).collect()
}
