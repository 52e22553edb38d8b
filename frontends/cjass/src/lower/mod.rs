//! Lowers the elaborated program to plain functions and arrays, and checks its types on the way.

mod accessors;
mod allocators;
mod arrangement;
pub(crate) mod body;
mod built_in_methods;
pub(crate) mod callbacks;
mod calls;
mod cells;
mod function_values;
mod generated_names;
mod globals;
pub(crate) mod helper;
mod hooks;
mod load_time;
mod locals;
mod lookup;
pub(crate) mod loops;
mod members;
pub(crate) mod operand;
mod order;
mod places;
pub(crate) mod plugins;
mod rebound;
mod returns;
mod startup;
mod statements;
mod statics;
mod steps;
mod triggers;
mod unchecked;
mod unset;
mod values;
pub(crate) mod verification;

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use ecow::EcoString;
use indexmap::{IndexMap, IndexSet};
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::Span;
use purview_core::support::ids::{Id, IdVec};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::body::{Body, Output};
use self::helper::{Helper, Mode, Need, Route};
use self::hooks::Hooks;
use self::plugins::{Plugins, RecordedType};
use super::assemble::tree;
use super::assemble::tree::{ClassId, FunctionKind, Owner};
use super::elaborate::model::Model;
use super::elaborate::types::Type;
use super::ir::verify::Summary;
use super::ir::{EarlyPrinter, Function, Global, Script, Statement};
use super::syntax::ast::{FunctionId, VariableId};
use super::syntax::line::ClassKind;

/// Functions differ in size, so no thread takes more than this many at a time.
const LONGEST_BATCH: usize = 32;

/// What the lowering of every function shares.
pub(crate) struct Context<'a> {
    pub(crate) model: &'a Model<'a>,
    hooks: Hooks,
    boolexpr: Type,
    plugins: Plugins<'a>,
    /// The globals that get their values when the map starts. It is settled before any function.
    is_deferred: IdVec<VariableId, AtomicBool>,
    /// Made only for a program that writes generated names.
    by_output_name: OnceLock<FxHashMap<EcoString, generated_names::Meaning>>,
}

/// The parts of the script that are generated.
struct Lowering<'a> {
    context: &'a Context<'a>,
    output: Output,
    met: IndexSet<Need, FxBuildHasher>,
    /// Globals, in the order of the output: first what an initial value may use.
    constants: Vec<Global>,
    storage: Vec<Global>,
    variables: Vec<Global>,
    /// The globals that carry arguments and results through triggers, with their types.
    shared: IndexMap<EcoString, EcoString, FxBuildHasher>,
    /// Assignments to globals that have to wait for the map's start.
    deferred: Vec<Statement>,
    free_lists: FxHashSet<ClassId>,
    /// The functions that reach into split arrays. They call nothing, and so come first.
    accessors: Vec<Function>,
    /// The other functions above all of the program's own.
    top: Vec<Function>,
    /// Methods that are called from above and call nothing of the script, so they go to the top.
    moved: FxHashSet<FunctionId>,
    /// Generated functions that go right below one of the program's.
    below: FxHashMap<FunctionId, Function>,
}

pub(crate) struct Lowered {
    pub(crate) script: Script,
    pub(crate) member_bindings: Vec<Binding>,
    pub(crate) recorded_types: Vec<RecordedType>,
}

type Bodies = IdVec<FunctionId, Option<LoweredBody>>;

struct LoweredBody {
    function: Function,
    /// Whether it calls any other function of the script.
    calls_script: bool,
    needs_helpers: bool,
}

pub(crate) fn lower(
    model: &Model,
    written: tree::Bodies,
    plugins: Plugins,
    diagnostics: &mut Diagnostics,
) -> Lowered {
    let mut output = Output::default();
    let mut context = Context::new(model, plugins);
    context.hooks = hooks::collect(&context, &mut output);
    let mut lowering = Lowering {
        context: &context,
        output,
        met: IndexSet::default(),
        constants: Vec::new(),
        storage: Vec::new(),
        variables: Vec::new(),
        shared: IndexMap::default(),
        deferred: Vec::new(),
        free_lists: FxHashSet::default(),
        accessors: Vec::new(),
        top: Vec::new(),
        moved: FxHashSet::default(),
        below: FxHashMap::default(),
    };
    lowering.globals();
    let mut bodies = lowering.bodies(written);
    lowering.helpers(&mut bodies);
    lowering.check_unused_defaults();
    let functions = lowering.arrange(bodies);
    lowering.report_missing_instances();
    let Lowering { output, constants, storage, variables, shared, .. } = lowering;
    diagnostics.append(output.diagnostics);
    let shared = shared.into_iter().map(|(name, type_name)| Global::scalar(name, type_name, None));
    let own_types = model.tree.handle_types.iter().filter(|it| !it.is_api);
    let script = Script {
        types: own_types
            .map(|it| (model.text[it.name].into(), model.text[it.parent.span].into()))
            .collect(),
        globals: constants
            .into_iter()
            .chain(storage)
            .chain(variables)
            .chain(output.statics)
            .chain(shared)
            .collect(),
        natives: natives(&context),
        functions,
        names: model.names.taken.clone(),
    };
    Lowered { script, member_bindings: output.bindings, recorded_types: output.recorded_types }
}

impl<'a> Context<'a> {
    pub(crate) fn new(model: &'a Model<'a>, plugins: Plugins<'a>) -> Self {
        Self {
            model,
            hooks: Hooks::default(),
            boolexpr: model.handles.named("boolexpr"),
            plugins,
            is_deferred: model.variables.ids().map(|_| AtomicBool::new(false)).collect(),
            by_output_name: OnceLock::new(),
        }
    }
}

