//! Generates JASS2 programs of many small functions, whose results depend on the order of
//! evaluation: arguments print, assign globals, divide by zero and read what is unset. Expressions
//! come again, so that a value which is wrongly taken to be known shows too.

use std::fmt::Write;

use super::rng::Rng;

const FUNCTIONS: usize = 14;
const STEPS: usize = 10;
/// Calls in one function would otherwise multiply with those of its callees.
const MAX_COST: usize = 60;
const MAX_REPEATED_LENGTH: usize = 80;

const PRELUDE: &str = r#"globals
    integer count = 1
    integer late
    integer fixed = 4
    constant integer LOW = -3
    real scale = 2
    constant real STEP = 1. / 4
    constant real WIDE = 640
    boolean flag = true
    constant boolean OFF = false
    string label = "g"
    location spot = Location(7, 0)
    integer array cells
    hashtable table = InitHashtable()
endglobals
function Show takes integer n returns integer
    call BJDebugMsg(I2S(n))
    set count = count + 1
    return n
endfunction
function Where takes location l returns real
    if l == null then
        return -1.
    endif
    return GetLocationX(l)
endfunction
function Bump takes nothing returns nothing
    set count = count * 2 - 1
    set scale = scale + 1
endfunction
"#;

#[derive(Clone, Copy, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Type {
    Integer,
    Real,
    Boolean,
    String,
    Location,
    Nothing,
}

use Type::{Boolean, Integer, Location, Nothing, Real};

const VALUE_TYPES: &[Type] =
    &[Integer, Integer, Integer, Real, Real, Boolean, Boolean, Type::String, Location];
const ASSIGNABLE_GLOBALS: &[(&str, Type)] = &[
    ("count", Integer),
    ("scale", Real),
    ("flag", Boolean),
    ("label", Type::String),
    ("spot", Location),
];

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Type>,
    returns: Type,
    cost: usize,
}

struct Generator {
    random: Rng,
    text: String,
    functions: Vec<Signature>,
    /// The variables that the current function can read and assign.
    variables: Vec<(String, Type)>,
    /// The expressions of the current function so far, each with its cost.
    written: Vec<(String, Type, usize)>,
    returns: Type,
    cost: usize,
    loops: usize,
}

pub fn program(seed: u64) -> String {
    let (random, text) = (Rng::new(seed), PRELUDE.into());
    let (functions, variables, written, cost, loops) = Default::default();
    let mut generator =
        Generator { random, text, functions, variables, written, returns: Nothing, cost, loops };
    for index in 0..FUNCTIONS {
        let signature = generator.function(format!("F{index}"), false);
        generator.functions.push(signature);
    }
    let mut main = String::from("function main takes nothing returns nothing\n");
    for index in 0..STEPS {
        generator.function(format!("Step{index}"), true);
        // Each step has its own thread, which it may end. Half of the names are computed.
        let name = if seed.is_multiple_of(2) {
            format!("\"Step{index}\"")
        } else {
            format!("\"Step\" + I2S({index})")
        };
        let _ = writeln!(
            main,
            "    call ExecuteFunc({name})\n    call Show(count + cells[1] + R2I(scale))"
        );
    }
    generator.text + &main + "endfunction\n"
}

impl Generator {
    fn line(&mut self, line: String) {
        let _ = writeln!(self.text, "{line}");
    }

    fn function(&mut self, name: String, is_step: bool) -> Signature {
        let random = &self.random;
        let count = if is_step { 0 } else { random.number(0..=3) };
        let parameters = Vec::from_iter((0..count).map(|_| random.pick(VALUE_TYPES)));
        self.returns =
            if is_step || random.percent(25) { Nothing } else { random.pick(VALUE_TYPES) };
        self.variables =
            Vec::from_iter(ASSIGNABLE_GLOBALS.iter().map(|(name, ty)| (name.to_string(), *ty)));
        (self.cost, self.written) = (1, Vec::new());
        let takes = Vec::from_iter(
            parameters
                .iter()
                .enumerate()
                .map(|(index, ty)| format!("{ty} {}", self.parameter(index, *ty))),
        );
        let takes = if takes.is_empty() { "nothing".into() } else { takes.join(", ") };
        self.line(format!("function {name} takes {takes} returns {}", self.returns));
        let is_short = !is_step && self.random.percent(55);
        if !is_short {
            self.line("local integer turn0\nlocal integer turn1".into());
            for _ in 0..self.random.number(0..=2) {
                let ty = self.random.pick(VALUE_TYPES);
                let (value, name) = (self.value(ty, 2), format!("own{}", self.variables.len()));
                self.variables.push((name.clone(), ty));
                self.line(format!("local {ty} {name} = {value}"));
            }
            self.block(2);
        }
        match self.returns {
            Nothing => self.simple_statement(),
            _ => self.return_statement(),
        }
        self.line("endfunction".into());
        Signature { name, parameters, returns: self.returns, cost: self.cost }
    }

