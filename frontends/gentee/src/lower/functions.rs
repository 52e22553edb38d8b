//! Lowers functions, methods, properties, operators and subfuncs.

use purview_core::program::{ConstructKind, DeclarationId, DeclarationKind, Visibility};
use purview_core::source::span::Span;

use super::catalog::{Function, FunctionKind};
use super::overloads::alias_link;
use super::parameters::Parameter;
use super::statements::Depth;
use super::terms::Term;
use super::types::{FullType, STR, TypeId};
use super::{Identifier, Lowering};
use crate::syntax::{Cursor, Pair, Rule, first_word};

/// What a function header introduces.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HeaderKind {
    Definition,
    ForwardDeclaration,
    Import,
    Subfunction,
}

#[derive(Default)]
struct Header<'t> {
    /// `TYPE.NAME` for a method and `operator +` for an operator, so that no plain use matches
    /// them.
    name: String,
    span: Span,
    this: Option<Span>,
    result: Option<Span>,
    alias: Option<Identifier<'t>>,
    parameters: Vec<Parameter<'t>>,
    kind: FunctionKind,
    is_entry: bool,
    is_main: bool,
    receiver: Option<TypeId>,
    returns: Option<FullType>,
}

impl Lowering<'_> {
    pub(super) fn function(&mut self, cursor: &mut Cursor) {
        self.definition(cursor, HeaderKind::Definition, Depth::FunctionBody);
        self.types.end_function();
        self.terms.push(Term::EndFunction);
    }

    pub(super) fn subfunction(&mut self, cursor: &mut Cursor, depth: Depth) {
        if depth != Depth::FunctionBody {
            self.reader
                .error(
                    "subfunc",
                    cursor.word_span(),
                    "a subfunc cannot be declared in a nested block or in another subfunc",
                )
                .help("move it directly into the body of the function");
        }
        self.definition(cursor, HeaderKind::Subfunction, Depth::Nested);
    }

    pub(super) fn forward_declaration(&mut self, cursor: &mut Cursor) {
        self.read(cursor, Rule::function_header, |this, pair| {
            let header = this.header(pair);
            this.begin_function(&header, HeaderKind::ForwardDeclaration);
            this.builder().end_declaration();
        });
    }

    pub(super) fn import_entry(&mut self, entry: Pair) {
        let mut header = Header::default();
        for part in entry.into_inner() {
            if part.as_rule() == Rule::type_name {
                let full_type = self.full_type_in(&part);
                if header.name.is_empty() {
                    header.returns = Some(full_type);
                } else {
                    let identifier = Identifier { name: "".into(), span: self.span(&part) };
                    header.parameters.push(Parameter { identifier, full_type });
                }
                self.type_name(part);
            } else {
                // The name after `->` is the one that the program uses.
                let name = part.clone().into_inner().next().unwrap_or(part);
                let Identifier { name, span } = self.identifier(&name);
                (header.name, header.span) = (name.into_owned(), span);
            }
        }
        self.begin_function(&header, HeaderKind::Import);
        self.builder().end_declaration();
    }

    fn definition(&mut self, cursor: &mut Cursor, header_kind: HeaderKind, depth: Depth) {
        let keyword = cursor.word_span();
        let parsed = self.read(cursor, Rule::function_header, |this, pair| {
            let header = this.header(pair);
            let declaration = this.begin_function(&header, header_kind);
            if header_kind == HeaderKind::Definition {
                this.terms.push(Term::Function(declaration, header.receiver));
            }
            this.builder().open(ConstructKind::Function, header.span);
            this.declare_parameters(&header);
        });
        if parsed.is_none() {
            self.reader.mark_unparsed_name("this");
            self.builder().open(ConstructKind::Function, keyword);
        }
        self.builder().open(ConstructKind::FunctionBody, keyword);
        let closer = self.statements(cursor, parsed.is_some(), depth);
        self.builder().close(closer);
        self.builder().close(closer);
        if parsed.is_some() {
            self.builder().end_declaration();
        }
    }

    fn declare_parameters(&mut self, header: &Header) {
        if let Some(span) = header.this {
            self.command.is_text = header.kind == FunctionKind::Text;
            self.command.this =
                Some(self.parameter("this", span, header.receiver.unwrap_or(STR).into()));
        }
        for Parameter { identifier, full_type } in &header.parameters {
            self.parameter(&identifier.name, identifier.span, *full_type);
        }
        if let Some(span) = header.result {
            self.parameter("result", span, header.returns.unwrap_or(STR.into()));
        }
    }

    fn parameter(&mut self, name: &str, span: Span, full_type: FullType) -> DeclarationId {
        let declaration =
            self.builder().declare(name, span, DeclarationKind::Parameter, Visibility::Public);
        self.types.note_local(name);
        self.catalog.variables.insert(declaration, full_type);
        declaration
    }

    /// Parses a function header, and records the uses of types in it.
    fn header<'t>(&mut self, header_pair: Pair<'t>) -> Header<'t> {
        let (keyword, start) = (first_word(header_pair.as_str()), self.span(&header_pair).start);
        let this = (keyword == "text").then(|| Span { start, end: start + keyword.len() as u32 });
        let kind = match keyword {
            "text" => FunctionKind::Text,
            "subfunc" => FunctionKind::Subfunction,
            "method" => FunctionKind::Method,
            "property" => FunctionKind::Property,
            "operator" => FunctionKind::Operator,
            _ => FunctionKind::Plain,
        };
        let mut header = Header { this, kind, ..Header::default() };

        for part in header_pair.into_inner() {
            match part.as_rule() {
                Rule::type_name => {
                    header.returns = Some(self.full_type_in(&part));
                    self.type_name(part);
                }
                Rule::receiver => {
                    header.this = Some(self.span(&part));
                    header.receiver = Some(self.type_in(&part));
                    header.name = format!("{}.", self.macros.expand_name(part.as_str()));
                    self.type_name(part);
                }
                Rule::operator => {
                    (header.name, header.span) =
                        (format!("operator {}", part.as_str()), self.span(&part));
                }
                Rule::attribute => self.function_attribute(part, &mut header),
                Rule::parameters => header.parameters = self.parameters(part),
                _ => {
                    let Identifier { name, span } = self.identifier(&part);
                    header.name.push_str(&name);
                    header.span = span;
                }
            }
        }

        header
    }

    fn function_attribute<'t>(&mut self, attribute: Pair<'t>, header: &mut Header<'t>) {
        let mut parts = attribute.into_inner();
        let Some(name) = parts.next() else { return };
        match (name.as_str(), parts.next().and_then(|it| it.into_inner().next())) {
            ("result", _) => header.result = Some(self.span(&name)),
            ("entry", _) => header.is_entry = true,
            ("main", _) => header.is_main = true,
            ("alias", Some(alias)) => header.alias = Some(self.identifier(&alias)),
            _ => {}
        }
    }

    fn begin_function(&mut self, header: &Header, header_kind: HeaderKind) -> DeclarationId {
        let (kind, Header { name, span, .. }) = (DeclarationKind::Function, header);
        if header_kind == HeaderKind::Subfunction {
            self.types.note_local(name);
            let declaration =
                self.builder().begin_declaration(name, *span, kind, Visibility::Public);
            self.catalog_function(header, declaration, header_kind);
            return declaration;
        }
        self.types.note_global(name);
        let (builder, visibility) = (&mut self.reader.builder, self.visibility);
        let alias = header.alias.as_ref();
        let alias = alias.map(|it| builder.declare(&it.name, it.span, kind, visibility));
        let declaration = builder.begin_declaration(name, *span, kind, visibility);
        builder.declaration_mut(declaration).arity = u8::try_from(header.parameters.len()).ok();
        if let Some(alias) = alias {
            builder.link(alias_link(alias, declaration));
        }
        // Overloads cannot differ only in an array's item type.
        let explicit = header.parameters.iter().map(|it| it.full_type.ty);
        let signature = (name.into(), header.receiver.into_iter().chain(explicit).collect());
        self.note_signature(signature, declaration, header_kind);
        self.catalog_function(header, declaration, header_kind);
        declaration
    }

    fn catalog_function(
        &mut self,
        header: &Header,
        declaration: DeclarationId,
        header_kind: HeaderKind,
    ) {
        let (catalog, explicit) =
            (&mut self.catalog, header.parameters.iter().map(|it| it.full_type));
        let function = Function {
            kind: header.kind,
            name: header.name.rsplit(['.', ' ']).next().unwrap_or_default().into(),
            parameters: header.receiver.map(FullType::from).into_iter().chain(explicit).collect(),
            returns: header.returns,
            has_result: header.result.is_some(),
            is_library: self.is_in_library,
        };
        catalog.add_function(declaration, function);
        if header_kind == HeaderKind::Definition && !self.is_in_library {
            catalog.entries.extend(header.is_entry.then_some(declaration));
            catalog.main = header.is_main.then_some(declaration).or(catalog.main);
        }
    }
}
