//! Compiles cJass's IR to JASS2, in which all locals are declared at the top of their function.
//!
//! After [`hoist`] and [`optimize`], each function separately goes through [`slots`], [`flush`] and
//! [`print`]. With `-O`, [`merge`] runs after [`slots`].

mod client_local;
mod default_values;
mod flush;
mod frame;
mod handle_flow;
mod hoist;
mod layout;
mod leak;
mod liveness;
mod merge;
mod optimize;
mod print;
mod slots;
mod text_names;

use ecow::{EcoString, eco_format};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use purview_cjass::ir::verify::{Violation, verify};
use purview_cjass::ir::{Function, Global, LocalId, Piece, Script, UsedNames, VjassScript};
use purview_core::support::ids::Id;
use rayon::prelude::*;

use self::frame::Frame;
pub use self::layout::{Flush, Layout, SlotLayout};
pub use self::leak::find_leaks;
use self::print::Printer;

#[derive(Clone, Copy, Debug)]
pub struct EmitOptions {
    /// Whether the program's locals are flushed when a function ends. Temporaries always are.
    pub flushes_all: bool,
    /// Whether calls may be inlined. It has no effect on vJass output.
    pub inlines: bool,
    /// `-O`. It has no effect on vJass output.
    pub optimizes: bool,
    /// Whether `-O` keeps the functions and globals that nothing uses.
    pub keeps_unused: bool,
    pub wants_layouts: bool,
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
}

struct Compiled {
    text: String,
    /// The type of the global that holds the result while the locals are flushed, if there is one.
    return_global_type: Option<EcoString>,
    layout: Option<Box<Layout>>,
}

/// An error is a bug in the optimizer.
pub fn emit_jass(
    mut script: Script,
    options: EmitOptions,
) -> Result<(String, Vec<Layout>), Violation> {
    script.functions.par_iter_mut().for_each(hoist::hoist);
    if optimize::optimize(&mut script, options) {
        verify(&script).into_iter().next().map_or(Ok(()), Err)?;
    }
    let settings = Settings { names: &script.names, options, is_vjass: false, client_local: None };
    let client_local = if options.optimizes { client_local::find(&script) } else { Vec::new() };
    let compile = |(index, function)| {
        compile(function, None, 0, Settings { client_local: client_local.get(index), ..settings })
    };
    let functions: Vec<Compiled> =
        script.functions.into_par_iter().enumerate().map(compile).collect();

    let mut printer = Printer::new(0);
    for (name, parent) in &script.types {
        printer.line(&format!("type {name} extends {parent}"));
    }
    printer.globals(script.globals.iter().chain(&return_globals(&functions, settings)));
    for native in &script.natives {
        printer.line(&print::header(native, "native"));
    }
    let mut text = printer.finish();
    text.reserve(functions.iter().map(|it| it.text.len() + 1).sum());
    let mut layouts = Vec::new();
    for function in functions {
        text.push('\n');
        text.push_str(&function.text);
        layouts.extend(function.layout.map(|it| *it));
    }
    Ok((text, layouts))
}

pub fn emit_vjass(script: VjassScript, options: EmitOptions) -> String {
    let settings = Settings { names: &script.names, options, is_vjass: true, client_local: None };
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
        Compiled { text: printer.finish(), return_global_type: None, layout: None }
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
    let (header, footer) =
        header_and_footer.unwrap_or_else(|| (print::header(&function, "function"), "endfunction"));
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
    let mut printer = Printer::new(depth);
    if !function.annotation.is_empty() {
        printer.line(&format!("//# {}", function.annotation));
    }
    printer.function(&header, &frame, &body, footer);
    let layout = (settings.options.wants_layouts)
        .then(|| layout::describe(&function, &frame, flushes).map(Box::new));
    Compiled { text: printer.finish(), return_global_type, layout: layout.flatten() }
}

/// The name of the global that holds a returned handle while the function's locals are flushed.
fn return_global_name(type_name: &str, names: &UsedNames) -> EcoString {
    let mut name = eco_format!("cjretgn_{type_name}");
    while names.contains(&name) {
        name.push('x');
    }
    name
}

fn return_globals(functions: &[Compiled], settings: Settings) -> Vec<Global> {
    let types: IndexSet<&EcoString> =
        functions.iter().filter_map(|it| it.return_global_type.as_ref()).collect();
    types
        .into_iter()
        .map(|it| Global::scalar(return_global_name(it, settings.names), it.clone(), None))
        .collect()
}
