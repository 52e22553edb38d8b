//! Lowers declarations of variables and fields.

use purview_core::program::{
    Access, DeclarationId, DeclarationKind, Initializer, Operation, Visibility,
};
use purview_core::source::span::Span;
use smallvec::SmallVec;

use super::catalog::Instruction;
use super::terms::{Term, TermId};
use super::types::{Field, FullType, RESERVED, TypeId};
use super::{Identifier, Lowering, host};
use crate::syntax::{Pair, Pairs, Rule, is_identifier};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Local,
    Global,
    /// Holds the enclosing type, or `None` if its header has a syntax error.
    Field(Option<TypeId>),
}

impl Lowering<'_> {
    pub(super) fn variables(&mut self, list: Pair, storage: Storage) {
        let mut parts = list.into_inner();
        let Some(first) = parts.next() else { return };
        let mut ty = self.type_in(&first);
        self.type_name(first);
        let mut follows_type = true;
        while let Some(part) = parts.next() {
            let identifier = self.identifier(&part);
            follows_type = !follows_type && self.starts_group(&identifier, &parts);
            if follows_type {
                self.builder().use_name(&identifier.name, identifier.span, Access::Type);
                ty = self.catalog.types.named(&identifier.name);
            } else {
                self.variable(&identifier, ty, &mut parts, storage);
            }
        }
    }

    /// Records a declaration that a fix can safely delete. Only numbers qualify, because an
    /// object's type may have an `init` or a `delete` method.
    pub(super) fn note_bare_declaration(&mut self, list: &Pair) {
        if !self.keeps_operations() || self.is_in_library {
            return;
        }
        let mut parts = list.clone().into_inner();
        let is_name = |it: Pair| it.as_rule() == Rule::name && !self.types.contains(it.as_str());
        if parts.next().is_some_and(|it| host::is_number(it.as_str().trim_end()))
            && parts.clone().all(is_name)
            && let Some(last) = parts.next_back()
        {
            let statement = self.span(list).to(self.span(&last));
            self.builder().lint_hints().removable_declarations.push(statement);
        }
    }

    /// Whether `identifier`, in the middle of a list, is the type of the names after it.
    pub(super) fn starts_group(&mut self, identifier: &Identifier, rest: &Pairs) -> bool {
        let Identifier { name, span } = identifier;
        if !self.types.contains(name) {
            return false;
        }
        let has_variable = rest.peek().is_some_and(|it| is_identifier(&it));
        if !has_variable && self.types.is_declared(name) {
            self.reader
                .syntax_error(*span, format!("`{name}` is a type, so a name must follow it"))
                .help("a variable that is named like a type must come first in its list");
        }
        has_variable
    }

    /// The dimensions are lowered before the variable is declared, and the initial value after.
    fn variable(
        &mut self,
        identifier: &Identifier,
        ty: TypeId,
        rest: &mut Pairs,
        storage: Storage,
    ) {
        let (mark, mut full_type) = (self.mark(), FullType::from(ty));
        let mut sizes = SmallVec::new();
        let (mut value, mut dimensions) = (None, None);
        while let Some(part) = rest.peek().filter(|it| !is_identifier(it)) {
            rest.next();
            match part.as_rule() {
                Rule::index => dimensions = Some(self.span(&part)),
                Rule::item_type => full_type.item = Some(self.type_in(&part)),
                _ => {}
            }
            match part.as_rule() {
                Rule::initializer => value = Some(part),
                Rule::index if storage == Storage::Local && ty != RESERVED => {
                    sizes = self.operands(part)
                }
                Rule::index => part.into_inner().for_each(|it| _ = self.constant(it)),
                _ => _ = self.type_name(part),
            }
        }
        let Identifier { name, span } = identifier;
        let (kind, visibility) = match storage {
            Storage::Local => (DeclarationKind::Variable, Visibility::Public),
            Storage::Global => (DeclarationKind::Variable, self.visibility),
            Storage::Field(_) => (DeclarationKind::Field, Visibility::Public),
        };
        let declaration = self.builder().begin_declaration(name, *span, kind, visibility);
        match storage {
            Storage::Local => self.types.note_local(name),
            Storage::Global => self.types.note_global(name),
            Storage::Field(_) => self.builder().declaration_mut(declaration).is_per_instance = true,
        }
        self.catalog.variables.insert(declaration, full_type);
        if storage == Storage::Local {
            self.add_implicit_calls(declaration, full_type, &sizes, *span);
        }
        let (initial, has_value) = (self.mark(), value.is_some());
        let is_bound = value.as_ref().is_some_and(|it| it.as_str().starts_with("as"));
        match (value.and_then(|it| it.into_inner().next_back()), storage) {
            (None, _) => {}
            (Some(value), Storage::Local) => {
                let span = span.to(self.span(&value));
                let (variable, value) =
                    (self.terms.push(Term::Declared(declaration)), self.expression(value).term);
                match is_bound {
                    true => self.terms.push(Term::As { variable, value, span }),
                    false => self.terms.operator("=", &[variable, value], span),
                };
            }
            (Some(value), Storage::Global) => {
                self.constant(value);
                self.builder().declaration_mut(declaration).initializer =
                    Some(Initializer::Constant);
            }
            (Some(value), Storage::Field(_)) => {
                self.reader.syntax_error(self.span(&value), "a field cannot have an initial value");
            }
        }
        if is_bound {
            self.command.retyped_names.insert(name.as_ref().into());
            self.builder().lint_hints().opaque_variables.insert(declaration);
            self.emit(initial, Operation::Intrinsic, *span, || Instruction::Bind);
        }
        self.builder().end_declaration();
        match dimensions {
            Some(at) if has_value => self.wrap(
                mark,
                Operation::Unsupported("dimensions together with an initial value"),
                at,
            ),
            Some(at) => {
                self.emit(mark, Operation::Intrinsic, span.to(at), || Instruction::Dimensions)
            }
            None => {}
        }
        if self.is_in_library {
            return;
        }
        let catalog = &mut self.catalog;
        if let Storage::Field(Some(owner)) = storage {
            let field =
                Field { name: name.as_ref().into(), full_type, declaration: Some(declaration) };
            catalog.types.get_mut(owner).fields.push(field);
        }
        catalog.globals.extend((storage == Storage::Global).then_some(declaration));
    }

    /// Adds the calls of `oftype` and `array` that the declaration of a local implies.
    fn add_implicit_calls(
        &mut self,
        variable: DeclarationId,
        full_type: FullType,
        sizes: &[TermId],
        span: Span,
    ) {
        let item = full_type.item.map(|it| self.terms.push(Term::Type(it.into())));
        for (name, arguments) in [("oftype", item.as_slice()), ("array", sizes)] {
            if !arguments.is_empty() {
                let object = self.terms.push(Term::Declared(variable));
                let operands =
                    self.terms.list([object].into_iter().chain(arguments.iter().copied()));
                self.terms.push(Term::ImplicitCall { name: name.into(), operands, span });
            }
        }
    }
}
