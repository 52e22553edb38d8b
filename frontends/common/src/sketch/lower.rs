//! Writes a sketch in the neutral notation, and builds the core's program from it.

use purview_core::program::{
    Access, ClassOperation, ConstructKind, DeclarationKind, Initializer, Link, Operation,
    ProgramBuilder, Qualifier, SentenceOperation, UseId, Visibility,
};
use purview_core::source::span::Span;

use super::runtime::{ALWAYS_FALSE, DEFER, PRINT};
use super::{Kind, Listing, Name, Nest, Sketch, Statement, Value};

/// The items that a [`Nest::For`] iterates over. Each dialect has the same ones.
const LOOP_ITEMS: [u32; 2] = [101, 102];

#[derive(Default)]
struct Lowering {
    builder: ProgramBuilder,
    listing: Listing,
    line: u32,
    /// The statements that enclose the current one, outermost first.
    enclosing: Vec<Nest>,
}

pub(super) fn lower(top_level: &[Statement]) -> Sketch {
    let mut lowering = Lowering::default();
    lowering.builder.keeps_operations = true;
    top_level.iter().for_each(|it| lowering.statement(it, false));
    lowering.push("\n");
    Sketch { listing: lowering.listing, program: lowering.builder.finish() }
}

impl Lowering {
    fn statement(&mut self, statement: &Statement, is_alone: bool) {
        self.new_line();
        self.listing.lines.push(self.line);
        if !matches!(statement, Statement::Declare(..) | Statement::Nest(Nest::Function { .. }, _))
        {
            self.builder.statement();
        }
        let (mark, start) = (self.builder.mark(), self.listing.text.len());
        let operation = match *statement {
            Statement::Declare(kind, name, value) => return self.declare(kind, name, value),
            Statement::Nest(nest, ref body) => return self.nest(nest, body, is_alone),
            Statement::Assign(name, value) => {
                self.mention("", name, Access::Write);
                self.value(" = ", value);
                Operation::Assign { targets: 1 }
            }
            Statement::Print(name) => {
                self.mention("print ", name, Access::Read);
                Operation::Intrinsic(PRINT)
            }
            Statement::Call(name, argument) => {
                self.mention("", name, Access::Call);
                self.push("(");
                argument.into_iter().for_each(|it| self.value("", it));
                self.push(")");
                Operation::Call
            }
            Statement::Mention(Kind::Label, name) => {
                Operation::Goto(self.mention("goto ", name, Access::Jump))
            }
            Statement::Mention(kind, name) => {
                let (word, access) = if kind == Kind::Macro {
                    ("use macro ", Access::Macro)
                } else {
                    ("use type ", Access::Type)
                };
                self.mention(word, name, access);
                Operation::Unevaluated
            }
            Statement::Gosub => {
                let word = self.push("gosub");
                self.builder.jump_to_subroutine(word);
                Operation::Unevaluated
            }
            Statement::New(class, method) => self.new_object(class, method),
        };
        self.builder.wrap(mark, operation, Span::new(start, self.listing.text.len()));
    }

    fn new_object(&mut self, class: Name, method: Option<Name>) -> Operation {
        let mark = self.builder.mark();
        let class = self.mention("new ", class, Access::Type);
        let (new, span) = (Operation::Class(ClassOperation::New(class)), self.push("()"));
        let Some(method) = method else { return new };
        self.builder.wrap(mark, new, span);
        let method = self.mention(".", method, Access::Call);
        self.builder.qualify(method, Qualifier::MemberOf(class));
        let span = self.push("()");
        self.builder.wrap(mark, Operation::Class(ClassOperation::Member), span);
        Operation::Call
    }

