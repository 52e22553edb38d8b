//! Prints indented JASS2, with the parentheses that its precedence requires.

use purview_cjass::ir::{
    Arm, BinaryOp, Expr, Function, Global, LocalKind, Statement, StatementKind, UnaryOp,
};

use super::frame::Frame;

const TYPICAL_LINE: usize = 48;
const INDENT: &str = "    ";
/// Enough whitespace to indent most lines with a single append.
const INDENTS: &str = "                                ";

pub(super) struct Printer<'a> {
    text: String,
    depth: usize,
    frame: Option<&'a Frame<'a>>,
}

pub(super) fn header(function: &Function, keyword: &str) -> String {
    let mut header = String::with_capacity(128);
    header.extend([if function.is_constant { "constant " } else { "" }, keyword, " "]);
    header.push_str(&function.name);
    let mut separator = " takes ";
    for (_, parameter) in function.parameters() {
        header.extend([separator, &parameter.type_name, " ", &parameter.name]);
        separator = ", ";
    }
    if function.parameters().next().is_none() {
        header.push_str(" takes nothing");
    }
    header.extend([" returns ", function.returns.as_deref().unwrap_or("nothing")]);
    header
}

impl<'a> Printer<'a> {
    pub(super) fn new(depth: usize) -> Self {
        Self { text: String::new(), depth, frame: None }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    #[inline]
    fn start_line(&mut self, text: &str) {
        match INDENTS.get(..self.depth * INDENT.len()) {
            Some(indents) => self.text.push_str(indents),
            None => (0..self.depth).for_each(|_| self.text.push_str(INDENT)),
        }
        self.text.push_str(text);
    }

    pub(super) fn line(&mut self, text: &str) {
        self.start_line(text);
        self.text.push('\n');
    }

    fn lines(&mut self, lines: &str) {
        lines.lines().for_each(|line| self.line(line));
    }

    #[inline]
    fn line_with(&mut self, before: &str, expr: &Expr, after: &str) {
        self.start_line(before);
        self.expr(expr);
        self.text.push_str(after);
        self.text.push('\n');
    }

    pub(super) fn verbatim_line(&mut self, line: &Expr) {
        self.line_with("", line, "");
    }

    pub(super) fn globals<'g>(&mut self, globals: impl Iterator<Item = &'g Global>) {
        self.line("globals");
        self.depth += 1;
        globals.for_each(|global| self.global(global));
        self.depth -= 1;
        self.line("endglobals");
    }

    pub(super) fn global(&mut self, global: &Global) {
        let prefix = if global.is_constant { "constant " } else { "" };
        self.variable(
            [prefix, &global.type_name, &global.name],
            global.is_array,
            global.value.as_ref(),
        );
    }

    fn variable(
        &mut self,
        [prefix, type_name, name]: [&str; 3],
        is_array: bool,
        value: Option<&Expr>,
    ) {
        self.start_line(prefix);
        self.text.extend([type_name, if is_array { " array " } else { " " }, name]);
        if let Some(value) = value {
            self.text.push_str(" = ");
            self.expr(value);
        }
        self.text.push('\n');
    }

    pub(super) fn function(
        &mut self,
        header: &str,
        frame: &'a Frame<'a>,
        body: &[Statement],
        footer: &str,
    ) {
        self.frame = Some(frame);
        self.text.reserve(header.len() + TYPICAL_LINE * (frame.slots.len() + body.len() + 1));
        self.line(header);
        self.depth += 1;
        for slot in frame.slots.iter().filter(|slot| slot.local.kind != LocalKind::Parameter) {
            let local = &slot.local;
            local.guards.iter().for_each(|guard| self.lines(guard));
            self.variable(
                ["local ", &local.type_name, &local.name],
                local.is_array,
                slot.initial_value.as_ref(),
            );
            local.guards.iter().for_each(|_| self.line("endif"));
        }
        self.depth -= 1;
        self.block(body);
        self.line(footer);
    }

