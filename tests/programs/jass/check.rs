//! Checks names and types, so that code which a case never runs is checked too.

use std::collections::HashMap;

use super::api;
use super::syntax::{
    Call, Expression, Function, Program, Signature, Statement, StatementKind, Variable,
};

const PRIMITIVES: [&str; 6] = ["integer", "real", "boolean", "string", "code", "handle"];
const MAX_ARGUMENTS: usize = 31;

type Checked<T = ()> = Result<T, String>;

pub fn check(program: &Program) -> Checked {
    let mut checker = Checker { parents: api::types().collect(), ..Checker::default() };
    for (name, parameters, returns) in api::functions() {
        checker.functions.insert(name, Callee { parameters, returns, script: None });
    }
    checker.program(program).map_err(|reason| format!("line {}: {reason}", checker.line))
}

#[derive(Default)]
struct Checker<'a> {
    parents: HashMap<&'a str, &'a str>,
    globals: HashMap<&'a str, &'a Variable>,
    functions: HashMap<&'a str, Callee<'a>>,
    locals: HashMap<&'a str, &'a Variable>,
    in_constant_function: bool,
    loop_depth: usize,
    line: usize,
}

struct Callee<'a> {
    parameters: Vec<&'a str>,
    returns: &'a str,
    /// Absent for a native.
    script: Option<&'a Signature>,
}

fn require(condition: bool, reason: impl FnOnce() -> String) -> Checked {
    if condition { Ok(()) } else { Err(reason()) }
}

fn is_number(type_name: &str) -> bool {
    matches!(type_name, "integer" | "real")
}

fn always_returns(block: &[Statement]) -> bool {
    block.iter().any(|statement| match &statement.kind {
        StatementKind::Return(_) => true,
        StatementKind::Loop(body) => always_returns(body),
        StatementKind::If { arms, otherwise } => {
            always_returns(otherwise) && arms.iter().all(|(_, arm)| always_returns(arm))
        }
        StatementKind::Set { .. } | StatementKind::Call(_) | StatementKind::ExitWhen(_) => false,
    })
}

impl<'a> Checker<'a> {
    fn program(&mut self, program: &'a Program) -> Checked {
        for (name, parent) in &program.types {
            self.unused_name(name)?;
            require(self.extends(parent, "handle"), || format!("`{parent}` is not a handle type"))?;
            self.parents.insert(name, parent);
        }
        for global in &program.globals {
            self.variable(global)?;
            self.unused_name(&global.name)?;
            self.globals.insert(&global.name, global);
        }
        for native in &program.natives {
            let callee = self.callee(native)?;
            self.functions.insert(&native.name, callee);
        }
        program.functions.iter().try_for_each(|function| self.function(function))
    }

    fn function(&mut self, function: &'a Function) -> Checked {
        let signature = &function.signature;
        let callee = Callee { script: Some(signature), ..self.callee(signature)? };
        self.in_constant_function = signature.is_constant;
        self.locals.clear();
        for local in signature.parameters.iter().chain(&function.locals) {
            let earlier = self.locals.insert(&local.name, local);
            self.variable(local)?;
            require(earlier.is_none(), || format!("`{}` is declared twice", local.name))?;
        }
        // Declared only now, because a function may not call itself in a local's initial value.
        self.functions.insert(&signature.name, callee);
        self.block(&function.body, &signature.returns)?;
        require(signature.returns == "nothing" || always_returns(&function.body), || {
            format!("`{}` lacks a return", signature.name)
        })
    }