    fn declare(&mut self, kind: Kind, name: Name, value: Option<Value>) {
        let is_member = matches!(self.enclosing.last(), Some(Nest::Class { .. }));
        let (word, declared) = match kind {
            Kind::Variable => ("declare ", DeclarationKind::Variable),
            Kind::Private => ("private ", DeclarationKind::Variable),
            Kind::Static => ("static ", DeclarationKind::Static),
            Kind::Anonymous => ("anonymous ", DeclarationKind::Anonymous),
            Kind::Field => ("field ", DeclarationKind::Field),
            Kind::Type => ("type ", DeclarationKind::Type),
            Kind::Macro => ("macro ", DeclarationKind::Macro),
            Kind::Label => ("label ", DeclarationKind::Label),
        };
        self.push(word);
        let (span, visibility) = (
            self.push(name),
            if kind == Kind::Private { Visibility::Restricted } else { Visibility::Public },
        );
        let id = self.builder.begin_declaration(name, span, declared, visibility);
        let declaration = self.builder.declaration_mut(id);
        declaration.is_per_instance = is_member && kind == Kind::Variable;
        declaration.initializer = value.map(|it| match it {
            Value::Number(_) => Initializer::Constant,
            Value::Printed(_) | Value::Of(_) => Initializer::Computed,
        });
        if kind == Kind::Field {
            self.builder.open(ConstructKind::FieldDefinition, span);
        }
        value.into_iter().for_each(|it| self.value(" = ", it));
        if kind == Kind::Field {
            self.builder.close(span);
        }
        self.builder.end_declaration();
    }

    fn nest(&mut self, nest: Nest, body: &[Statement], is_alone: bool) {
        use ConstructKind as Construct;
        let mark = self.builder.mark();
        let (word, kinds): (_, &[_]) = match nest {
            Nest::Block => ("block", &[Construct::Block]),
            Nest::If => ("if true", &[Construct::Arm]),
            Nest::Deferred => ("later", &[Construct::Function, Construct::FunctionBody]),
            Nest::Namespace => ("namespace", &[Construct::Namespace]),
            Nest::Object => {
                ("object", &[Construct::Class, Construct::Function, Construct::FunctionBody])
            }
            Nest::Clause => ("clause", &[Construct::Clause]),
            Nest::Sentence => ("sentence", &[]),
            Nest::Question => ("question", &[Construct::GuardedSentence]),
            Nest::Alternative if is_alone => ("alternative", &[Construct::LoneAlternative]),
            Nest::Alternative => ("alternative", &[Construct::Alternative]),
            Nest::For(name) => return self.for_each(name, body),
            Nest::Repeat { test, prints } => return self.repeat(test, prints, body),
            Nest::Function { name, parameter } => return self.function(name, parameter, body),
            Nest::Class { name, parent } => return self.class(name, parent, body),
        };
        let opener = self.push(word);
        kinds.iter().for_each(|kind| _ = self.builder.open(*kind, opener));
        let closer = self.body(nest, body);
        kinds.iter().for_each(|_| self.builder.close(closer));
        match nest {
            Nest::Deferred => self.builder.wrap(mark, Operation::Intrinsic(DEFER), opener),
            Nest::Sentence => {
                self.builder.wrap(
                    mark,
                    Operation::Sentence(SentenceOperation::Alternatives),
                    opener,
                );
            }
            _ => {}
        }
    }

    fn for_each(&mut self, name: Name, body: &[Statement]) {
        let opener = self.push("for");
        self.builder.open(ConstructKind::LoopHeader, opener);
        let mark = self.builder.mark();
        LOOP_ITEMS.iter().for_each(|it| self.builder.leaf(Operation::Literal(*it), opener));
        self.parameter(" ", name, DeclarationKind::Variable);
        self.push(&format!(" in {}, {}", LOOP_ITEMS[0], LOOP_ITEMS[1]));
        self.builder.open(ConstructKind::LoopBody, opener);
        let closer = self.body(Nest::For(name), body);
        self.builder.close(closer);
        self.builder.wrap(mark, Operation::ForEach { targets: 1 }, opener);
        self.builder.close(closer);
    }

