//! Lowers the elaborated program to the IR, and checks its types on the way.

mod accessors;
mod allocators;
mod arrangement;
pub(crate) mod body;
mod built_in_methods;
mod call_order;
pub(crate) mod callbacks;
mod calls;
mod function_values;
mod game;
mod generated_names;
mod global_arrays;
mod globals;
pub(crate) mod helpers;
mod hooks;
mod inc_dec;
pub(crate) mod kept;
mod load_time;
mod locals;
mod lookup;
pub(crate) mod loops;
mod lvalues;
mod members;
pub(crate) mod operand;
pub(crate) mod plugins;
mod rebound;
mod returns;
mod side_effects;
mod startup;
mod statements;
mod statics;
mod triggers;
mod unchecked;
mod unset_reads;
mod values;
pub(crate) mod verification;

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use ecow::EcoString;
use indexmap::{IndexMap, IndexSet};
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::Span;
use purview_core::support::affinity;
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::body::{BodyLowerer, SideOutput};
use self::helpers::{CallMode, Dependency, Helper, TriggerRoute};
use self::hooks::Hooks;
use self::kept::KeptBodies;
use self::plugins::{Plugins, RecordedType};
use self::side_effects::SideEffects;
use super::assemble::tree::{self, ClassId, FunctionKind, Owner};
use super::elaborate::model::Model;
use super::elaborate::types::Type;
use super::ir::{Function, Global, Origin, Purpose, Script, Statement};
use super::syntax::ast::{FunctionId, VariableId};
use super::syntax::line::ClassKind;

/// The state that the lowering of all functions shares.
pub(crate) struct Context<'a> {
    pub(crate) model: &'a Model<'a>,
    hooks: Hooks,
    boolexpr: Type,
    plugins: Plugins<'a>,
    /// Whether each global is assigned only when the map starts. It is final before any function is
    /// lowered.
    is_deferred: IdVec<VariableId, AtomicBool>,
    /// Built on demand, since few programs use generated names.
    generated_entities: OnceLock<FxHashMap<EcoString, generated_names::GeneratedEntity>>,
}

/// Collects the parts of the script, and generates the helpers that they depend on.
struct ScriptLowerer<'a> {
    context: &'a Context<'a>,
    output: SideOutput,
    generated_dependencies: IndexSet<Dependency, FxBuildHasher>,
    /// The three groups of globals are in output order, so that an initial value can use the
    /// earlier ones.
    constants: Vec<Global>,
    storage: Vec<Global>,
    variables: Vec<Global>,
    /// The globals that carry arguments and results through triggers, with their types.
    shared: IndexMap<EcoString, EcoString, FxBuildHasher>,
    /// Assignments to globals that have to wait for the map's start.
    deferred: Vec<Statement>,
    free_lists: FxHashSet<ClassId>,
    /// The getters and setters of split arrays. They call nothing, and so come first.
    accessors: Vec<Function>,
    /// The other generated functions that go above all of the program's own.
    top: Vec<Function>,
    /// Methods that are called from above their declaration and call nothing else in the script.
    /// They move to the top.
    moved: FxHashSet<FunctionId>,
    /// Generated functions that go right below one of the program's.
    below: FxHashMap<FunctionId, Function>,
}

pub(crate) struct Lowered {
    pub(crate) script: Script,
    pub(crate) member_bindings: Vec<Binding>,
    pub(crate) recorded_types: Vec<RecordedType>,
    /// The methods that have moved to the top, in order.
    pub(crate) moved_methods: Vec<FunctionId>,
    /// What the generated functions were made for.
    pub(crate) dependencies: Vec<Dependency>,
}

type Bodies = IdVec<FunctionId, Option<LoweredBody>>;

struct LoweredBody {
    function: Function,
    /// Whether the function calls any other function of the script.
    calls_script: bool,
    needs_helpers: bool,
    side_effects: SideEffects,
}