fn has_body(function: &tree::Function) -> bool {
    !function.is_provided_by_game() && !matches!(function.kind, FunctionKind::Abstract)
}

fn print(model: &Model, function: Function, printer: EarlyPrinter) -> Function {
    let summary = Some(Box::new(Summary::of(&function)));
    let shell = Function { summary, ..Function::new(function.name.clone(), None) };
    let printed = printer(function, &model.names.taken, model.config.auto_flush);
    Function { printed: Some(Box::new(printed)), ..shell }
}

fn natives(context: &Context) -> Vec<Function> {
    let model = context.model;
    let native = |(id, source): (FunctionId, &tree::Function)| {
        let facts = &model.functions[id];
        let mut function =
            Function::new(facts.name.clone(), model.jass_result(facts.prototype.returns));
        function.is_constant = source.signature.modifiers.is_constant;
        for (parameter, ty) in source.signature.parameters.iter().zip(&facts.prototype.parameters) {
            function.add_local(
                model.names.local(&model.text[parameter.name]),
                model.jass_type(*ty),
                super::ir::LocalKind::Parameter,
            );
        }
        function
    };
    model
        .tree
        .functions
        .iter()
        .filter(|(_, it)| matches!(it.kind, FunctionKind::Native) && !it.is_api)
        .map(native)
        .collect()
}

impl Lowering<'_> {
    fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.output.diagnostics.error(rule, self.context.model.text.locate(span), message)
    }

    fn bodies(&mut self, written: tree::Bodies) -> Bodies {
        let printer = self.context.plugins.early_printer;
        let (context, functions) = (self.context, self.context.model.tree.functions.values());
        let lower = |(index, statements): (usize, Vec<_>)| {
            let id = FunctionId::from_index(index);
            let (function, output) =
                has_body(&functions[index]).then(|| Body::lower(context, id, &statements))?;
            drop(statements);
            match printer.filter(|_| arrangement::leaves_alone(context.model, id, &output)) {
                Some(printer) => Some((print(context.model, function, printer), output)),
                None => Some((function, output)),
            }
        };
        let lowered: Vec<_> =
            written.into_par_iter().enumerate().with_max_len(LONGEST_BATCH).map(lower).collect();
        let mut keep = |(function, output): (Function, Output)| {
            let (calls_script, needs_helpers) = (output.calls_script, !output.needs.is_empty());
            self.output.append(output);
            LoweredBody { function, calls_script, needs_helpers }
        };
        lowered.into_iter().map(|it| it.map(&mut keep)).collect()
    }

    /// Generates what the code needs, and then what that needs.
    fn helpers(&mut self, bodies: &mut Bodies) {
        let model = self.context.model;
        while !self.output.needs.is_empty() {
            for need in std::mem::take(&mut self.output.needs) {
                let helper = match need {
                    _ if !self.met.insert(need) => continue,
                    Need::Helper(helper) => helper,
                    Need::FreeList(class) => {
                        self.free_list(class);
                        continue;
                    }
                    Need::Pointer(_) | Need::Table(_) => continue,
                };
                let function = match helper {
                    Helper::Allocate(class) => self.allocator(class),
                    Helper::Deallocate(class) => self.deallocator(class, None),
                    Helper::DeallocateBelow(class, destructor) => {
                        let function = self.deallocator(class, Some(destructor));
                        self.below.insert(destructor, function);
                        continue;
                    }
                    Helper::CreateById(interface) => self.creator_by_id(interface),
                    Helper::Caller(Route::Function(id), Mode::Evaluate)
                        if model.tree.functions[id].is_member()
                            && let Some(leaf) = bodies[id].take_if(|it| !it.calls_script) =>
                    {
                        self.moved.insert(id);
                        leaf.function
                    }
                    Helper::Caller(route, mode) => self.caller(route, mode),
                    Helper::Hooked(id) => self.hooked(id),
                    Helper::CopyUnit => {
                        let (target, function) = loops::unit_copier(model);
                        self.storage.push(target);
                        function
                    }
                };
                self.top.push(function);
            }
        }
    }

    /// Default values are lowered where they are needed. The others have to be checked too.
    fn check_unused_defaults(&mut self) {
        let model = self.context.model;
        let is_met = |helper| self.met.contains(&Need::Helper(helper));
        let fields = model.tree.variables.iter().filter(|(_, it)| it.kind == tree::Storage::Field);
        let fields = fields
            .filter(|(_, it)| {
                it.owner.class.is_some_and(|class| {
                    !is_met(Helper::Allocate(class))
                        && !matches!(model.class_kind(class), ClassKind::ArrayStruct)
                })
            })
            .filter_map(|(id, it)| {
                Some((it.owner, it.variable.value.as_ref()?, model.variables[id].ty))
            });
        let methods = model
            .tree
            .functions
            .iter()
            .filter(|(id, _)| !is_met(Helper::Caller(Route::Dispatch(*id), Mode::Evaluate)));
        let methods = methods.filter_map(|(id, it)| {
            Some((
                it.owner,
                it.signature.default.as_ref()?.as_ref()?,
                model.functions[id].prototype.returns,
            ))
        });
        let unused: Vec<(Owner, _, Type)> = fields.chain(methods).collect();
        for (owner, value, ty) in unused {
            let mut body = Body::at_top(self.context, owner, Function::default());
            let this = body.add_local(
                "this",
                owner.class.map_or(Type::Unknown, Type::Class),
                super::ir::LocalKind::Parameter,
            );
            body.this_of_defaults = Some(this);
            body.value_as(value, ty);
            self.output.append(Output { needs: Vec::new(), ..body.output });
        }
    }
}
