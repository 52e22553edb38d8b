//! Gentee's values, operators and built-ins, for the core's evaluator.
//!
//! Each value carries its type, because another policy or unread source can leave an expression's
//! static type unknown.

mod arrays;
mod calls;
mod describe;
mod format;
mod forms;
mod hashes;
mod library;
mod lvalues;
mod numbers;
mod objects;
mod operators;
mod pointers;
mod string_methods;
mod strings;
mod value;

use std::rc::{Rc, Weak};

use purview_core::evaluate::{Closure, Flow, Machine, Runtime, evaluate};
use purview_core::graph::ProgramPoint;
use purview_core::program::{Access, DeclarationId, NodeId, Opcode, UseId};
use purview_frontend::analysis::Runner;
use rustc_hash::FxHashMap;

use self::value::{Contents, Object, Value};
use crate::lower::catalog::{Catalog, Instruction};
use crate::lower::types::COLLECTION;
use crate::syntax::Operator;
use crate::typing::{Overloads, TypeInfo};

type Vm<'a, 'c> = Machine<'a, Gentee<'c>>;
type Result<T = Value> = Flow<T, Value>;

struct Gentee<'c> {
    catalog: &'c Catalog,
    overloads: &'c Overloads,
    type_info: &'c TypeInfo,
    /// The position of the running function's header, which decides the visible methods and
    /// operators.
    current_header: Option<ProgramPoint>,
    /// How many keys have been read.
    keys_read: usize,
    /// The objects of the `with` blocks that are running.
    with_objects: Vec<Value>,
    /// The objects that `<result>` functions returned. Each lives until the caller returns.
    temporaries: Vec<Value>,
    /// The cached values of macros, by the node of their definition.
    macros: FxHashMap<NodeId, Value>,
    /// The objects that have held an address. They may form cycles, so they are emptied at the end.
    possible_cycles: FxHashMap<*const Object, Weak<Object>>,
    /// How deeply the creation or destruction of objects is nested.
    object_depth: usize,
}

pub(super) fn runner(catalog: Catalog, overloads: Overloads, type_info: TypeInfo) -> Runner {
    Box::new(move |resolved, settings| {
        let (
            with_objects,
            temporaries,
            macros,
            possible_cycles,
            object_depth,
            current_header,
            keys_read,
        ) = Default::default();
        let runtime = Gentee {
            catalog: &catalog,
            overloads: &overloads,
            type_info: &type_info,
            current_header,
            keys_read,
            with_objects,
            temporaries,
            macros,
            possible_cycles,
            object_depth,
        };
        evaluate(resolved, runtime, settings)
    })
}

impl Gentee<'_> {
    fn track_for_cycles(&mut self, object: &Rc<Object>) {
        if self.possible_cycles.len() == self.possible_cycles.capacity() {
            self.possible_cycles.retain(|_, it| it.strong_count() > 0);
            self.possible_cycles.reserve(self.possible_cycles.len());
        }
        self.possible_cycles.insert(Rc::as_ptr(object), Rc::downgrade(object));
    }
}

impl Drop for Gentee<'_> {
    fn drop(&mut self) {
        self.possible_cycles
            .values()
            .filter_map(Weak::upgrade)
            .for_each(|it| drop(it.contents.take()));
    }
}

