//! Lowers phrases and the objects that they create.

use purview_core::program::{
    Access, ConstructId, ConstructKind, DeclarationId, Link, LinkTarget, Operation, Qualifier,
    SentenceOperation, UseId,
};
use purview_core::source::span::Span;

use super::assignment_targets::Definition;
use super::flow::FlowSummary;
use super::opcodes::{Instruction, Literal};
use super::{Base, Context, Enclosure, Lowering};
use crate::syntax::{Children, Node, Rule};

/// What is statically known about the result of an expression.
#[derive(Clone, Copy, Default)]
pub(super) struct ExpressionInfo {
    /// The use that the expression refers to.
    pub(super) name: Option<UseId>,
    /// The object that the expression creates.
    pub(super) object: Option<ConstructId>,
    /// The object whose fields the result has: the type of a literal, or the target of a link.
    pub(super) member_source: Option<LinkTarget>,
    pub(super) definition: Option<Definition>,
    pub(super) is_literal: bool,
}

/// What `*` stands for in a definition.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Implied {
    Nothing,
    Adapter(Option<UseId>),
    /// The new object derives from this even without a `*`.
    Overridden(Option<UseId>),
}

/// The ancestor and samples of the object that a body would create. An unknown one is `None`.
type Parents = Vec<Option<UseId>>;

impl<'a> Lowering<'a, '_, '_> {
    pub(super) fn expression(&mut self, context: Context, expression: Node<'a>) -> ExpressionInfo {
        self.defining_expression(context, expression, Implied::Nothing)
    }

    /// Lowers the expressions among the children of `node`.
    pub(super) fn child_expressions(&mut self, context: Context, node: Node<'a>) {
        for value in node.children().filter(|it| it.rule == Rule::expression) {
            self.expression(context, value);
        }
    }

    pub(super) fn defining_expression(
        &mut self,
        context: Context,
        expression: Node<'a>,
        implied: Implied,
    ) -> ExpressionInfo {
        match expression.only(Rule::operand) {
            Some(operand) => self.operand(context, operand, implied),
            None => self.operator_chain(context, expression),
        }
    }

    pub(super) fn phrase(
        &mut self,
        context: Context,
        mut parts: Children<'a>,
        implied: Implied,
    ) -> ExpressionInfo {
        let Some(first) = parts.peek() else { return ExpressionInfo::default() };
        let (mark, mut parents) = (self.mark(), Parents::new());
        let mut value = self.phrase_start(context, &mut parts, implied, &mut parents);
        while let Some(part) = parts.next() {
            value = match part.rule {
                Rule::parens if part.is_interval() => {
                    self.interval(context, part);
                    self.phrase_part(mark, part);
                    ExpressionInfo::default()
                }
                Rule::parens | Rule::braces | Rule::type_body => {
                    if let Implied::Overridden(field) = implied
                        && !parents.contains(&field)
                    {
                        parents.push(field);
                    }
                    // Type parameters and the body after them belong to one object.
                    let body = Some(part).filter(|it| it.rule == Rule::type_body);
                    let body = body.and_then(|_| parts.take_if(Rule::parens));
                    let value = self.object(context, first.first_token(), &parents, part, body);
                    // A clause may put the body into another object, and a further part may add fields.
                    let has_more_parts = parts.peek().is_some_and(|it| !is_selector(it));
                    if has_more_parts || (part.rule == Rule::braces && self.has_clauses) {
                        value.object.into_iter().for_each(|construct| {
                            self.reader.builder.link(Link::UnknownMembers { construct })
                        });
                    }
                    match (value.object, part.rule) {
                        (Some(class), Rule::parens | Rule::braces) => {
                            self.special_form(mark, Instruction::Object(class), first.first_token())
                        }
                        _ => self.unsupported(mark, "type parameters", part.first_character()),
                    }
                    value
                }
                Rule::applied_type => {
                    parents.clear();
                    self.phrase_start(
                        context,
                        &mut part.children(),
                        Implied::Nothing,
                        &mut parents,
                    );
                    self.intrinsic(mark, Instruction::TypeArgument, part.span());
                    parents.push(None);
                    value = ExpressionInfo::default();
                    continue;
                }
                Rule::brackets => {
                    self.child_expressions(context, part);
                    self.phrase_part(mark, part);
                    ExpressionInfo::default()
                }
                _ if is_selector(part) => {
                    let literal = Some(first).filter(|_| value.is_literal);
                    let class =
                        value.object.or(literal.and_then(|it| Some(self.type_of_literal(it)?.1)));
                    let owner =
                        value.name.map(Qualifier::MemberOf).or(class.map(Qualifier::Inside));
                    let name = self.selector(context, mark, owner, part, Access::Read);
                    ExpressionInfo { name, ..ExpressionInfo::default() }
                }
                // Any other name is that of a clause, and is not looked up in a scope.
                _ => {
                    self.phrase_part(mark, part);
                    ExpressionInfo::default()
                }
            };
            parents.clear();
            parents.push(value.name);
        }
        value
    }

