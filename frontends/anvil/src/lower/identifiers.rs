//! Lowers names in expressions: plain, dotted, after `var`, or starting with a keyword such as
//! `this`.

use purview_core::program::{
    Access, ClassOperation, DeclarationKind, Mark, Operation, Qualifier, UseId,
};

use super::expressions::ValueCategory;
use super::functions::ConstructorState;
use super::opcodes::Constant;
use super::operators::prefix_operation;
use super::{Class, Lowering, unquoted};
use crate::syntax::{Pair, Pairs, Rule, keywords};

impl<'t> Lowering<'_, 't> {
    pub(super) fn use_name(
        &mut self,
        source_text: &'t str,
        access: Access,
        qualifier: Option<Qualifier>,
    ) -> UseId {
        let (name, span) = (self.name(source_text), self.span(source_text));
        let id = self.reader.builder.use_name(name, span, access);
        if let Some(qualifier) = qualifier {
            self.reader.builder.qualify(id, qualifier);
        }
        id
    }

    pub(super) fn var_identifier(&mut self, keyword: &str, rest: &mut Pairs<'t>) -> ValueCategory {
        let Some(first) = rest.next().map(|it| it.as_str()) else { return ValueCategory::Rvalue };
        let start = self.mark();
        if !self.is_in_function {
            let message = "this `var` declares a local, but is outside any function";
            self.reader.syntax_error(self.span(keyword), message);
            self.mark_unparsed(unquoted(first));
        } else if !keywords::is_keyword(first) {
            self.declare(first, DeclarationKind::Variable);
            return self.identifier(first, rest, Some(start));
        }
        self.identifier(first, rest, None)
    }

    /// If `var` has just declared `first`, `declaration_start` marks the start of that declaration.
    pub(super) fn identifier(
        &mut self,
        first: &'t str,
        rest: &mut Pairs<'t>,
        declaration_start: Option<Mark>,
    ) -> ValueCategory {
        let mark = self.mark();
        let (operand, qualifier) = if keywords::is_keyword(first)
            && let Some(start) = self.keyword(first, rest)
        {
            start
        } else {
            let id = self.use_name(first, Access::Read, None);
            self.is_computed = true;
            (ValueCategory::Name(id), Some(Qualifier::MemberOf(id)))
        };
        // At run time the declaration itself evaluates to the variable, so the use is skipped.
        if declaration_start.is_some() {
            self.wrap(mark, Operation::Unevaluated, first);
        }
        self.member_chain(declaration_start.unwrap_or(mark), first, (operand, qualifier), rest)
    }

    /// Lowers a keyword at the start of an expression. Returns `None` if `word` cannot start one.
    fn keyword(
        &mut self,
        word: &'t str,
        rest: &mut Pairs<'t>,
    ) -> Option<(ValueCategory, Option<Qualifier>)> {
        if keywords::is_value_keyword(word) {
            self.literal(word);
            return Some((ValueCategory::Rvalue, None));
        }
        self.is_computed = true;
        let arguments = rest.peek().filter(|it| it.as_rule() == Rule::arguments);
        let scope = Operation::Class(ClassOperation::Scope);
        let (operation, qualifier) = match word {
            "module" => (scope, self.module.map(Qualifier::Inside)),
            "class" => (scope, self.enclosing_class(word).map(Class::as_qualifier)),
            "this" => {
                let class = self.class_of_this(word);
                (class.map_or(scope, Class::current_object), class.map(Class::as_qualifier))
            }
            "super" => {
                let base = self.class_of_this(word).and_then(|class| class.base);
                if let Some(arguments) = arguments {
                    rest.next();
                    self.super_call(word, arguments);
                    return Some((ValueCategory::Lvalue, None));
                }
                (scope, base.map(Qualifier::MemberOf))
            }
            "static" => (Operation::Unsupported("`static`, which the server provides"), None),
            "import" if arguments.is_some() => (Operation::Unsupported("`import(path)`"), None),
            _ => return None,
        };
        self.leaf(operation, word);
        Some((ValueCategory::Rvalue, qualifier))
    }

    fn super_call(&mut self, keyword: &str, arguments: Pair<'t>) {
        let mark = self.mark();
        self.arguments(ValueCategory::Rvalue, arguments);
        if self.constructor_state == ConstructorState::NotConstructor {
            return self.wrap(
                mark,
                Operation::Unsupported("`super()` outside a constructor"),
                keyword,
            );
        }
        self.constructor_state = ConstructorState::BaseCalled;
        self.wrap(mark, Operation::Class(ClassOperation::ConstructBase), keyword);
    }

    /// Lowers the `.name` accesses that follow. The whole identifier starts at `mark`.
    fn member_chain(
        &mut self,
        mark: Mark,
        mut previous: &'t str,
        (mut operand, mut qualifier): (ValueCategory, Option<Qualifier>),
        rest: &mut Pairs<'t>,
    ) -> ValueCategory {
        while let Some(member) = rest.peek().filter(|it| it.as_rule() == Rule::member) {
            rest.next();
            let source_text = member.as_str();
            (operand, qualifier) = match (source_text, qualifier) {
                ("this", _) => {
                    self.wrap(mark, Operation::Unevaluated, source_text);
                    (ValueCategory::Rvalue, self.outer_instance(previous, operand, source_text))
                }
                ("class" | "sizeof" | "copyof" | "cloneof", _) => {
                    self.wrap(mark, prefix_operation(source_text), source_text);
                    (ValueCategory::Rvalue, None)
                }
                (_, None) => {
                    self.dynamic_member(mark, source_text);
                    (ValueCategory::Lvalue, None)
                }
                (_, Some(qualifier)) => {
                    let id = self.member(source_text, qualifier);
                    let code = self.add_constant(|| Constant::Member(unquoted(source_text).into()));
                    self.wrap(
                        mark,
                        Operation::Class(ClassOperation::MemberOrIntrinsic(code)),
                        source_text,
                    );
                    (ValueCategory::Name(id), Some(Qualifier::MemberOf(id)))
                }
            };
            previous = source_text;
        }
        operand
    }

    /// Keywords are allowed after a dot, because a library method may have such a name.
    fn member(&mut self, source_text: &str, qualifier: Qualifier) -> UseId {
        let id = self.reader.builder.use_name(
            unquoted(source_text),
            self.span(source_text),
            Access::Read,
        );
        self.reader.builder.qualify(id, qualifier);
        id
    }

    fn enclosing_class(&mut self, keyword: &str) -> Option<Class<'t>> {
        let class = self.classes.last().copied();
        if class.is_none() {
            let message = format!("`{keyword}` is used outside any class");
            self.reader.error("qualified-name", self.span(keyword), message);
        }
        class
    }

    fn class_of_this(&mut self, keyword: &str) -> Option<Class<'t>> {
        let class = self.enclosing_class(keyword)?;
        if !self.has_instance {
            let message = format!("`{keyword}` is used in static code, which has no instance");
            self.reader.error("needs-instance", self.span(keyword), message);
        }
        Some(class).filter(|_| self.has_instance)
    }

    /// Lowers `Outer.this`, where `owner` is the use of `Outer`.
    fn outer_instance(
        &mut self,
        name: &str,
        owner: ValueCategory,
        keyword: &str,
    ) -> Option<Qualifier> {
        if let ValueCategory::Name(id) = owner {
            self.reader.builder.change_access(id, Access::Type);
        }
        self.class_of_this(keyword)?;
        let class = self.classes.iter().rfind(|it| it.name == unquoted(name)).copied();
        // A class with an invalid header has no name, and may be the one that was meant.
        if class.is_none() && self.classes.iter().all(|it| !it.name.is_empty()) {
            let message = format!("no enclosing class is named `{name}`");
            self.reader.error("qualified-name", self.span(name), message);
            self.mark_unparsed(unquoted(name));
        }
        class.into_iter().for_each(|it| self.leaf(it.current_object(), keyword));
        class.map(Class::as_qualifier)
    }
}

impl Class<'_> {
    fn current_object(self) -> Operation {
        Operation::Class(ClassOperation::Current(self.construct))
    }

    fn as_qualifier(self) -> Qualifier {
        Qualifier::Inside(self.construct)
    }
}