    /// Some parameters hide the global `count`, which inlined code must still mean.
    fn parameter(&mut self, index: usize, ty: Type) -> String {
        let name = match self.variables[0].0 == "count" && self.random.percent(15) {
            true => self.variables.remove(0).0,
            false => format!("v{index}"),
        };
        self.variables.push((name.clone(), ty));
        name
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.random.number(1..=3) {
            match self.random.number(0..=if depth == 0 { 0 } else { 9 }) {
                0..=5 => self.simple_statement(),
                6..=8 => self.if_statement(depth),
                _ => self.loop_statement(depth),
            }
        }
    }

    fn if_statement(&mut self, depth: usize) {
        for arm in 0..self.random.number(1..=3) {
            let condition = self.value(Boolean, 2);
            let is_else = arm > 0 && self.random.percent(50);
            self.line(match arm {
                0 => format!("if {condition} then"),
                _ if is_else => "else".into(),
                _ => format!("elseif {condition} then"),
            });
            let returns = self.random.percent(45);
            if !returns || self.random.percent(40) {
                self.block(depth - 1);
            }
            if returns {
                self.return_statement();
            }
            if is_else {
                break;
            }
        }
        self.line("endif".into());
    }

    fn loop_statement(&mut self, depth: usize) {
        let turn = format!("turn{}", self.loops);
        self.line(format!("set {turn} = 0\nloop\nset {turn} = {turn} + 1\nexitwhen {turn} > 2"));
        self.loops += 1;
        if self.random.percent(40) {
            let condition = self.value(Boolean, 1);
            self.line(format!("exitwhen {condition}"));
        }
        self.block(depth - 1);
        self.loops -= 1;
        self.line("endloop".into());
    }

    fn return_statement(&mut self) {
        let value =
            if self.returns == Nothing { String::new() } else { self.value(self.returns, 2) };
        self.line(format!("return {value}"));
    }

    fn simple_statement(&mut self) {
        let line = match self.random.number(0..=9) {
            0..=2 if let Some(call) = self.call(None, 2) => format!("call {call}"),
            0..=4 => {
                let ty = self.random.pick(VALUE_TYPES);
                let value = self.value(ty, 2);
                match ty {
                    Integer => format!("call Show({value})"),
                    Real => format!("call BJDebugMsg(R2S({value}))"),
                    Boolean => format!("set flag = {value}"),
                    Location => format!("call BJDebugMsg(R2S(Where({value})))"),
                    _ => format!("call BJDebugMsg(\"s\" + I2S(StringLength({value})))"),
                }
            }
            5 => format!("set cells[{}] = {}", self.index(), self.value(Integer, 2)),
            6 if self.random.percent(50) => {
                format!("call SaveInteger(table, 0, {}, {})", self.key(), self.value(Integer, 1))
            }
            6 => self
                .random
                .pick(&["call ExecuteFunc(\"Bump\")", "call Bump()", "set late = 2"])
                .into(),
            _ => {
                let (name, ty) = self.random.pick(&self.variables);
                format!("set {name} = {}", self.value(ty, 2))
            }
        };
        self.line(line);
    }

    fn index(&mut self) -> String {
        match self.random.number(0..=2) {
            0 => format!("ModuloInteger({}, 3)", self.value(Integer, 1)),
            1 => "fixed".into(),
            _ => "1".into(),
        }
    }

