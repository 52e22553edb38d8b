//! Prints statements, in vJass or cJass notation.

use super::Printer;
use super::expressions::symbol;
use crate::random::structs::code::{Operator, Statement};
use crate::random::structs::model::LocalId;

impl Printer<'_> {
    pub(super) fn body(&mut self, body: &[Statement]) {
        if !self.is_mixed() {
            for counter in counters(body) {
                self.line(format!("local integer {}", self.locals[counter].name));
            }
        }
        self.statements(body);
    }

    fn statements(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|it| self.statement(it));
    }

    fn statement(&mut self, statement: &Statement) {
        let line = match statement {
            Statement::Declare(local, value) => {
                let (local, value) = (&self.locals[*local], self.value(value));
                let ty = self.type_name(local.ty);
                format!("{}{ty} {} = {value}", self.optional("local"), local.name)
            }
            Statement::Print(label, values) => {
                let values = values.iter().map(|it| format!(" + \" \" + I2S({})", self.value(it)));
                format!(
                    "{}BJDebugMsg(\"{label}\"{})",
                    self.optional("call"),
                    String::from_iter(values)
                )
            }
            Statement::DebugPrint(label) => {
                format!("debug {}BJDebugMsg(\"{label}\")", self.optional("call"))
            }
            Statement::Assign(lvalue, operator, value) => {
                let (lvalue, value) = (self.lvalue(lvalue), self.value(value));
                format!("{}{lvalue} {}= {value}", self.optional("set"), operator.map_or("", symbol))
            }
            Statement::Increment(lvalue, operator) => {
                let step = symbol(*operator).repeat(2);
                let lvalue = self.lvalue(lvalue);
                if self.rng.percent(70) { lvalue + &step } else { step + &lvalue }
            }
            Statement::PrintIncrement { lvalue, is_prefix } => {
                let (step, lvalue) = (symbol(Operator::Add).repeat(2), self.lvalue(lvalue));
                format!(
                    "BJDebugMsg(I2S({}))",
                    if *is_prefix { step + &lvalue } else { lvalue + &step }
                )
            }
            Statement::Call(call) => self.optional("call") + &self.call_statement(call),
            Statement::If(condition, then, otherwise) => {
                return self.branch(&self.value(condition), then, otherwise);
            }
            Statement::Repeat { counter, times, body } => {
                return self.repeat(*counter, *times, body);
            }
            Statement::Return(None) => "return".into(),
            Statement::Return(Some(value)) => format!("return {}", self.value(value)),
        };
        self.line(line);
    }

    fn branch(&mut self, condition: &str, then: &[Statement], otherwise: &[Statement]) {
        let (opener, between, closer) = match self.writes_cjass() {
            true => (format!("if ({condition}) {{"), "} else {", "}"),
            false => (format!("if {condition} then"), "else", "endif"),
        };
        self.line(opener);
        self.indented(|printer| printer.statements(then));
        if !otherwise.is_empty() {
            self.line(between);
            self.indented(|printer| printer.statements(otherwise));
        }
        self.line(closer);
    }

    fn repeat(&mut self, counter: LocalId, times: i32, body: &[Statement]) {
        let name = &self.locals[counter].name;
        if self.is_mixed() {
            let header = format!("for (integer {name} = 0; {name} < {times}; {name}++)");
            return self.block(&header, "for", |printer| printer.statements(body));
        }
        self.line(format!("set {name} = 0"));
        self.block("loop", "loop", |printer| {
            printer.line(format!("exitwhen {name} >= {times}"));
            printer.statements(body);
            printer.line(format!("set {name} = {name} + 1"));
        });
    }
}

fn counters(statements: &[Statement]) -> Vec<LocalId> {
    let nested = statements.iter().flat_map(|statement| match statement {
        Statement::Repeat { counter, body, .. } => [vec![*counter], counters(body)].concat(),
        Statement::If(_, then, otherwise) => [counters(then), counters(otherwise)].concat(),
        _ => Vec::new(),
    });
    nested.collect()
}