impl Runtime for Gentee<'_> {
    type Value = Value;

    const UPDATE_READS_LAST: bool = true;
    const COUNT_STARTS_BEFORE_LIMIT: bool = true;

    fn nothing() -> Value {
        Value::Nothing
    }

    fn from_closure(closure: Closure<Value>) -> Value {
        Value::Function(closure)
    }

    fn describe(&self, value: &Value) -> String {
        describe::value(&self.catalog.types, value)
    }

    fn is_true(_: &mut Machine<Self>, value: &Value) -> Result<bool> {
        Ok(value.is_true())
    }

    fn zero(vm: &mut Machine<Self>, declaration: Option<DeclarationId>) -> Result {
        let full_type = declaration.and_then(|it| vm.runtime.catalog.variables.get(&it));
        Ok(full_type.map_or(Value::uint(0), |it| numbers::zero(it.ty)))
    }

    fn operate(vm: &mut Machine<Self>, code: Opcode, operands: Vec<Value>) -> Result {
        use Instruction as Is;
        let instruction = vm.runtime.catalog.instruction(code);
        match (instruction, operands.as_slice()) {
            (Is::Integer(ty, bits), _) => Ok(numbers::integer(*ty, *bits)),
            (Is::Real(ty, number), _) => Ok(numbers::real(*ty, *number)),
            (Is::Bytes(ty, bytes), _) => {
                vm.allocate(bytes.len()).map(|()| strings::new(*ty, bytes.clone()))
            }
            (Is::Type(ty), _) => Ok(Value::Type(*ty)),
            (Is::Macro(id), _) => forms::macro_value(vm, *id),
            (Is::Collection, _) => {
                vm.allocate(size_of_val(operands.as_slice()))?;
                let contents = Contents { items: operands, ..Contents::default() };
                Ok(Value::from_object(Object::new(COLLECTION, contents)))
            }
            (Is::Prefix(symbol), [operand]) => operators::prefix(vm, *symbol, operand),
            (Is::Infix(operator), [left, right]) => operators::infix(vm, *operator, left, right),
            (Is::Compound(operator), [left, right]) => {
                operators::compound(vm, *operator, left, right)
            }
            (Is::Step(operator), [operand]) => operators::step(vm, *operator, operand),
            (Is::Bind, [bound]) => Ok(Value::Binding(Box::new(bound.clone()))),
            (Is::SizeOf, [operand]) => library::size_of_type(vm, operand),
            (Is::Dimensions, [dimensions @ .., object]) => {
                objects::set_dimensions(vm, object, dimensions).map(|()| Value::Nothing)
            }
            (Is::Method(id, name), _) => match calls::bound_method(vm, *id, name, &operands)? {
                Some(result) => Ok(result),
                None => calls::built_in_method(vm, name, &operands),
            },
            (Is::Conversion(name), _) => calls::method(vm, name, &operands),
            (Is::ImplicitReceiver { id, with_depth, this }, _) => {
                forms::implicit_receiver(vm, *id, *with_depth, *this)
            }
            _ if instruction.is_lvalue() => lvalues::read(vm, instruction, &operands),
            _ => vm.error("this has the wrong number of operands"),
        }
    }

    fn call(vm: &mut Machine<Self>, callee: Value, arguments: Vec<Value>) -> Result {
        calls::function(vm, &callee, &arguments, None)
    }

    fn external(vm: &mut Machine<Self>, id: UseId) -> Result {
        let name = vm.used_name(id);
        let is_function = vm.resolved.declaration(id).is_some();
        match (vm.graph.program.uses[id].access, vm.runtime.catalog.types.find(name)) {
            (Access::Read, Some(ty)) => Ok(Value::Type(ty)),
            (access, _) if access == Access::Call || is_function => Ok(Value::BuiltIn(id)),
            _ => vm.unsupported(format_args!("`{name}`, whose declaration was not read")),
        }
    }

    fn start(vm: &mut Machine<Self>) -> Result<()> {
        let (catalog, declarations) = (vm.runtime.catalog, &vm.graph.program.declarations);
        for &function in catalog.entries.iter().chain(&catalog.main) {
            vm.at = declarations[function].span;
            if catalog.function(function).is_some_and(|it| !it.parameters.is_empty()) {
                return vm.error("a function that starts the program cannot have parameters");
            }
            calls::invoke(vm, function, &[], None)?;
        }
        for &global in catalog.globals.iter().rev() {
            vm.at = declarations[global].span;
            if catalog.variables.get(&global).is_some_and(|it| !it.ty.is_number()) {
                let object = vm.read(vm.graph.original(global))?;
                objects::destroy(vm, &object)?;
            }
        }
        Ok(())
    }

    fn form(vm: &mut Machine<Self>, code: Opcode, children: &[NodeId]) -> Result {
        forms::run(vm, vm.runtime.catalog.instruction(code), children)
    }

    fn assign_and_read(
        vm: &mut Machine<Self>,
        code: Opcode,
        operands: &[Value],
        value: Value,
    ) -> Result {
        lvalues::write(vm, vm.runtime.catalog.instruction(code), operands, value)
    }

    fn create(vm: &mut Machine<Self>, declaration: DeclarationId) -> Result<Option<Value>> {
        let full_type = vm.runtime.catalog.variables.get(&declaration);
        let Some(full_type) = full_type.filter(|it| !it.ty.is_number()) else { return Ok(None) };
        let at = std::mem::replace(&mut vm.at, vm.graph.program.declarations[declaration].span);
        let object = objects::create(vm, *full_type)?;
        vm.at = at;
        Ok(Some(object))
    }

    fn store(
        vm: &mut Machine<Self>,
        declaration: Option<DeclarationId>,
        old: Option<Value>,
        new: Value,
    ) -> Result {
        lvalues::store(vm, declaration, old, new)
    }

    fn destroy(vm: &mut Machine<Self>, declaration: DeclarationId, value: Value) -> Result<()> {
        // A `uint` does not own the object that it aliases.
        match vm.runtime.catalog.variables.get(&declaration) {
            Some(full_type) if !full_type.ty.is_number() => objects::destroy(vm, &value),
            _ => Ok(()),
        }
    }

    fn matches(vm: &mut Machine<Self>, subject: &Value, case: &Value) -> Result<bool> {
        Ok(operators::infix(vm, Operator::Equal, subject, case)?.is_true())
    }

    fn next(
        vm: &mut Machine<Self>,
        sources: &mut Vec<Value>,
        iteration: usize,
        _: usize,
    ) -> Result<Option<Vec<Value>>> {
        Ok(forms::next_item(vm, sources, iteration)?.map(|item| match item {
            // A type inside a binding would mean `as TYPE`.
            Value::Type(_) => vec![item],
            _ => vec![Value::Binding(Box::new(item))],
        }))
    }

    fn value_after_iteration(_: &mut Machine<Self>, sources: &[Value]) -> Result {
        Ok(Value::Binding(Box::new(sources.last().cloned().unwrap_or(Value::uint(0)))))
    }
}
