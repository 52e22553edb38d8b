//! Parses plain JASS2: types, one globals block, natives and functions, in that order.

use super::lexer::Token;
use super::syntax::{
    Call, Expression, Function, Program, Signature, Statement, StatementKind, Variable,
};

const KEYWORDS: &str = "alias and array call constant debug else elseif endfunction endglobals \
    endif endloop exitwhen extends false function globals if local loop native not nothing null \
    or return returns set takes then true type";

/// Binary operators, loosest first. Unlike in C, `or` binds tighter than `and`.
const LEVELS: [&[&str]; 6] =
    [&["and"], &["or"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];
/// `not` takes a sum as its operand, but not a comparison.
const SUM_LEVEL: usize = 4;

type Parsed<T> = Result<T, String>;

pub fn parse(tokens: Vec<(Token, usize)>) -> Parsed<Program> {
    let mut parser = Parser { tokens, position: 0 };
    parser.program().map_err(|reason| format!("line {}: {reason}", parser.line()))
}

struct Parser {
    tokens: Vec<(Token, usize)>,
    position: usize,
}

impl Parser {
    fn program(&mut self) -> Parsed<Program> {
        let mut program = Program::default();
        self.skip_line_ends();
        while self.eat("type") {
            let name = self.name()?;
            self.expect("extends")?;
            program.types.push((name, self.name()?));
            self.line_end()?;
        }
        if self.eat("globals") {
            self.line_end()?;
            while !self.eat("endglobals") {
                let is_constant = self.eat("constant");
                program.globals.push(Variable { is_constant, ..self.variable()? });
            }
            self.line_end()?;
        }
        while self.peek().is_some() {
            let is_constant = self.eat("constant");
            if program.functions.is_empty() && self.eat("native") {
                program.natives.push(Signature { is_constant, ..self.signature()? });
                continue;
            }
            self.expect("function")?;
            let signature = Signature { is_constant, ..self.signature()? };
            let mut locals = Vec::new();
            while self.eat("local") {
                locals.push(self.variable()?);
            }
            program.functions.push(Function { signature, locals, body: self.block()? });
            self.expect("endfunction")?;
            self.line_end()?;
        }
        Ok(program)
    }

    fn signature(&mut self) -> Parsed<Signature> {
        let line = self.line();
        let name = self.name()?;
        self.expect("takes")?;
        let parameters =
            if self.eat("nothing") { Vec::new() } else { self.list(Self::typed_name)? };
        if parameters.iter().any(|parameter| parameter.is_array) {
            return Err("a parameter cannot be an array".into());
        }
        self.expect("returns")?;
        let returns = if self.eat("nothing") { "nothing".into() } else { self.name()? };
        self.line_end()?;
        Ok(Signature { line, name, is_constant: false, parameters, returns })
    }

    fn typed_name(&mut self) -> Parsed<Variable> {
        let line = self.line();
        let type_name = self.name()?;
        let is_array = self.eat("array");
        let name = self.name()?;
        Ok(Variable { line, name, type_name, is_constant: false, is_array, initial: None })
    }

    fn variable(&mut self) -> Parsed<Variable> {
        let mut variable = self.typed_name()?;
        if !variable.is_array && self.eat("=") {
            variable.initial = Some(self.expression()?);
        }
        self.line_end()?;
        Ok(variable)
    }

    fn block(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            let line = self.line();
            let Some(kind) = self.statement_kind()? else { return Ok(statements) };
            self.line_end()?;
            statements.push(Statement { line, kind });
        }
    }

    fn statement_kind(&mut self) -> Parsed<Option<StatementKind>> {
        let kind = match self.eat_any(&["set", "call", "if", "loop", "exitwhen", "return"]) {
            Some("set") => {
                let name = self.name()?;
                let index = self.index()?;
                self.expect("=")?;
                StatementKind::Set { name, index, value: self.expression()? }
            }
            Some("call") => {
                let name = self.name()?;
                self.expect("(")?;
                StatementKind::Call(self.call(name)?)
            }
            Some("if") => self.branches()?,
            Some("loop") => {
                self.line_end()?;
                let body = self.block()?;
                self.expect("endloop")?;
                StatementKind::Loop(body)
            }
            Some("exitwhen") => StatementKind::ExitWhen(self.expression()?),
            Some(_) if self.peek() == Some(&Token::LineEnd) => StatementKind::Return(None),
            Some(_) => StatementKind::Return(Some(self.expression()?)),
            None => return Ok(None),
        };
        Ok(Some(kind))
    }

    fn branches(&mut self) -> Parsed<StatementKind> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.eat("elseif") {
            let condition = self.expression()?;
            self.expect("then")?;
            self.line_end()?;
            arms.push((condition, self.block()?));
        }
        let mut otherwise = Vec::new();
        if self.eat("else") {
            self.line_end()?;
            otherwise = self.block()?;
        }
        self.expect("endif")?;
        Ok(StatementKind::If { arms, otherwise })
    }

    fn expression(&mut self) -> Parsed<Expression> {
        self.binary(0)
    }

    fn binary(&mut self, level: usize) -> Parsed<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = self.eat_any(operators) {
            left = Expression::Binary(Box::new(left), operator, Box::new(self.binary(level + 1)?));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        Ok(match self.eat_any(&["not", "(", "function", "null", "true", "false", "-", "+"]) {
            Some("not") => Expression::Unary("not", Box::new(self.binary(SUM_LEVEL)?)),
            Some("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                inner
            }
            Some("function") => Expression::Code(self.name()?),
            Some("null") => Expression::Null,
            Some("true") => Expression::Boolean(true),
            Some("false") => Expression::Boolean(false),
            Some(operator) => Expression::Unary(operator, Box::new(self.operand()?)),
            None => self.literal_or_use()?,
        })
    }

    fn literal_or_use(&mut self) -> Parsed<Expression> {
        let literal = match self.peek() {
            Some(Token::Integer(value)) => Expression::Integer(*value),
            Some(Token::Real(value)) => Expression::Real(*value),
            Some(Token::Text(bytes)) => Expression::Text(bytes.clone()),
            _ => {
                let name = self.name()?;
                if self.eat("(") {
                    return Ok(Expression::Call(self.call(name)?));
                }
                return Ok(Expression::Read { name, index: self.index()?.map(Box::new) });
            }
        };
        self.position += 1;
        Ok(literal)
    }

    /// The rest of a call, after its `(`.
    fn call(&mut self, name: String) -> Parsed<Call> {
        if self.eat(")") {
            return Ok(Call { name, arguments: Vec::new() });
        }
        let arguments = self.list(Self::expression)?;
        self.expect(")")?;
        Ok(Call { name, arguments })
    }

    fn index(&mut self) -> Parsed<Option<Expression>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let index = self.expression()?;
        self.expect("]")?;
        Ok(Some(index))
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn name(&mut self) -> Parsed<String> {
        match self.peek() {
            Some(Token::Word(word)) if !KEYWORDS.split(' ').any(|keyword| keyword == word) => {
                let name = word.clone();
                self.position += 1;
                Ok(name)
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    fn line_end(&mut self) -> Parsed<()> {
        if self.peek() != Some(&Token::LineEnd) {
            return Err(self.unexpected("the end of the line"));
        }
        self.skip_line_ends();
        Ok(())
    }

    fn skip_line_ends(&mut self) {
        while self.peek() == Some(&Token::LineEnd) {
            self.position += 1;
        }
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn eat_any(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        choices.iter().copied().find(|choice| self.eat(choice))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = match self.peek() {
            Some(Token::Word(word)) => word == text,
            Some(Token::Symbol(symbol)) => *symbol == text,
            _ => false,
        };
        self.position += usize::from(found);
        found
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.peek() {
            Some(token) => format!("expected {wanted}, found {token:?}"),
            None => format!("expected {wanted}, found the end of the script"),
        }
    }

    fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.position).map(|(token, _)| token)
    }

    fn line(&self) -> usize {
        self.tokens.get(self.position).or(self.tokens.last()).map_or(1, |&(_, line)| line)
    }
}