    fn callee(&mut self, signature: &'a Signature) -> Checked<Callee<'a>> {
        self.line = signature.line;
        self.unused_name(&signature.name)?;
        let parameters: Vec<&str> = signature.parameters.iter().map(|p| &*p.type_name).collect();
        let returns = &*signature.returns;
        require(returns == "nothing" || self.is_type(returns), || format!("no type `{returns}`"))?;
        Ok(Callee { parameters, returns, script: None })
    }

    fn variable(&mut self, variable: &'a Variable) -> Checked {
        let Variable { name, type_name, .. } = variable;
        self.line = variable.line;
        require(self.is_type(type_name), || format!("no type `{type_name}`"))?;
        require(!PRIMITIVES.contains(&&**name), || format!("`{name}` is a type"))?;
        require(!variable.is_array || type_name != "code", || "an array of code".into())?;
        match &variable.initial {
            Some(initial) => self.converts(initial, type_name),
            None => {
                require(!variable.is_constant, || format!("the constant `{name}` has no value"))
            }
        }
    }

    fn block(&mut self, block: &'a [Statement], returns: &str) -> Checked {
        for statement in block {
            self.line = statement.line;
            match &statement.kind {
                StatementKind::Set { name, index, value } => {
                    let is_local = self.locals.contains_key(&**name);
                    let is_mutable_global =
                        self.globals.get(&**name).is_some_and(|global| !global.is_constant);
                    self.converts(value, self.variable_type(name, index.as_ref())?)?;
                    require(is_local || (is_mutable_global && !self.in_constant_function), || {
                        format!("`{name}` cannot be assigned here")
                    })?;
                }
                StatementKind::Call(call) => drop(self.call(call)?),
                StatementKind::If { arms, otherwise } => {
                    for (condition, arm) in arms {
                        self.converts(condition, "boolean")?;
                        self.block(arm, returns)?;
                    }
                    self.block(otherwise, returns)?;
                }
                StatementKind::Loop(body) => {
                    self.loop_depth += 1;
                    self.block(body, returns)?;
                    self.loop_depth -= 1;
                }
                StatementKind::ExitWhen(condition) => {
                    require(self.loop_depth > 0, || "`exitwhen` outside a loop".into())?;
                    self.converts(condition, "boolean")?;
                }
                StatementKind::Return(value) => self.returned(value.as_ref(), returns)?,
            }
        }
        Ok(())
    }

    /// `return` does not convert: the game would take the bits of an integer as a real.
    fn returned(&self, value: Option<&'a Expression>, returns: &str) -> Checked {
        let found = value.map_or(Ok("nothing"), |value| self.type_of(value))?;
        let fits = self.extends(found, returns)
            || (found == "null" && returns != "code" && self.is_nullable(returns));
        require(fits, || format!("{found} is returned as {returns}"))
    }

    fn converts(&self, value: &'a Expression, wanted: &str) -> Checked {
        let found = self.type_of(value)?;
        let fits = self.extends(found, wanted)
            || (found == "integer" && wanted == "real")
            || (found == "null" && self.is_nullable(wanted));
        require(fits, || format!("{found} is used as {wanted}"))
    }

    fn type_of(&self, expression: &'a Expression) -> Checked<&'a str> {
        Ok(match expression {
            Expression::Null => "null",
            Expression::Boolean(_) => "boolean",
            Expression::Integer(_) => "integer",
            Expression::Real(_) => "real",
            Expression::Text(_) => "string",
            Expression::Code(name) => {
                let target = self.functions.get(&**name).and_then(|callee| callee.script);
                require(target.is_some_and(|target| target.parameters.is_empty()), || {
                    format!("`{name}` is not a function above that takes nothing")
                })?;
                "code"
            }
            Expression::Read { name, index } => self.variable_type(name, index.as_deref())?,
            Expression::Call(call) => match self.call(call)? {
                "nothing" => return Err(format!("`{}` returns no value", call.name)),
                returns => returns,
            },
            Expression::Unary("not", operand) => {
                self.converts(operand, "boolean")?;
                "boolean"
            }
            Expression::Unary(_, operand) => {
                self.converts(operand, "real")?;
                self.type_of(operand)?
            }
            Expression::Binary(left, operator, right) => {
                let (left, right) = (self.type_of(left)?, self.type_of(right)?);
                let result = self.operation(left, operator, right);
                result.ok_or_else(|| format!("there is no {left} {operator} {right}"))?
            }
        })
    }

    fn operation(&self, left: &str, operator: &str, right: &str) -> Option<&'static str> {
        let numbers = is_number(left) && is_number(right);
        match (left, operator, right) {
            ("boolean", "and" | "or", "boolean") => Some("boolean"),
            ("string", "+", "string") => Some("string"),
            ("integer", "+" | "-" | "*" | "/" | "%", "integer") => Some("integer"),
            (_, "+" | "-" | "*" | "/", _) => numbers.then_some("real"),
            (_, "<" | "<=" | ">" | ">=", _) => numbers.then_some("boolean"),
            ("null", "==" | "!=", _) | (_, "==" | "!=", "null") => Some("boolean"),
            (_, "==" | "!=", _) => {
                let handles = self.extends(left, "handle") && self.extends(right, "handle");
                (numbers || handles || left == right).then_some("boolean")
            }
            _ => None,
        }
    }

    fn variable_type(&self, name: &str, index: Option<&'a Expression>) -> Checked<&'a str> {
        let declared = self.locals.get(name).or(self.globals.get(name));
        let (type_name, is_array) = match declared {
            Some(variable) => (&*variable.type_name, variable.is_array),
            None => (api_constant_type(name).ok_or(format!("no variable `{name}` above"))?, false),
        };
        require(is_array == index.is_some(), || format!("`{name}` is indexed wrongly"))?;
        index.map_or(Ok(()), |index| self.converts(index, "integer"))?;
        Ok(type_name)
    }

    fn call(&self, Call { name, arguments }: &'a Call) -> Checked<&'a str> {
        let callee = self.functions.get(&**name).ok_or(format!("no function `{name}` above"))?;
        let has_effects = callee.script.is_some_and(|script| !script.is_constant);
        require(!(has_effects && self.in_constant_function), || {
            format!("a constant function calls `{name}`")
        })?;
        let count = callee.parameters.len();
        require(arguments.len() == count, || format!("`{name}` takes {count} arguments"))?;
        require(count <= MAX_ARGUMENTS, || "too many arguments".into())?;
        for (argument, parameter) in arguments.iter().zip(&callee.parameters) {
            self.converts(argument, parameter)?;
        }
        Ok(callee.returns)
    }

    /// Types, globals and functions share one name space.
    fn unused_name(&self, name: &str) -> Checked {
        let taken = self.is_type(name)
            || self.globals.contains_key(name)
            || self.functions.contains_key(name)
            || api_constant_type(name).is_some();
        require(!taken, || format!("`{name}` is declared twice"))
    }

    fn is_type(&self, name: &str) -> bool {
        PRIMITIVES.contains(&name) || self.parents.contains_key(name)
    }

    fn is_nullable(&self, name: &str) -> bool {
        matches!(name, "string" | "code") || self.extends(name, "handle")
    }

    fn extends(&self, name: &str, ancestor: &str) -> bool {
        name == ancestor
            || self.parents.get(name).is_some_and(|parent| self.extends(parent, ancestor))
    }
}

fn api_constant_type(name: &str) -> Option<&'static str> {
    let is_integer = api::INTEGERS.iter().any(|&(constant, _)| constant == name);
    if is_integer { Some("integer") } else { api::event_type(name) }
}
