//! Gentee's values, operators and built-ins, for the core's evaluator.
//!
//! Each value carries its type, since another policy or unread text can leave that of an expression open.

mod arrays;
mod calls;
mod catalog;
mod describe;
mod format;
mod forms;
mod hashes;
mod library;
mod numbers;
mod objects;
mod operators;
mod places;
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

pub(super) use self::catalog::{Catalog, Function, FunctionKind, Instruction};
pub(super) use self::operators::Operator;
use self::value::{Contents, Object, Value};
use crate::types::COLLECTION;
use crate::typing::{Findings, Overloads};

type Vm<'a, 'c> = Machine<'a, Gentee<'c>>;
type Result<T = Value> = Flow<T, Value>;

struct Gentee<'c> {
    catalog: &'c Catalog,
    overloads: &'c Overloads,
    findings: &'c Findings,
    /// The header of the running function, which decides the methods and operators that it sees.
    place: Option<ProgramPoint>,
    /// How many keys have been read.
    keys: usize,
    /// The objects of the `with` blocks that are running.
    withs: Vec<Value>,
    /// The objects that `<result>` functions gave. Each lasts until the caller returns.
    temporaries: Vec<Value>,
    /// The values of macros, by their definitions.
    macros: FxHashMap<NodeId, Value>,
    /// The objects that have held an address. They are emptied at the end, as they may form cycles.
    linked: FxHashMap<*const Object, Weak<Object>>,
    /// How many objects are being made or destroyed inside one another.
    object_depth: usize,
}

pub(super) fn runner(catalog: Catalog, overloads: Overloads, findings: Findings) -> Runner {
    Box::new(move |resolved, settings| {
        let (withs, temporaries, macros, linked, object_depth, place, keys) = Default::default();
        let runtime = Gentee {
            catalog: &catalog,
            overloads: &overloads,
            findings: &findings,
            place,
            keys,
            withs,
            temporaries,
            macros,
            linked,
            object_depth,
        };
        evaluate(resolved, runtime, settings)
    })
}

impl Gentee<'_> {
    fn note_link(&mut self, object: &Rc<Object>) {
        if self.linked.len() == self.linked.capacity() {
            self.linked.retain(|_, it| it.strong_count() > 0);
            self.linked.reserve(self.linked.len());
        }
        self.linked.insert(Rc::as_ptr(object), Rc::downgrade(object));
    }
}

impl Drop for Gentee<'_> {
    fn drop(&mut self) {
        self.linked.values().filter_map(Weak::upgrade).for_each(|it| drop(it.contents.take()));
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
        let shape = declaration.and_then(|it| vm.runtime.catalog.variables.get(&it));
        Ok(shape.map_or(Value::uint(0), |it| numbers::zero(it.kind)))
    }

    fn operate(vm: &mut Machine<Self>, code: Opcode, operands: Vec<Value>) -> Result {
        use Instruction as Is;
        let instruction = vm.runtime.catalog.instruction(code);
        match (instruction, operands.as_slice()) {
            (Is::Integer(kind, bits), _) => Ok(numbers::integer(*kind, *bits)),
            (Is::Real(kind, number), _) => Ok(numbers::real(*kind, *number)),
            (Is::Bytes(kind, bytes), _) => {
                vm.allocate(bytes.len()).map(|()| strings::new(*kind, bytes.clone()))
            }
            (Is::Type(kind), _) => Ok(Value::Type(*kind)),
            (Is::Macro(id), _) => forms::macro_value(vm, *id),
            (Is::Collection, _) => {
                vm.allocate(size_of_val(operands.as_slice()))?;
                let contents = Contents { items: operands, ..Contents::default() };
                Ok(Value::of(Object::new(COLLECTION, contents)))
            }
            (Is::Prefix(sign), [operand]) => operators::prefix(vm, *sign, operand),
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
            (Is::Method(id, name), _) => match calls::bound(vm, *id, name, &operands)? {
                Some(result) => Ok(result),
                None => calls::built_in_method(vm, name, &operands),
            },
            (Is::Conversion(name), _) => calls::method(vm, name, &operands),
            (Is::Subject { id, withs, this }, _) => forms::subject(vm, *id, *withs, *this),
            _ if instruction.is_place() => places::read(vm, instruction, &operands),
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
            (Access::Read, Some(kind)) => Ok(Value::Type(kind)),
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
            if catalog.variables.get(&global).is_some_and(|it| !it.kind.is_number()) {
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
        places::write(vm, vm.runtime.catalog.instruction(code), operands, value)
    }

    fn create(vm: &mut Machine<Self>, declaration: DeclarationId) -> Result<Option<Value>> {
        let shape = vm.runtime.catalog.variables.get(&declaration);
        let Some(shape) = shape.filter(|it| !it.kind.is_number()) else { return Ok(None) };
        let at = std::mem::replace(&mut vm.at, vm.graph.program.declarations[declaration].span);
        let object = objects::make(vm, *shape)?;
        vm.at = at;
        Ok(Some(object))
    }

    fn store(
        vm: &mut Machine<Self>,
        declaration: Option<DeclarationId>,
        old: Option<Value>,
        new: Value,
    ) -> Result {
        places::store(vm, declaration, old, new)
    }

    fn destroy(vm: &mut Machine<Self>, declaration: DeclarationId, value: Value) -> Result<()> {
        // A `uint` does not own the object that it stands for.
        match vm.runtime.catalog.variables.get(&declaration) {
            Some(shape) if !shape.kind.is_number() => objects::destroy(vm, &value),
            _ => Ok(()),
        }
    }

    fn matches(vm: &mut Machine<Self>, subject: &Value, case: &Value) -> Result<bool> {
        Ok(operators::infix(vm, Operator::Equal, subject, case)?.is_true())
    }

    fn next(
        vm: &mut Machine<Self>,
        sources: &mut Vec<Value>,
        pass: usize,
        _: usize,
    ) -> Result<Option<Vec<Value>>> {
        Ok(forms::next_item(vm, sources, pass)?.map(|item| match item {
            // Bound, it would stand for `as TYPE`.
            Value::Type(_) => vec![item],
            _ => vec![Value::Binding(Box::new(item))],
        }))
    }

    fn value_after_iteration(_: &mut Machine<Self>, sources: &[Value]) -> Result {
        Ok(Value::Binding(Box::new(sources.last().cloned().unwrap_or(Value::uint(0)))))
    }
}