    fn key(&self) -> &'static str {
        self.random.pick(&["0", "1", "R2I(scale - scale)"])
    }

    fn call(&mut self, returns: Option<Type>, depth: usize) -> Option<String> {
        let weight = 1 << self.loops;
        let fits = |it: &&Signature| {
            returns.is_none_or(|ty| ty == it.returns) && self.cost + weight * it.cost <= MAX_COST
        };
        let callee = self.random.choose(self.functions.iter().filter(fits))?.clone();
        self.cost += weight * callee.cost;
        let arguments =
            Vec::from_iter(callee.parameters.iter().map(|ty| self.value(*ty, depth - 1)));
        Some(format!("{}({})", callee.name, arguments.join(", ")))
    }

    /// A value that can be stored as a `ty`, which for a real may be an integer.
    fn value(&mut self, ty: Type, depth: usize) -> String {
        match ty {
            Real if self.random.percent(30) => self.exact(Integer, depth),
            Type::String | Location if self.random.percent(15) => "null".into(),
            _ => self.exact(ty, depth),
        }
    }

    fn exact(&mut self, ty: Type, depth: usize) -> String {
        let (before, weight) = (self.cost, 1 << self.loops);
        let fits = |it: &&(String, Type, usize)| it.1 == ty && before + weight * it.2 <= MAX_COST;
        if depth > 0
            && self.random.percent(25)
            && let Some((text, _, cost)) = self.random.choose(self.written.iter().filter(fits))
        {
            self.cost += weight * cost;
            return text.clone();
        }
        let text = self.fresh(ty, depth);
        if text.contains(['(', '[']) && text.len() < MAX_REPEATED_LENGTH {
            self.written.push((text.clone(), ty, self.cost - before));
        }
        text
    }

    fn fresh(&mut self, ty: Type, depth: usize) -> String {
        if depth == 0 || self.random.percent(20) {
            return self.leaf(ty);
        }
        if self.random.percent(45)
            && let Some(call) = self.call(Some(ty), depth)
        {
            return call;
        }
        let (depth, choice) = (depth - 1, self.random.number(0..=9));
        let operator = self.random.pick(&["+", "-", "*", "+", "-", "*", "/"]);
        match (ty, choice) {
            (Integer, 0..=1) => format!("Show({})", self.exact(Integer, depth)),
            (Integer, 2) => format!("cells[{}]", self.index()),
            (Integer | Real, 3) => format!("(-{})", self.exact(ty, depth)),
            (Integer, _) => {
                format!("({} {operator} {})", self.exact(ty, depth), self.exact(ty, depth))
            }
            (Real, 0) => format!("Where({})", self.value(Location, depth)),
            (Real, 1..=5) => {
                format!("({} {operator} {})", self.exact(Real, depth), self.value(Real, depth))
            }
            (Real, _) => {
                format!("({} {operator} {})", self.value(Real, depth), self.exact(Real, depth))
            }
            (Boolean, 0) => format!("(not {})", self.exact(ty, depth)),
            (Boolean, 1..=4) => {
                let operator = self.random.pick(&["and", "or", "and", "or", "==", "!="]);
                format!("({} {operator} {})", self.exact(ty, depth), self.exact(ty, depth))
            }
            (Boolean, 5) => {
                let ty = self.random.pick(&[Type::String, Location]);
                format!("({} == {})", self.exact(ty, depth), self.value(ty, depth))
            }
            (Boolean, _) => {
                let (ty, operator) = (
                    self.random.pick(&[Integer, Real]),
                    self.random.pick(&["<", ">=", "==", "!="]),
                );
                format!("({} {operator} {})", self.value(ty, depth), self.value(ty, depth))
            }
            (Location, _) => format!("Location({}, 0)", self.value(Real, depth)),
            (_, 0..=4) => format!("I2S({})", self.exact(Integer, depth)),
            _ => format!("SubString({} + {}, 0, 5)", self.exact(ty, depth), self.exact(ty, depth)),
        }
    }

    fn leaf(&mut self, ty: Type) -> String {
        let fitting = Vec::from_iter(self.variables.iter().filter(|it| it.1 == ty));
        if self.random.percent(65)
            && let Some((name, _)) = fitting.last()
        {
            return if self.random.percent(50) { name } else { &self.random.pick(&fitting).0 }
                .clone();
        }
        let choices: &[&str] = match ty {
            Integer if self.random.percent(3) => &["late"],
            Integer if self.random.percent(25) => {
                return format!("LoadInteger(table, 0, {})", self.key());
            }
            Integer => &["0", "1", "2", "7", "(-5)", "fixed", "LOW", "'a'"],
            Real => &["0.5", "3.", "(-2.)", "1.0", "STEP", "WIDE"],
            Boolean => &["true", "false", "OFF"],
            Location => &["spot"],
            _ => &["\"x\"", "\"\""],
        };
        self.random.pick(choices).into()
    }
}