    /// Lowers the start of a phrase, with its samples. Fills `parents` if another part follows.
    fn phrase_start(
        &mut self,
        context: Context,
        parts: &mut Children<'a>,
        implied: Implied,
        parents: &mut Parents,
    ) -> ExpressionInfo {
        let (mark, mut value) = (self.mark(), ExpressionInfo::default());
        let first = parts.peek();
        if let Some(first) = first.filter(|it| it.rule != Rule::sample) {
            parts.next();
            value = self.primary(context, first, parts);
            match implied {
                _ if parts.peek().is_none() => {}
                Implied::Adapter(it) | Implied::Overridden(it) if first.text() == "*" => {
                    parents.push(it)
                }
                _ => parents.push(value.name),
            }
        }
        let mut last_sample = None;
        while let Some(sample) = parts.take_if(Rule::sample) {
            parents.push(self.type_reference(context, sample));
            (value, last_sample) = (ExpressionInfo::default(), Some(sample));
        }
        match (first, last_sample) {
            (Some(first), _) if first.rule == Rule::sample => {
                self.unsupported(mark, "a static ancestor", first.span())
            }
            (_, Some(sample)) => self.special_form(mark, Instruction::Samples, sample.span()),
            _ => {}
        }
        value
    }

    /// A string also consumes the adjacent strings at the start of `rest`.
    fn primary(
        &mut self,
        context: Context,
        primary: Node<'a>,
        rest: &mut Children<'a>,
    ) -> ExpressionInfo {
        let mark = self.mark();
        match primary.rule {
            Rule::reference => {
                let name = self.reference(context, primary, Access::Read);
                ExpressionInfo {
                    name,
                    definition: name.map(Definition::DerivedFrom),
                    ..ExpressionInfo::default()
                }
            }
            Rule::number | Rule::string => {
                self.constant(primary, rest);
                let member_source =
                    self.type_of_literal(primary).map(|it| LinkTarget::Declaration(it.0));
                ExpressionInfo {
                    member_source,
                    definition: Some(Definition::Value),
                    is_literal: true,
                    ..ExpressionInfo::default()
                }
            }
            Rule::brackets => {
                self.child_expressions(context, primary);
                self.row(mark, primary);
                ExpressionInfo::default()
            }
            Rule::parens => match primary.grouped() {
                Some(inner) => self.expression(context, inner),
                None => {
                    let opener = primary.first_character();
                    let value = primary
                        .children()
                        .peek()
                        .map(|_| self.object(context, opener, &[None], primary, None));
                    self.unsupported(mark, "a block as a value", opener);
                    value.unwrap_or_default()
                }
            },
            _ => ExpressionInfo::default(),
        }
    }

