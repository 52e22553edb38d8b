//! The assembled program, as flat tables of its declarations in sorted order.

use std::collections::BTreeMap;

use ecow::EcoString;
use purview_core::id_type;
use purview_core::program::{ConstructId, DeclarationId, Section, UseId};
use purview_core::source::span::{MappedText, Span};
use purview_core::support::affinity::Affinity;
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Annotation;
use super::api::ApiExtent;
use crate::preprocess::ZINC_LINE;
use crate::syntax::ast::{
    Access, Block, Expr, FunctionId, Ident, Signature, Statement, Variable, VariableId,
};
use crate::syntax::line::{BodySummary, ClassHeader, NamespaceHeader};

id_type!(pub(crate) NamespaceId);
id_type!(pub(crate) ClassId);
id_type!(
    /// One instantiation of a module by `implement`.
    pub(crate) ModuleInstanceId
);

#[derive(Default)]
pub(crate) struct Tree {
    /// Present if the API can be split off again.
    pub(super) api: Option<ApiExtent>,
    pub(crate) items: Vec<Item>,
    pub(crate) namespaces: IdVec<NamespaceId, Namespace>,
    pub(crate) classes: IdVec<ClassId, Class>,
    /// The functions in output order. A lambda comes before the function that contains it.
    pub(crate) functions: IdVec<FunctionId, Function>,
    pub(crate) variables: IdVec<VariableId, StoredVariable>,
    pub(crate) module_instances: IdVec<ModuleInstanceId, ModuleInstance>,
    /// Module instances in the order in which they end, so a nested one comes before its parent.
    pub(crate) finished_module_instances: Vec<ModuleInstanceId>,
    pub(crate) handle_types: Vec<HandleType>,
    pub(crate) hooks: Vec<(Owner, [Expr; 2])>,
    /// The function of each lambda, by the start offset of its expression.
    pub(crate) lambdas: FxHashMap<u32, FunctionId>,
    /// The namespace in which each module is defined, by the span of the module's name.
    pub(crate) modules: FxHashMap<Span, Option<NamespaceId>>,
    /// The words on lines that could not be parsed. Any of them may have been a declaration.
    pub(crate) unparsed_words: FxHashSet<EcoString>,
    pub(crate) has_zinc: bool,
    /// Each use in an anonymous Zinc function whose name is that of a local of an enclosing
    /// function, with that local. `elaborate::declare` fills this in.
    pub(crate) skipped_locals: Vec<(UseId, DeclarationId)>,
    /// The names of the Zinc locals that have been reported for coming too late.
    pub(crate) misplaced_locals: FxHashSet<Span>,
    /// The start and end offsets of each function whose annotation turns off semantic errors.
    pub(crate) unchecked: BTreeMap<u32, u32>,
    /// The numbers of lines and of operations that were assembled, for preallocation.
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

/// The namespace and the class that contain a declaration.
#[derive(Clone, Copy, Default)]
pub(crate) struct Owner {
    pub(crate) namespace: Option<NamespaceId>,
    pub(crate) class: Option<ClassId>,
}

pub(crate) struct Namespace {
    pub(crate) header: NamespaceHeader,
    pub(crate) parent: Option<NamespaceId>,
    /// The names of the enclosing namespaces and its own, joined by `_`.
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
    /// This instance's copy of the module's body.
    pub(crate) text: Span,
    /// The start offset of the module's own body.
    pub(crate) original: u32,
    /// The name in the module's definition.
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
    /// A static local variable.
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
    /// Present if the parser has nested the body.
    pub(crate) summary: Option<BodySummary>,
    /// Whether it is taken over from an earlier analysis. Its statements and locals may be missing.
    pub(crate) is_reused: bool,
    /// Its part of the core's program. `elaborate::declare` fills this in.
    pub(crate) section: Section,
    /// The thread that built the body.
    pub(crate) affinity: Affinity,
    /// The parameters and then the locals. `elaborate::declare` fills this in.
    pub(crate) locals: Vec<Local>,
}

pub(crate) enum FunctionKind {
    Plain,
    Native,
    /// A second declaration of a native.
    DuplicateNative,
    Method,
    /// A method of an interface.
    Abstract,
    Lambda,
    /// A `callback` block. The function's name is the name of the event.
    Callback(Option<Expr>),
    /// An `//! inject` block, with the function whose body it replaces, if that was found.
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
    /// Moves the bodies out, so that lowering can free each one as soon as it is lowered.
    pub(crate) fn take_bodies(&mut self) -> Bodies {
        let functions = self.functions.values_mut().iter_mut();
        functions.map(|it| std::mem::take(&mut it.body.statements)).collect()
    }

    pub(crate) fn record_unparsed_words(&mut self, text: &str) {
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        self.unparsed_words.extend(words.map(Into::into));
    }

    /// The library that `namespace` is, or is in.
    pub(crate) fn library_around(&self, namespace: Option<NamespaceId>) -> Option<NamespaceId> {
        let mut ancestors = std::iter::successors(namespace, |it| self.namespaces[*it].parent);
        ancestors.find(|it| self.namespaces[*it].header.is_library)
    }

    pub(crate) fn is_unchecked(&self, span: Span) -> bool {
        self.unchecked.range(..=span.start).next_back().is_some_and(|(_, end)| span.start < *end)
    }

    /// Whether the text at `span` is Zinc. This is slow, and only for the wording of a message.
    pub(crate) fn is_zinc_at(&self, text: &MappedText, span: Span) -> bool {
        let before = &text.as_str()[..self.original(span).start as usize];
        before.rsplit('\n').next().is_some_and(|line| line.starts_with(ZINC_LINE))
    }

    /// The module instance that contains `span`.
    #[inline]
    pub(crate) fn module_instance_at(&self, span: Span) -> Option<ModuleInstanceId> {
        let instances = self.module_instances.values();
        // Their texts come after the whole program.
        instances.first().filter(|first| first.text.start <= span.start)?;
        let index = instances.partition_point(|it| it.text.start <= span.start).checked_sub(1)?;
        (span.start < instances[index].text.end).then(|| ModuleInstanceId::from_index(index))
    }

    /// Maps a span in a module instance to the module's own body. Other spans are unchanged.
    pub(crate) fn original(&self, span: Span) -> Span {
        let shift = self.module_instance_at(span).map_or(0, |id| {
            self.module_instances[id].text.start - self.module_instances[id].original
        });
        Span { start: span.start - shift, end: span.end - shift }
    }

    /// The namespace of the text at `span`. In a module instance, this is the module's namespace.
    pub(crate) fn namespace_at(&self, span: Span, owner: Owner) -> Option<NamespaceId> {
        match self.module_instance_at(span) {
            Some(instance) => {
                self.modules.get(&self.module_instances[instance].module).copied().flatten()
            }
            None => owner.namespace,
        }
    }
}

impl Function {
    pub(crate) fn has_this(&self) -> bool {
        (self.is_member() || self.is_anonymous_in_zinc()) && !self.signature.modifiers.is_static
    }

    pub(crate) fn is_anonymous_in_zinc(&self) -> bool {
        matches!(self.kind, FunctionKind::Lambda) && self.signature.modifiers.is_zinc
    }

    pub(crate) fn is_member(&self) -> bool {
        matches!(self.kind, FunctionKind::Method | FunctionKind::Abstract)
    }

    /// Whether the game implements this function, so that it can be called from anywhere.
    pub(crate) fn is_provided_by_game(&self) -> bool {
        self.is_api || matches!(self.kind, FunctionKind::Native | FunctionKind::DuplicateNative)
    }
}
