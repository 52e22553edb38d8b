//! Describes scopes and declarations in words, for messages and explanations.

use super::{ScopeGraph, ScopeId};
use crate::policy::{Role, Storage};
use crate::program::{ConstructKind, DeclarationId, DeclarationKind, Form, Origin};
use crate::source::span::MappedText;

/// A longer title is truncated to this many bytes.
const MAX_TITLE_LENGTH: usize = 40;

impl ScopeGraph {
    /// What `declaration` declares, such as "a parameter".
    pub fn noun(&self, declaration: DeclarationId) -> &'static str {
        let declared = &self.program.declarations[declaration];
        match (declared.kind, self.role(declaration)) {
            _ if declared.form == Form::Class => "a class",
            _ if declared.form == Form::Import => "an import",
            _ if declared.form == Form::OwnName => "the own name",
            (DeclarationKind::Constant, _) => "a constant",
            (DeclarationKind::Namespace, _) => "a namespace",
            (DeclarationKind::Import, _) => "an import",
            (DeclarationKind::Field, _) if declared.origin != Origin::Program => "an object",
            (DeclarationKind::Field, _) => "a field",
            (_, Role::Parameter) => "a parameter",
            (_, Role::LoopVariable) => "a loop variable",
            (_, Role::AnonymousLocal) => "an anonymous local",
            (_, Role::LocalFunction) => "a local function",
            (_, Role::Static) => "a static",
            (_, Role::Global | Role::Restricted) => "a global",
            (_, Role::Function) => "a function",
            (_, Role::Type) => "a type",
            (_, Role::Member) => "a member",
            (_, Role::Label) => "a label",
            (_, Role::Macro) => "a constant",
            _ => "a local",
        }
    }

    /// The keyword or name that opens `scope`, if it contains letters.
    pub fn title<'t>(&self, scope: ScopeId, text: &'t MappedText) -> Option<&'t str> {
        let opener = text[self.program.constructs[self.scope(scope).construct?].opener].trim();
        let opener = opener.lines().next().filter(|it| it.contains(char::is_alphabetic))?;
        Some(&opener[..opener.floor_char_boundary(MAX_TITLE_LENGTH)])
    }

    /// A noun phrase for `scope` without an article, such as "function `main`" or "`If` arm".
    pub fn describe(&self, scope: ScopeId, text: &MappedText) -> String {
        use ConstructKind as Kind;
        let node = self.scope(scope);
        let (noun, is_named) = match node.kind {
            _ if self.parent(scope).is_none() => return "host".into(),
            _ if node.construct.is_none() => return "program".into(),
            _ if self.is_module(scope) => return "top level".into(),
            Kind::Comprehension => return "comprehension".into(),
            Kind::Script => return "script".into(),
            Kind::File => return "file".into(),
            Kind::FunctionBody => return "function's body".into(),
            Kind::Alternative | Kind::LoneAlternative => return "alternative".into(),
            Kind::GuardedSentence => return "question and its sentence".into(),
            Kind::Function if self.parent(scope).is_some_and(|it| self.is_object(it)) => {
                return "object's sentences".into();
            }
            Kind::Class if self.is_object(scope) => ("object", true),
            Kind::Function => ("function", true),
            Kind::Class | Kind::ClassBody => ("class", true),
            Kind::OwnScope => ("definition", true),
            Kind::Namespace if self.title(scope, text).is_none() => return "module".into(),
            Kind::Namespace => ("namespace", true),
            Kind::Template => ("module", true),
            Kind::FieldDefinition => ("definition of the field", true),
            Kind::Clause => ("clause", true),
            Kind::Arm => ("arm", false),
            Kind::LoopHeader => ("loop's header", false),
            Kind::LoopBody | Kind::ClosingCondition => ("loop's body", false),
            Kind::Block | Kind::Handler => ("block", false),
        };
        match self.title(scope, text) {
            Some(title) if !is_named && noun.starts_with(&title.to_lowercase()) => noun.into(),
            Some(title) if node.kind == Kind::Function && self.is_keyword(title) => {
                format!("anonymous {noun}")
            }
            Some(title) if is_named => format!("{noun} `{title}`"),
            Some(title) => format!("`{title}` {noun}"),
            None if node.kind == Kind::Function => format!("anonymous {noun}"),
            None => noun.into(),
        }
    }

    /// Whether `opener` is a word that starts a function with no name.
    fn is_keyword(&self, opener: &str) -> bool {
        let program = &self.program;
        let is_written = |name| {
            program.declarations.values().iter().any(|it| it.name == name)
                || program.uses.values().iter().any(|it| it.name == name)
        };
        ["function", "lambda", "async"].iter().any(|it| it.eq_ignore_ascii_case(opener))
            && !program.find_name(opener).is_some_and(is_written)
    }

    /// Like [`Self::describe`], but describes a function's body as the function.
    pub fn describe_owner(&self, scope: ScopeId, text: &MappedText) -> String {
        let is_body = self.scope(scope).kind == ConstructKind::FunctionBody;
        self.describe(self.parent(scope).filter(|_| is_body).unwrap_or(scope), text)
    }

    /// A sentence that states how long a variable lives, or `None` if `declaration` is not a
    /// variable.
    pub fn lifetime(&self, declaration: DeclarationId, text: &MappedText) -> Option<String> {
        use DeclarationKind::{Anonymous, Constant, Field, Parameter, Static, Variable};
        let (declared, scope) =
            (self.program.declarations[declaration], self.declaring_scope(declaration));
        let is_local = self.has_locals(scope);
        let owner = self.describe_owner(scope, text);
        Some(match (declared.kind, self.rules(declaration).storage) {
            (Parameter, _) => "Each call has its own, from its start to its end.".into(),
            (kind, _) if !matches!(kind, Variable | Constant | Anonymous | Field | Static) => {
                return None;
            }
            (kind, _) if declared.is_per_instance || kind == Field => {
                "Each object has its own, which lives as long as the object.".into()
            }
            (_, Storage::AtDeclaration) if is_local => {
                format!("It is created each time its declaration runs, and ends with the {owner}.")
            }
            (_, Storage::AtBlockEntry) if is_local => {
                format!("It is created each time the {owner} is entered, and destroyed at its end.")
            }
            (_, Storage::EachIteration) if is_local => {
                "Each iteration of the loop has its own.".into()
            }
            (_, Storage::UnsetAfterBlock) => "It loses its value when its handler ends.".into(),
            _ if self.scope(scope).kind == ConstructKind::ClassBody => {
                "It is created when the class's body runs, and lives as long as the class.".into()
            }
            (_, Storage::OncePerCall) if is_local => {
                format!("It exists once for each call, and its name ends with the {owner}.")
            }
            _ => "It exists once, and lives as long as the program.".into(),
        })
    }

    /// Whether the variable of `declaration` is a local that ends before the program does.
    pub fn is_bound_to_scope(&self, declaration: DeclarationId) -> bool {
        let scope = self.declaring_scope(declaration);
        self.has_locals(scope)
            && !matches!(self.scope(scope).kind, ConstructKind::ClassBody | ConstructKind::Script)
            && self.rules(declaration).storage != Storage::OncePerProgram
    }

    /// Whether `scope` is an object: a class that starts with statements of its own.
    pub fn is_object(&self, scope: ScopeId) -> bool {
        let node = self.scope(scope);
        node.kind == ConstructKind::Class
            && self
                .program
                .construct_at(node.extent.start + 1)
                .is_some_and(|it| it.kind == ConstructKind::Function)
    }
}
