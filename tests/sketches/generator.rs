//! Seeded random sketches, built from the constructs that one language can express.

use fastrand::Rng;
use purview_backends::dialect;
use purview_frontend::sketch::{Kind, MAIN, Name, Nest, Statement, Value};

const NAMES: [Name; 3] = ["x", "x", "y"];
const FUNCTIONS: [Name; 8] = ["f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8"];
const MAX_DEPTH: usize = 4;

pub struct Generator {
    dialect: &'static str,
    random: Rng,
    numbers: u32,
    functions: usize,
}

impl Generator {
    pub fn new(dialect: &'static str, seed: u64) -> Self {
        Self { dialect, random: Rng::with_seed(seed), numbers: 0, functions: 0 }
    }

    /// Each part is printable in the language, but the whole program may not be.
    pub fn program(&mut self) -> Vec<Statement> {
        (self.numbers, self.functions) = (0, 0);
        let (mut program, mut calls) = (self.globals(3), Vec::new());
        while self.random.u8(..3) == 0
            && let Some([function, call]) = self.function(0, &calls)
            && self.can_print(std::slice::from_ref(&function))
        {
            program.push(function);
            calls.push(call);
        }
        let body = self.body(0, &calls);
        program.push(Statement::Nest(Nest::Function { name: MAIN, parameter: None }, body));
        program.extend(self.globals(2));
        program
    }

    fn globals(&mut self, fewer_than: usize) -> Vec<Statement> {
        let count = self.random.usize(..fewer_than);
        let globals: Vec<_> = (0..count)
            .map(|_| Statement::Declare(Kind::Variable, self.name(), Some(self.value())))
            .collect();
        globals.into_iter().filter(|it| self.can_print(std::slice::from_ref(it))).collect()
    }

    /// `calls` has one call of each function that is in scope here.
    fn body(&mut self, depth: usize, calls: &[Statement]) -> Vec<Statement> {
        let (mut body, mut calls) = (Vec::new(), calls.to_vec());
        for _ in 0..self.random.usize(2..7 - depth) {
            let next = match self.random.u8(..20) {
                0..2 if depth < MAX_DEPTH => {
                    self.function(depth + 1, &calls).map_or_else(Vec::new, Vec::from)
                }
                2..4 => Vec::from_iter(self.random.choice(calls.clone())),
                4..8 if depth < MAX_DEPTH => vec![self.nest(depth + 1, &calls)],
                _ => vec![self.simple()],
            };
            if self.can_print(&[Statement::Nest(
                Nest::Function { name: MAIN, parameter: None },
                next.clone(),
            )]) {
                calls.extend(next.get(1).cloned());
                body.extend(next);
            }
        }
        body
    }

    fn simple(&mut self) -> Statement {
        match self.random.u8(..20) {
            0..6 => Statement::Declare(Kind::Variable, self.name(), Some(self.value())),
            6 => Statement::Declare(Kind::Variable, self.name(), None),
            7 => Statement::Declare(Kind::Static, self.name(), Some(self.number())),
            8..11 => Statement::Assign(self.name(), self.value()),
            _ => Statement::Print(self.name()),
        }
    }

    fn nest(&mut self, depth: usize, calls: &[Statement]) -> Statement {
        let nest = match self.random.u8(..9) {
            0..2 => Nest::Block,
            2 => Nest::If,
            3..5 => Nest::For(self.name()),
            5 => Nest::Repeat { test: self.name(), prints: self.random.bool() },
            6 => Nest::Deferred,
            7 => return self.sentence(depth),
            _ => {
                return Statement::Nest(
                    Nest::Question,
                    vec![self.sentence(depth), self.sentence(depth)],
                );
            }
        };
        Statement::Nest(nest, self.body(depth, calls))
    }

    fn sentence(&mut self, depth: usize) -> Statement {
        let count = self.random.usize(1..3);
        let alternative = |_| {
            let first = Statement::Declare(Kind::Variable, self.name(), Some(self.value()));
            Statement::Nest(
                Nest::Alternative,
                [vec![first], self.body(depth.max(MAX_DEPTH), &[])].concat(),
            )
        };
        Statement::Nest(Nest::Sentence, (0..count).map(alternative).collect())
    }

    /// A function, and a call of it.
    fn function(&mut self, depth: usize, calls: &[Statement]) -> Option<[Statement; 2]> {
        let name = *FUNCTIONS.get(self.functions)?;
        self.functions += 1;
        let parameter = self.random.bool().then(|| self.name());
        let call = Statement::Call(name, parameter.map(|_| self.value()));
        Some([Statement::Nest(Nest::Function { name, parameter }, self.body(depth, calls)), call])
    }

    fn value(&mut self) -> Value {
        if self.random.u8(..4) == 0 { Value::Of(self.name()) } else { self.number() }
    }

    fn number(&mut self) -> Value {
        self.numbers += 1;
        Value::Number(self.numbers)
    }

    fn name(&mut self) -> Name {
        NAMES[self.random.usize(..NAMES.len())]
    }

    fn can_print(&self, program: &[Statement]) -> bool {
        dialect::print(self.dialect, program).is_some()
    }
}