    fn repeat(&mut self, test: Name, prints: bool, body: &[Statement]) {
        let (mark, opener) = (self.builder.mark(), self.push("repeat"));
        self.builder.open(ConstructKind::LoopBody, opener);
        let closer = self.body(Nest::Repeat { test, prints }, body);
        self.listing.lines.push(self.line);
        self.builder.open(ConstructKind::ClosingCondition, closer);
        let condition = self.builder.mark();
        self.mention(if prints { " until print " } else { " until " }, test, Access::Read);
        self.push(if prints { "" } else { " != -1" });
        if prints {
            self.builder.wrap(condition, Operation::Intrinsic(PRINT), closer);
        }
        self.builder.wrap(condition, Operation::Intrinsic(ALWAYS_FALSE), closer);
        self.builder.wrap(condition, Operation::ExitWhen(false), closer);
        self.builder.close(closer);
        self.builder.close(closer);
        self.builder.wrap(mark, Operation::Loop, opener);
    }

    fn function(&mut self, name: Name, parameter: Option<Name>, body: &[Statement]) {
        self.push("function ");
        let opener = self.push(name);
        let id = self.builder.begin_declaration(
            name,
            opener,
            DeclarationKind::Function,
            Visibility::Public,
        );
        self.builder.declaration_mut(id).is_per_instance =
            matches!(self.enclosing.last(), Some(Nest::Class { .. }));
        self.builder.open(ConstructKind::Function, opener);
        self.push("(");
        parameter.into_iter().for_each(|it| self.parameter("", it, DeclarationKind::Parameter));
        self.push(")");
        self.builder.open(ConstructKind::FunctionBody, opener);
        let closer = self.body(Nest::Function { name, parameter }, body);
        self.builder.close(closer);
        self.builder.close(closer);
        self.builder.end_declaration();
    }

    fn class(&mut self, name: Name, parent: Option<Name>, body: &[Statement]) {
        self.push("class ");
        let opener = self.push(name);
        let declaration =
            self.builder.declare(name, opener, DeclarationKind::Type, Visibility::Public);
        let inherited = parent.map(|it| self.mention(" extends ", it, Access::Type));
        let class = self.builder.open(ConstructKind::Class, opener);
        self.builder.link(Link::Members { class, declaration });
        inherited
            .into_iter()
            .for_each(|parent| self.builder.link(Link::Inherits { class, parent }));
        let closer = self.body(Nest::Class { name, parent }, body);
        self.builder.close(closer);
    }

    /// Returns the span of the closing brace.
    fn body(&mut self, nest: Nest, body: &[Statement]) -> Span {
        self.push(" {");
        self.enclosing.push(nest);
        body.iter().for_each(|it| self.statement(it, body.len() == 1));
        self.enclosing.pop();
        self.new_line();
        self.push("}")
    }

    fn value(&mut self, before: &str, value: Value) {
        self.push(before);
        let mark = self.builder.mark();
        match value {
            Value::Of(name) => _ = self.mention("", name, Access::Read),
            Value::Number(number) => {
                let span = self.push(&number.to_string());
                self.builder.leaf(Operation::Literal(number), span);
            }
            Value::Printed(number) => {
                let span = self.push(&format!("print {number}"));
                self.builder.leaf(Operation::Literal(number), span);
                self.builder.wrap(mark, Operation::Intrinsic(PRINT), span);
            }
        }
    }

    fn parameter(&mut self, before: &str, name: Name, kind: DeclarationKind) {
        self.push(before);
        let span = self.push(name);
        self.builder.declare(name, span, kind, Visibility::Public);
    }

    fn mention(&mut self, before: &str, name: Name, access: Access) -> UseId {
        self.push(before);
        let span = self.push(name);
        self.builder.use_name(name, span, access)
    }

    fn new_line(&mut self) {
        self.listing.text.extend((self.line > 0).then_some('\n'));
        self.listing.text.extend(std::iter::repeat_n("    ", self.enclosing.len()));
        self.line += 1;
    }

    fn push(&mut self, text: &str) -> Span {
        let start = self.listing.text.len();
        self.listing.text.push_str(text);
        Span::new(start, self.listing.text.len())
    }
}