/// `start` is the start of the program's text. `kept` is empty, or has a place for each function.
pub(crate) fn lower(
    model: &Model,
    source_bodies: tree::Bodies,
    kept: &mut KeptBodies,
    start: Span,
    plugins: Plugins,
    diagnostics: &mut Diagnostics,
) -> Lowered {
    let mut output = SideOutput::default();
    let mut context = Context::new(model, plugins);
    context.hooks = hooks::collect(&context, &mut output);
    let mut lowering = ScriptLowerer {
        context: &context,
        output,
        generated_dependencies: IndexSet::default(),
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
    let (functions, (game, names)) = rayon::join(
        || lowering.globals_and_functions(source_bodies, kept),
        || (game::game(model), model.names.to_set()),
    );
    let ScriptLowerer {
        output,
        constants,
        storage,
        variables,
        shared,
        moved,
        generated_dependencies,
        ..
    } = lowering;
    diagnostics.append(output.diagnostics);
    let shared = shared.into_iter().map(|(name, type_name)| {
        Global::scalar(name, type_name, None).with_origin(Purpose::Shared.of_program())
    });
    let declared_types = model.tree.handle_types.iter().filter(|it| !it.is_api);
    let first_function = model.tree.functions.values().iter().find(|it| !it.is_api);
    let script = Script {
        types: declared_types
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
        game: game.into(),
        names,
        start: first_function.map_or(start, |it| it.signature.name),
    };
    let mut moved_methods = Vec::from_iter(moved);
    moved_methods.sort_unstable();
    let (member_bindings, recorded_types) = (output.bindings, output.recorded_types);
    Lowered {
        script,
        member_bindings,
        recorded_types,
        moved_methods,
        dependencies: Vec::from_iter(generated_dependencies),
    }
}

impl<'a> Context<'a> {
    pub(crate) fn new(model: &'a Model<'a>, plugins: Plugins<'a>) -> Self {
        Self {
            model,
            hooks: Hooks::default(),
            boolexpr: model.handles.named("boolexpr"),
            plugins,
            is_deferred: model.variables.ids().map(|_| AtomicBool::new(false)).collect(),
            generated_entities: OnceLock::new(),
        }
    }
}

fn has_body(function: &tree::Function) -> bool {
    !function.is_provided_by_game() && !matches!(function.kind, FunctionKind::Abstract)
}

fn natives(context: &Context) -> Vec<Function> {
    let model = context.model;
    let native = |(id, source): (FunctionId, &tree::Function)| {
        let info = &model.functions[id];
        let mut function =
            Function::new(info.name.clone(), model.jass_result(info.prototype.returns));
        function.origin = Origin::written(source.signature.name);
        function.is_constant = source.signature.modifiers.is_constant;
        for (parameter, ty) in source.signature.parameters.iter().zip(&info.prototype.parameters) {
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

impl ScriptLowerer<'_> {
    fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.output.diagnostics.error(rule, self.context.model.text.locate(span), message)
    }

    /// Returns the functions in output order.
    fn globals_and_functions(
        &mut self,
        source_bodies: tree::Bodies,
        kept: &mut KeptBodies,
    ) -> Vec<Function> {
        self.globals();
        let mut bodies = self.bodies(source_bodies, kept);
        self.report_targets_with_side_effects(&bodies);
        self.helpers(&mut bodies);
        self.check_unused_defaults();
        let functions = self.arrange(bodies);
        self.report_missing_instances();
        functions
    }

    fn bodies(&mut self, source_bodies: tree::Bodies, kept: &mut KeptBodies) -> Bodies {
        let (context, functions) = (self.context, self.context.model.tree.functions.values());
        let mut bodies: Vec<Option<LoweredBody>> = functions.iter().map(|_| None).collect();
        let mut outputs: Vec<Option<Box<SideOutput>>> = functions.iter().map(|_| None).collect();
        let kept = kept.values_mut().iter_mut().map(Some).chain(std::iter::repeat_with(|| None));
        let slots = bodies.iter_mut().zip(&mut outputs).zip(kept);
        let jobs = (functions.iter().zip(source_bodies.into_iter().enumerate().zip(slots)))
            .filter(|(function, _)| has_body(function));
        affinity::for_each(
            jobs.map(|(it, job)| (it.affinity, job)),
            |((index, statements), (slots, kept))| {
                let id = FunctionId::from_index(index);
                let (function, mut output) = match kept {
                    Some(kept) => kept::reuse_or_lower(context, id, &statements, kept),
                    None => BodyLowerer::lower(context, id, &statements),
                };
                let side_effects = std::mem::take(&mut output.side_effects);
                let (calls_script, needs_helpers) =
                    (output.calls_script, !output.dependencies.is_empty());
                *slots.0 =
                    Some(LoweredBody { function, calls_script, needs_helpers, side_effects });
                *slots.1 = (!output.is_empty()).then(|| Box::new(output));
            },
        );
        outputs.into_iter().flatten().for_each(|it| self.output.append(*it));
        bodies.into()
    }

    /// Generates the helpers that the code depends on, transitively.
    fn helpers(&mut self, bodies: &mut Bodies) {
        let model = self.context.model;
        while !self.output.dependencies.is_empty() {
            for dependency in std::mem::take(&mut self.output.dependencies) {
                let helper = match dependency {
                    _ if !self.generated_dependencies.insert(dependency) => continue,
                    Dependency::Helper(helper) => helper,
                    Dependency::FreeList(class) => {
                        self.free_list(class);
                        continue;
                    }
                    Dependency::Pointer(_) | Dependency::Table(_) => continue,
                };
                let function = match helper {
                    Helper::Allocate(class) => self.allocator(class),
                    Helper::Deallocate(class) => self.deallocator(class, None),
                    Helper::DeallocateBelow(class, destructor) => {
                        let function = self.deallocator(class, Some(destructor));
                        self.below.insert(destructor, function.with_origin(self.origin_of(helper)));
                        continue;
                    }
                    Helper::CreateById(interface) => self.creator_by_id(interface),
                    Helper::Caller(TriggerRoute::Function(id), CallMode::Evaluate)
                        if model.tree.functions[id].is_member()
                            && let Some(leaf) = bodies[id].take_if(|it| !it.calls_script) =>
                    {
                        self.moved.insert(id);
                        self.top.push(leaf.function);
                        continue;
                    }
                    Helper::Caller(route, mode) => self.caller(route, mode),
                    Helper::Hooked(id) => self.hooked(id),
                    Helper::CopyUnit => {
                        let (target, function) = loops::unit_copier(model);
                        self.storage.push(target.with_origin(self.origin_of(helper)));
                        function
                    }
                };
                self.top.push(function.with_origin(self.origin_of(helper)));
            }
        }
    }

    fn origin_of(&self, helper: Helper) -> Origin {
        let model = self.context.model;
        let name_of = |class: ClassId| model.tree.classes[class].header.name;
        match helper {
            Helper::Allocate(class) | Helper::CreateById(class) => {
                Purpose::Allocator.of(name_of(class))
            }
            Helper::Deallocate(class) | Helper::DeallocateBelow(class, _) => {
                Purpose::Deallocator.of(name_of(class))
            }
            Helper::Caller(route, _) => Purpose::Caller.of(model.route_name(route)),
            Helper::Hooked(id) => {
                let first = self.context.hooks.get(&id).and_then(|it| it.first());
                Purpose::Hook.of(model.tree.functions[*first.unwrap_or(&id)].signature.name)
            }
            Helper::CopyUnit => Purpose::GroupCopy.of_program(),
        }
    }

    /// Default values are lowered only where they are used, but unused ones must be checked too.
    fn check_unused_defaults(&mut self) {
        let model = self.context.model;
        let is_generated =
            |helper| self.generated_dependencies.contains(&Dependency::Helper(helper));
        let fields = model.tree.variables.iter().filter(|(_, it)| it.kind == tree::Storage::Field);
        let fields = fields
            .filter(|(_, it)| {
                it.owner.class.is_some_and(|class| {
                    !is_generated(Helper::Allocate(class))
                        && !matches!(model.class_kind(class), ClassKind::ArrayStruct)
                })
            })
            .filter_map(|(id, it)| {
                Some((it.owner, it.variable.value.as_ref()?, model.variables[id].ty))
            });
        let methods = model.tree.functions.iter().filter(|(id, _)| {
            !is_generated(Helper::Caller(TriggerRoute::Dispatch(*id), CallMode::Evaluate))
        });
        let methods = methods.filter_map(|(id, it)| {
            Some((
                it.owner,
                it.signature.default.as_ref()?.as_ref()?,
                model.functions[id].prototype.returns,
            ))
        });
        let unused: Vec<(Owner, _, Type)> = fields.chain(methods).collect();
        for (owner, value, ty) in unused {
            let mut body = BodyLowerer::outside_function(self.context, owner, Function::default());
            let this = body.add_local(
                "this",
                owner.class.map_or(Type::Unknown, Type::Class),
                super::ir::LocalKind::Parameter,
            );
            body.this_for_field_defaults = Some(this);
            body.value_as(value, ty);
            self.output.append(SideOutput { dependencies: Vec::new(), ..body.output });
        }
    }
}
