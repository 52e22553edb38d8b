//! The tree of a JASS2 script.

#[derive(Default)]
pub struct Program {
    /// Each handle type with the type it extends.
    pub types: Vec<(String, String)>,
    pub globals: Vec<Variable>,
    pub natives: Vec<Signature>,
    pub functions: Vec<Function>,
}

pub struct Variable {
    pub line: usize,
    pub name: String,
    pub type_name: String,
    pub is_constant: bool,
    pub is_array: bool,
    pub initial: Option<Expression>,
}

pub struct Signature {
    pub line: usize,
    pub name: String,
    pub is_constant: bool,
    pub parameters: Vec<Variable>,
    pub returns: String,
}

pub struct Function {
    pub signature: Signature,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
}

pub struct Statement {
    pub line: usize,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Set { name: String, index: Option<Expression>, value: Expression },
    Call(Call),
    If { arms: Vec<(Expression, Vec<Statement>)>, otherwise: Vec<Statement> },
    Loop(Vec<Statement>),
    ExitWhen(Expression),
    Return(Option<Expression>),
}

pub struct Call {
    pub name: String,
    pub arguments: Vec<Expression>,
}

pub enum Expression {
    Null,
    Boolean(bool),
    Integer(i32),
    Real(f32),
    Text(Vec<u8>),
    Code(String),
    Read { name: String, index: Option<Box<Expression>> },
    Call(Call),
    Unary(&'static str, Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
}