    fn block(&mut self, statements: &[Statement]) {
        self.depth += 1;
        statements.iter().for_each(|statement| self.statement(statement));
        self.depth -= 1;
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Set(target, value) => {
                self.start_line("set ");
                self.expr(target);
                self.text.push_str(" = ");
                self.expr(value);
                self.text.push('\n');
            }
            StatementKind::Call(call) => self.line_with("call ", call, ""),
            StatementKind::If(arms) => self.if_statement("if ", arms),
            StatementKind::StaticIf(arms) => self.if_statement("static if ", arms),
            StatementKind::Loop(body) => {
                self.line("loop");
                self.block(body);
                self.line("endloop");
            }
            StatementKind::ExitWhen(condition) => self.line_with("exitwhen ", condition, ""),
            StatementKind::Return(Some(value)) => self.line_with("return ", value, ""),
            StatementKind::Return(None) => self.line("return"),
            StatementKind::Verbatim(text) => self.lines(text),
            // Earlier passes have handled these, and they print nothing.
            StatementKind::Declare(..)
            | StatementKind::Block(_)
            | StatementKind::Static(_)
            | StatementKind::Flush
            | StatementKind::AssumeNull(_) => {}
        }
    }

    fn if_statement(&mut self, keyword: &str, arms: &[Arm]) {
        for (index, arm) in arms.iter().enumerate() {
            match &arm.condition {
                Some(condition) => {
                    self.line_with(if index == 0 { keyword } else { "elseif " }, condition, " then")
                }
                None => self.line("else"),
            }
            self.block(&arm.body);
        }
        self.line("endif");
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Literal(text) | Expr::Global(text) => self.text.push_str(text),
            Expr::Null => self.text.push_str("null"),
            Expr::Local(local) => {
                let slot = self.frame.and_then(|frame| Some(&frame.slots[frame.slot(*local)?]));
                self.text.push_str(slot.map_or("", |it| &it.local.name));
            }
            Expr::Index(pair) => {
                self.expr(&pair[0]);
                self.text.push('[');
                self.expr(&pair[1]);
                self.text.push(']');
            }
            Expr::Call(name, arguments) => {
                self.text.push_str(name);
                self.text.push('(');
                for (index, argument) in arguments.iter().enumerate() {
                    if index > 0 {
                        self.text.push_str(", ");
                    }
                    self.expr(argument);
                }
                self.text.push(')');
            }
            Expr::Code(name) => self.text.extend(["function ", name]),
            // JassHelper has no unary plus.
            Expr::Unary(UnaryOp::Plus, operand) => {
                self.operand(operand, matches!(**operand, Expr::Binary(..) | Expr::Unary(..)))
            }
            Expr::Unary(op, operand) => {
                self.text.push_str(if *op == UnaryOp::Not { "not " } else { "-" });
                self.operand(operand, matches!(**operand, Expr::Binary(..) | Expr::Unary(..)));
            }
            Expr::Binary(op, operands) => {
                self.operand(&operands[0], needs_parentheses(*op, &operands[0], false));
                self.text.push(' ');
                self.text.push_str(op.into());
                self.text.push(' ');
                self.operand(&operands[1], needs_parentheses(*op, &operands[1], true));
            }
            Expr::Group(inner) => self.operand(inner, true),
            Expr::Verbatim(parts) => parts.iter().for_each(|part| self.expr(part)),
            Expr::Rebound(_) => unreachable!("a script is compiled only under cJass's own policy"),
        }
    }

    fn operand(&mut self, expr: &Expr, in_parentheses: bool) {
        if !in_parentheses {
            return self.expr(expr);
        }
        self.text.push('(');
        self.expr(expr);
        self.text.push(')');
    }
}

fn needs_parentheses(outer: BinaryOp, operand: &Expr, is_right: bool) -> bool {
    let is_comparison = |op: BinaryOp| {
        (BinaryOp::Equal.precedence()..=BinaryOp::Less.precedence()).contains(&op.precedence())
    };
    match operand {
        // Game patches disagree on how comparisons nest, and people on how `and` and `or` do.
        Expr::Binary(inner, _) if is_comparison(outer) && is_comparison(*inner) => true,
        Expr::Binary(BinaryOp::Or, _) if outer == BinaryOp::And => true,
        Expr::Binary(inner, _) => inner.precedence() < outer.precedence() + u8::from(is_right),
        Expr::Unary(UnaryOp::Not, _) => outer.precedence() > BinaryOp::Or.precedence(),
        _ => false,
    }
}
