//! Implements `--emit vjass`, which keeps the program's libraries, structs and modules, and removes
//! the cJass from them.
//!
//! Lines are written out in their original order. Only functions are assembled and lowered, each on
//! its own, so that `static if`, modules and Zinc are left to JassHelper.

mod functions;
mod lines;
mod lowerer;
mod passthrough;
mod recorded_types;

use std::collections::BTreeMap;

use ecow::EcoString;
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;

use self::lowerer::Lowerer;
use self::passthrough::Passthrough;
pub(crate) use self::recorded_types::{TypeNames, TypeRecorder, type_names};
use super::assemble::tree::{Item, Storage};
use super::assemble::{Assembler, Workspace, does_zinc_go_first};
use super::elaborate::declare::{GlobalNames, declare};
use super::elaborate::model::Model;
use super::elaborate::{BoundProgram, elaborate};
use super::ir::{Expr, Piece, Statement, UsedNames, VjassScript};
use super::lower::callbacks;
use super::syntax::ast::{FunctionId, VariableId};
use super::syntax::line::{BlockForm, Construct, Line, LineKind};

/// The name of the generated library with the helpers that lowered code needs.
const SUPPORT_LIBRARY: &str = "cjSupport";

enum Entry {
    Line(Line),
    /// A function's header line, and its lambdas followed by the function itself.
    Function(Line, Vec<FunctionId>),
    /// The lambdas of a line outside any function.
    Lambdas(Vec<FunctionId>),
}

struct LibraryHeader {
    /// Its index in the writer's pieces.
    piece: usize,
    has_requirements: bool,
    /// Whether all its requirements are optional.
    may_be_first: bool,
}

struct Writer<'a> {
    model: &'a Model<'a>,
    sources: &'a Sources,
    lowerer: Lowerer<'a>,
    pieces: Vec<(usize, Piece)>,
    /// The open constructs, innermost last.
    open: Vec<Construct>,
    libraries: Vec<LibraryHeader>,
    /// Assignments to globals of the open block whose values name a function, which an initial
    /// value cannot do.
    deferred: Vec<Statement>,
    /// The static arrays that have not been written yet, by the start of their names.
    static_arrays: BTreeMap<u32, VariableId>,
    diagnostics: &'a mut Diagnostics,
}

/// `names` has every name that the program uses.
pub(crate) fn translate(
    work: &mut Workspace,
    lines: Vec<Line>,
    names: UsedNames,
    type_names: TypeNames,
) -> VjassScript {
    // The whole program has been checked already, so these stages can only repeat its diagnostics.
    let mut ignored = Diagnostics::default();
    let does_zinc_go_first = does_zinc_go_first(work, &lines);
    let mut quiet = Workspace {
        diagnostics: &mut ignored,
        sources: work.sources,
        text: work.text,
        notes: work.notes,
        ..*work
    };
    let mut assembler = Assembler::for_vjass_output(&mut quiet);
    let entries = entries(&mut assembler, lines);
    let mut tree = assembler.tree;
    tree.items.retain(|item| matches!(item, Item::Function(_)));
    let (program, entities) = declare(
        work.text,
        &mut tree,
        None,
        GlobalNames::Undeclared,
        work.policy.general.equal_names,
        false,
    );
    let resolved = resolve(program, work.policy, &|_, _| true);
    let bound = BoundProgram {
        config: work.config,
        text: work.text,
        tree: &tree,
        resolved: &resolved,
        rebinding: None,
        entities: &entities,
        is_partial: true,
        keeps_vjass: true,
    };
    let model = elaborate(bound, &["thistype", "group", "trigger"], names, &mut ignored);

    let static_arrays = (tree.variables.iter())
        .filter(|(_, it)| it.kind == Storage::Static && it.variable.is_array)
        .map(|(id, it)| (it.variable.name.start, id));
    let passthrough = Passthrough { type_names };
    let mut writer = Writer {
        model: &model,
        sources: work.sources,
        lowerer: Lowerer::new(&model, &passthrough),
        pieces: Vec::new(),
        open: Vec::new(),
        libraries: Vec::new(),
        deferred: Vec::new(),
        static_arrays: static_arrays.collect(),
        diagnostics: work.diagnostics,
    };
    for entry in &entries {
        match entry {
            Entry::Line(line) => writer.line(line),
            Entry::Function(header, functions) => writer.functions(Some(header), functions),
            Entry::Lambdas(functions) => writer.functions(None, functions),
        }
    }
    writer.support_library(does_zinc_go_first);
    for zinc in &work.notes.zinc_to_pass_on {
        let zinc = zinc.replace("\r\n", "\n");
        writer.text(format!("//! zinc\n{}\n//! endzinc", zinc.trim_start_matches('\n').trim_end()));
    }
    for foreign in &work.notes.foreign {
        writer.text(foreign.text.replace("\r\n", "\n"));
    }
    VjassScript { pieces: writer.pieces, names: model.names.to_set() }
}

