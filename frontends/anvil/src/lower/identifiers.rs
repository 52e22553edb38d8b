//! Names in expressions: plain, dotted, marked with `var`, or led by a keyword such as `this`.

use purview_core::program::{
    Access, ClassOperation, DeclarationKind, Mark, Operation, Qualifier, UseId,
};

use super::expressions::Operand;
use super::functions::Construction;
use super::precedence::prefix_operation;
use super::{Class, Lowering, unquoted};
use crate::codes::Item;
use crate::syntax::{Pair, Pairs, Rule, words};

impl<'t> Lowering<'_, 't> {
    pub(super) fn use_name(
        &mut self,
        written: &'t str,
        access: Access,
        qualifier: Option<Qualifier>,
    ) -> UseId {
        let (name, span) = (self.name(written), self.span(written));
        let id = self.reader.builder.use_name(name, span, access);
        if let Some(qualifier) = qualifier {
            self.reader.builder.qualify(id, qualifier);
        }
        id
    }

    pub(super) fn marked_identifier(&mut self, mark: &str, rest: &mut Pairs<'t>) -> Operand {
        let Some(first) = rest.next().map(|it| it.as_str()) else { return Operand::Value };
        let start = self.mark();
        if !self.is_in_function {
            let message = "this `var` marks a local, but stands outside any function";
            self.reader.syntax_error(self.span(mark), message);
            self.doubt(unquoted(first));
        } else if !words::is_keyword(first) {
            self.declare(first, DeclarationKind::Variable);
            return self.identifier(first, rest, Some(start));
        }
        self.identifier(first, rest, None)
    }

    /// `declared` is where the declaration starts, if `var` has just made one of `first`.
    pub(super) fn identifier(
        &mut self,
        first: &'t str,
        rest: &mut Pairs<'t>,
        declared: Option<Mark>,
    ) -> Operand {
        let mark = self.mark();
        let (operand, qualifier) = if words::is_keyword(first)
            && let Some(start) = self.keyword(first, rest)
        {
            start
        } else {
            let id = self.use_name(first, Access::Read, None);
            self.is_computed = true;
            (Operand::Name(id), Some(Qualifier::MemberOf(id)))
        };
        // In a run, the declaration stands for its variable.
        if declared.is_some() {
            self.wrap(mark, Operation::Unevaluated, first);
        }
        self.further_names(declared.unwrap_or(mark), first, (operand, qualifier), rest)
    }

    /// `None` if no expression can start with `word`.
    fn keyword(
        &mut self,
        word: &'t str,
        rest: &mut Pairs<'t>,
    ) -> Option<(Operand, Option<Qualifier>)> {
        if words::is_value(word) {
            self.literal(word);
            return Some((Operand::Value, None));
        }
        self.is_computed = true;
        let arguments = rest.peek().filter(|it| it.as_rule() == Rule::arguments);
        let scope = Operation::Class(ClassOperation::Scope);
        let (operation, qualifier) = match word {
            "module" => (scope, self.module.map(Qualifier::Inside)),
            "class" => (scope, self.own_class(word).map(Class::inside)),
            "this" => {
                let class = self.own_instance(word);
                (class.map_or(scope, Class::current_object), class.map(Class::inside))
            }
            "super" => {
                let base = self.own_instance(word).and_then(|class| class.base);
                if let Some(arguments) = arguments {
                    rest.next();
                    self.call_of_base(word, arguments);
                    return Some((Operand::Place, None));
                }
                (scope, base.map(Qualifier::MemberOf))
            }
            "static" => (Operation::Unsupported("`static`, which the server fills"), None),
            "import" if arguments.is_some() => (Operation::Unsupported("`import(path)`"), None),
            _ => return None,
        };
        self.leaf(operation, word);
        Some((Operand::Value, qualifier))
    }

    fn call_of_base(&mut self, keyword: &str, arguments: Pair<'t>) {
        let mark = self.mark();
        self.arguments(Operand::Value, arguments);
        if self.construction == Construction::None {
            return self.wrap(
                mark,
                Operation::Unsupported("`super()` outside a constructor"),
                keyword,
            );
        }
        self.construction = Construction::CallsBase;
        self.wrap(mark, Operation::Class(ClassOperation::ConstructBase), keyword);
    }

    /// The names after dots. The identifier starts at `mark`.
    fn further_names(
        &mut self,
        mark: Mark,
        mut previous: &'t str,
        (mut operand, mut qualifier): (Operand, Option<Qualifier>),
        rest: &mut Pairs<'t>,
    ) -> Operand {
        while let Some(member) = rest.peek().filter(|it| it.as_rule() == Rule::member) {
            rest.next();
            let written = member.as_str();
            (operand, qualifier) = match (written, qualifier) {
                ("this", _) => {
                    self.wrap(mark, Operation::Unevaluated, written);
                    (Operand::Value, self.outer_instance(previous, operand, written))
                }
                ("class" | "sizeof" | "copyof" | "cloneof", _) => {
                    self.wrap(mark, prefix_operation(written), written);
                    (Operand::Value, None)
                }
                (_, None) => {
                    self.member_of_value(mark, written);
                    (Operand::Place, None)
                }
                (_, Some(qualifier)) => {
                    let id = self.member(written, qualifier);
                    let code = self.item(|| Item::Member(unquoted(written).into()));
                    self.wrap(
                        mark,
                        Operation::Class(ClassOperation::MemberOrIntrinsic(code)),
                        written,
                    );
                    (Operand::Name(id), Some(Qualifier::MemberOf(id)))
                }
            };
            previous = written;
        }
        operand
    }

    /// After a dot any word will do: a library's method may be named like a keyword.
    fn member(&mut self, written: &str, qualifier: Qualifier) -> UseId {
        let id = self.reader.builder.use_name(unquoted(written), self.span(written), Access::Read);
        self.reader.builder.qualify(id, qualifier);
        id
    }

    fn own_class(&mut self, keyword: &str) -> Option<Class<'t>> {
        let class = self.classes.last().copied();
        if class.is_none() {
            let message = format!("`{keyword}` is used outside any class");
            self.reader.error("qualified-name", self.span(keyword), message);
        }
        class
    }

    fn own_instance(&mut self, keyword: &str) -> Option<Class<'t>> {
        let class = self.own_class(keyword)?;
        if !self.has_instance {
            let message = format!("`{keyword}` is used in static code, which has no instance");
            self.reader.error("needs-instance", self.span(keyword), message);
        }
        Some(class).filter(|_| self.has_instance)
    }

    /// `Outer.this`, where `owner` is the use of `Outer`.
    fn outer_instance(&mut self, name: &str, owner: Operand, keyword: &str) -> Option<Qualifier> {
        if let Operand::Name(id) = owner {
            self.reader.builder.change_access(id, Access::Type);
        }
        self.own_instance(keyword)?;
        let class = self.classes.iter().rfind(|it| it.name == unquoted(name)).copied();
        // A class whose head is broken has lost its name.
        if class.is_none() && self.classes.iter().all(|it| !it.name.is_empty()) {
            let message = format!("no class around this code is named `{name}`");
            self.reader.error("qualified-name", self.span(name), message);
            self.doubt(unquoted(name));
        }
        class.into_iter().for_each(|it| self.leaf(it.current_object(), keyword));
        class.map(Class::inside)
    }
}

impl Class<'_> {
    fn current_object(self) -> Operation {
        Operation::Class(ClassOperation::Current(self.construct))
    }

    fn inside(self) -> Qualifier {
        Qualifier::Inside(self.construct)
    }
}
