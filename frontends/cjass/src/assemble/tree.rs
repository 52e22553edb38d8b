//! The whole program in its sorted order, as flat tables of what it declares.

use std::collections::BTreeMap;

use ecow::EcoString;
use purview_core::id_type;
use purview_core::program::{ConstructId, DeclarationId};
use purview_core::source::span::Span;
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Annotation;
use crate::syntax::ast::{
    Access, Block, Expr, FunctionId, Ident, Signature, Statement, Variable, VariableId,
};
use crate::syntax::line::{ClassHeader, NamespaceHeader};

id_type!(pub(crate) NamespaceId);
id_type!(pub(crate) ClassId);
id_type!(
    /// One pasting of a module.
    pub(crate) ModuleInstanceId
);

#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    pub(crate) namespaces: IdVec<NamespaceId, Namespace>,
    pub(crate) classes: IdVec<ClassId, Class>,
    /// In the order of the output: a lambda comes before the function that holds it.
    pub(crate) functions: IdVec<FunctionId, Function>,
    pub(crate) variables: IdVec<VariableId, StoredVariable>,
    pub(crate) module_instances: IdVec<ModuleInstanceId, ModuleInstance>,
    /// Templates in the order in which they end, so a nested one comes before its host.
    pub(crate) finished_module_instances: Vec<ModuleInstanceId>,
    pub(crate) handle_types: Vec<HandleType>,
    pub(crate) hooks: Vec<(Owner, [Expr; 2])>,
    /// By the start of the expression.
    pub(crate) lambdas: FxHashMap<u32, FunctionId>,
    /// The namespace in which each module is written, by the span of its name.
    pub(crate) modules: FxHashMap<Span, Option<NamespaceId>>,
    /// The words on lines that could not be read, any of which may be meant as a declaration.
    pub(crate) unparsed_words: FxHashSet<EcoString>,
    /// The text of each function in which an annotation turns off semantic errors, by its start.
    pub(crate) unchecked: BTreeMap<u32, u32>,
    /// How many lines it was made of, and how many operators and calls those hold.
    pub(crate) lines: usize,
    pub(crate) operations: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Item {
    EnterNamespace(NamespaceId),
    EnterClass(ClassId),
    Leave(Span),
    Variable(VariableId),
    Function(FunctionId),
    Module(Span, Access),
    Keyword(Span),
    HandleType(usize),
    Hook(usize),
}

/// What a declaration stands in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Owner {
    pub(crate) namespace: Option<NamespaceId>,
    pub(crate) class: Option<ClassId>,
}

pub(crate) struct Namespace {
    pub(crate) header: NamespaceHeader,
    pub(crate) parent: Option<NamespaceId>,
    /// Its name and those of the namespaces around it, joined by `_`.
    pub(crate) path: EcoString,
}

pub(crate) struct Class {
    pub(crate) header: ClassHeader,
    pub(crate) access: Access,
    pub(crate) namespace: Option<NamespaceId>,
    pub(crate) variables: Vec<VariableId>,
    pub(crate) methods: Vec<FunctionId>,
    pub(crate) module_instances: Vec<ModuleInstanceId>,
    pub(crate) construct: Option<ConstructId>,
}

pub(crate) struct ModuleInstance {
    /// The copy of the module's body.
    pub(crate) text: Span,
    /// Where the original starts.
    pub(crate) original: u32,
    /// The name of the module, where it is declared.
    pub(crate) module: Span,
    pub(crate) construct: Option<ConstructId>,
}

pub(crate) struct HandleType {
    pub(crate) name: Span,
    pub(crate) parent: Ident,
    pub(crate) is_api: bool,
}

/// A variable that outlives a call.
pub(crate) struct StoredVariable {
    pub(crate) variable: Variable,
    pub(crate) owner: Owner,
    pub(crate) kind: Storage,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Storage {
    Api,
    Global,
    /// A static of a function.
    Static,
    StaticMember,
    Field,
}

pub(crate) struct Function {
    pub(crate) signature: Signature,
    pub(crate) kind: FunctionKind,
    pub(crate) is_api: bool,
    pub(crate) owner: Owner,
    pub(crate) annotation: Annotation,
    pub(crate) body: Block,
    /// Its parameters and then its locals, once the core's program is built.
    pub(crate) locals: Vec<Local>,
}

pub(crate) enum FunctionKind {
    Plain,
    Native,
    /// A native that is declared already.
    DuplicateNative,
    Method,
    /// A method of an interface.
    Abstract,
    Lambda,
    /// Its name is the event's.
    Callback(Option<Expr>),
    /// Its name is that of the function whose body it replaces, if that was found.
    Injection(Option<FunctionId>),
}

pub(crate) struct Local {
    pub(crate) declaration: DeclarationId,
    /// `None` for the `this` of a method.
    pub(crate) type_name: Option<Ident>,
    pub(crate) is_array: bool,
    pub(crate) is_constant: bool,
}

/// The statements of each function.
pub(crate) type Bodies = Vec<Vec<Statement>>;

impl Tree {
    /// Lowering takes them over, so that it can free each as soon as it is done with it.
    pub(crate) fn take_bodies(&mut self) -> Bodies {
        let functions = self.functions.values_mut().iter_mut();
        functions.map(|it| std::mem::take(&mut it.body.statements)).collect()
    }

    /// Notes the words of text that could not be read.
    pub(crate) fn doubt(&mut self, text: &str) {
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        self.unparsed_words.extend(words.map(Into::into));
    }

    pub(crate) fn is_unchecked(&self, span: Span) -> bool {
        self.unchecked.range(..=span.start).next_back().is_some_and(|(_, end)| span.start < *end)
    }

    /// The pasted module that `span` is text of.
    pub(crate) fn module_instance_at(&self, span: Span) -> Option<ModuleInstanceId> {
        let templates = self.module_instances.values();
        let index = templates.partition_point(|it| it.text.start <= span.start).checked_sub(1)?;
        (span.start < templates[index].text.end).then(|| ModuleInstanceId::from_index(index))
    }

    /// The text that `span` is a pasted copy of, or else `span` itself.
    pub(crate) fn original(&self, span: Span) -> Span {
        let shift = self.module_instance_at(span).map_or(0, |id| {
            self.module_instances[id].text.start - self.module_instances[id].original
        });
        Span { start: span.start - shift, end: span.end - shift }
    }

    /// The namespace in which the text at `span` is written, which a module keeps when pasted.
    pub(crate) fn namespace_at(&self, span: Span, owner: Owner) -> Option<NamespaceId> {
        match self.module_instance_at(span) {
            Some(template) => {
                self.modules.get(&self.module_instances[template].module).copied().flatten()
            }
            None => owner.namespace,
        }
    }
}

impl Function {
    pub(crate) fn has_this(&self) -> bool {
        matches!(self.kind, FunctionKind::Method | FunctionKind::Abstract)
            && !self.signature.modifiers.is_static
    }

    pub(crate) fn is_member(&self) -> bool {
        matches!(self.kind, FunctionKind::Method | FunctionKind::Abstract)
    }

    /// Whether the game has it, so that it can be called from anywhere.
    pub(crate) fn is_provided_by_game(&self) -> bool {
        self.is_api || matches!(self.kind, FunctionKind::Native | FunctionKind::DuplicateNative)
    }
}