fn entries(assembler: &mut Assembler, lines: Vec<Line>) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut lines = lines.into_iter();
    let mut is_in_interface = false;
    while let Some(mut line) = lines.as_slice().first().cloned() {
        is_in_interface = (is_in_interface || line.kind.opens() == Some(Construct::Interface))
            && !line.ends(Construct::Interface);
        match function_length(lines.as_slice()).filter(|_| !is_in_interface) {
            Some(length) => {
                let (globals, function_lines) = lift_globals(lines.by_ref().take(length));
                entries.extend(globals.into_iter().map(Entry::Line));
                entries.push(Entry::Function(line, assembler.assemble_function(function_lines)));
            }
            None => {
                lines.next();
                entries.push(Entry::Lambdas(assembler.assemble_lambdas(&mut line)));
                entries.push(Entry::Line(line));
            }
        }
    }
    entries
}

/// Returns the number of lines of the function that starts `lines`, unless a block crosses its
/// boundary.
fn function_length(lines: &[Line]) -> Option<usize> {
    use Construct::{Braced, Function, Inject, Method};
    let is_function = |construct| matches!(construct, Braced | Function | Inject | Method);
    let mut open =
        vec![lines.first()?.kind.opens().filter(|it| {
            is_function(*it) && (*it != Braced || lines[0].form == BlockForm::Braces)
        })?];
    for (index, line) in lines.iter().enumerate().skip(1) {
        match (&line.kind, line.kind.opens()) {
            (_, Some(construct)) if is_function(construct) => return None,
            _ if line.error.is_some() => return None,
            (_, Some(construct)) => open.push(construct),
            (LineKind::Else | LineKind::ElseIf(_), _) if open.last() != Some(&Construct::If) => {
                return None;
            }
            (LineKind::End(construct, _), _) if open.pop() != Some(*construct) => return None,
            _ if open.is_empty() => return Some(index + 1),
            _ => {}
        }
    }
    None
}

/// Separates the lines of `globals` blocks from the other lines of a function.
fn lift_globals(lines: impl Iterator<Item = Line>) -> (Vec<Line>, Vec<Line>) {
    let mut is_inside = false;
    lines.partition(|line| {
        let belongs = is_inside || matches!(line.kind, LineKind::Globals);
        is_inside = belongs && !line.ends(Construct::Globals);
        belongs
    })
}

impl Writer<'_> {
    fn push(&mut self, piece: Piece) {
        self.pieces.push((self.open.len(), piece));
    }

    fn text(&mut self, text: impl Into<EcoString>) {
        self.push(Piece::Line(Expr::Global(text.into())));
    }

    fn is_in_struct(&self) -> bool {
        self.open
            .iter()
            .any(|it| matches!(it, Construct::Struct | Construct::Interface | Construct::Module))
    }

    /// Adds what callbacks and loops over groups need, in a library that all others require.
    /// Those in Zinc do not, so even an empty one makes them go first.
    fn support_library(&mut self, does_zinc_go_first: bool) {
        let (copier, registration) =
            (self.lowerer.unit_copier(), callbacks::registration(self.model));
        if copier.is_none() && registration.is_none() {
            self.libraries.retain(|it| does_zinc_go_first && it.may_be_first);
            if self.libraries.is_empty() {
                return;
            }
        }
        let name = self.model.names.unused(SUPPORT_LIBRARY.into());
        for &LibraryHeader { piece, has_requirements, .. } in &self.libraries {
            if let Piece::Line(Expr::Global(header)) = &mut self.pieces[piece].1 {
                header.push_str(&format!(
                    "{} {name}",
                    if has_requirements { "," } else { " requires" }
                ));
            }
        }
        self.text(format!(
            "library {name}{}",
            if registration.is_some() { " initializer Start" } else { "" }
        ));
        self.open.push(Construct::Library);
        if let Some((target, function)) = copier {
            self.globals(vec![target]);
            self.plain_function(function);
        }
        if let Some(registration) = &registration {
            self.text("private function Start takes nothing returns nothing");
            self.text(format!("    call ExecuteFunc(\"{}\")", registration.name));
            self.text("endfunction");
        }
        self.open.pop();
        self.text("endlibrary");
        registration.into_iter().for_each(|it| self.plain_function(it));
    }
}