    fn type_of_literal(&self, literal: Node) -> Option<(DeclarationId, ConstructId)> {
        let name = match literal.rule {
            Rule::string => "string",
            Rule::number => "number",
            _ => return None,
        };
        self.library_classes.get(name).copied()
    }

    fn interval(&mut self, context: Context, parentheses: Node<'a>) {
        for bound in parentheses.children().flat_map(Node::children) {
            self.child_expressions(context, bound);
        }
    }

    fn object(
        &mut self,
        context: Context,
        opener: Span,
        parents: &[Option<UseId>],
        first_body: Node<'a>,
        second_body: Option<Node<'a>>,
    ) -> ExpressionInfo {
        let class = self.reader.builder.open(ConstructKind::Class, opener);
        for parent in parents {
            self.reader.builder.link(match *parent {
                Some(parent) => Link::Derives { class, parent },
                None => Link::UnknownMembers { construct: class },
            });
        }
        self.propagation.derived.extend(parents.iter().flatten().map(|it| (class, *it)));
        let ancestor = if let [Some(only)] = *parents { Some(only) } else { None };
        let is_member = context.member_start.is_some_and(|it| it <= first_body.span().start);
        let inner = Context {
            object: Some(class),
            member: if is_member { Some(class) } else { context.member },
            member_start: None,
            base: ancestor.map_or(Base::Other, Base::One),
            enclosure: Enclosure::default(),
            ..context
        };
        for body in [Some(first_body), second_body].into_iter().flatten() {
            let spans = [opener, body.first_character(), body.last_character()];
            self.body(inner, spans, |it| match body.rule {
                Rule::braces => it.braces(inner, body, None),
                _ => it.block_content(inner, body.child(Rule::parens).unwrap_or(body)),
            });
        }
        self.reader.builder.close(second_body.unwrap_or(first_body).last_character());
        let definition = ancestor.filter(|_| !self.has_clauses).map(Definition::DerivedFrom);
        ExpressionInfo { object: Some(class), definition, ..ExpressionInfo::default() }
    }

    /// Lowers an object's body, whose sentences `content` lowers. If a sentence fails, the object's
    /// value is false.
    pub(super) fn body(
        &mut self,
        context: Context,
        [owner, opener, closer]: [Span; 3],
        content: impl FnOnce(&mut Self) -> FlowSummary,
    ) -> FlowSummary {
        let function = self.reader.builder.open(ConstructKind::Function, owner);
        let mark = self.mark();
        self.reader.builder.open(ConstructKind::FunctionBody, opener);
        let flow = content(self);
        self.reader.builder.close(closer);
        let otherwise = self.mark();
        self.literal(Literal::False, closer);
        self.reader.builder.wrap(otherwise, Operation::Return, closer);
        self.sentence_operation(mark, SentenceOperation::Alternatives, opener);
        self.reader.builder.close(closer);
        if let Some(class) = self.class_info(context).filter(|_| flow.is_executable) {
            (class.sentences, class.has_claim) = (Some(function), flow.has_claim);
        }
        flow
    }
}

/// The offset of the first body that belongs to the object that `expression` returns.
pub(super) fn start_of_bodies(expression: Node) -> Option<u32> {
    let mut parts = expression.only(Rule::operand)?.children();
    while let Some(prefix) = parts.take_if(Rule::prefix) {
        if prefix.text() != "\\\\" {
            return None;
        }
    }
    let first = parts.next()?;
    if first.rule == Rule::parens && parts.peek().is_none() {
        return start_of_bodies(first.grouped()?);
    }
    let is_body = |it: Node| {
        matches!(it.rule, Rule::parens | Rule::braces | Rule::type_body) && !it.is_interval()
    };
    parts.fold(None, |start, part| start.or(Some(part.span().start)).filter(|_| is_body(part)))
}

fn is_selector(part: Node) -> bool {
    matches!(part.rule, Rule::member | Rule::link_target | Rule::adapted)
}
