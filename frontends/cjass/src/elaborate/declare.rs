//! Describes the tree to the core, as a neutral program, and notes what each declaration is.

use std::borrow::Cow;

use purview_core::policy::EqualNames;
use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Link, Origin, Program, ProgramBuilder,
    Visibility,
};
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, is_builtin_type, member_key};
use crate::assemble::tree::{FunctionKind, Item, Local, NamespaceId, Storage, Tree};
use crate::assemble::visibility;
use crate::assemble::visibility::module_key;
use crate::syntax::ast;
use crate::syntax::ast::{FunctionId, Ident, Variable, VariableId};

/// What is known of the names outside functions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum GlobalNames {
    /// The API is complete.
    FullApi,
    /// The API is the part that purview knows.
    BuiltInApi,
    /// Functions are described one by one, and declare no names for each other.
    Undeclared,
}

pub(super) struct Declarer<'t> {
    pub(super) text: &'t MappedText,
    pub(super) tree: &'t mut Tree,
    pub(super) builder: ProgramBuilder,
    pub(super) entities: IdVec<DeclarationId, Entity>,
    /// Those of the function that is being described.
    pub(super) locals: Vec<Local>,
    /// Those of the class that is being described.
    pub(super) method_keys: FxHashSet<String>,
    outer: GlobalNames,
    /// The game's types, where a policy would take `player` and `Player` for one name.
    kept_apart: FxHashSet<&'t str>,
    /// Those that the whole program sees.
    struct_names: FxHashSet<&'t str>,
    /// The open namespaces and class, innermost last.
    pub(super) open: Vec<Option<NamespaceId>>,
    path: Vec<&'t str>,
    natives: FxHashSet<&'t str>,
    modules: FxHashMap<Span, DeclarationId>,
}

pub(crate) fn declare(
    text: &MappedText,
    tree: &mut Tree,
    outer: GlobalNames,
    equal_names: EqualNames,
    shows_flow: bool,
) -> (Program, IdVec<DeclarationId, Entity>) {
    let items = std::mem::take(&mut tree.items);
    let mut kept_apart = FxHashSet::default();
    if equal_names != EqualNames::Exact {
        kept_apart.extend(tree.handle_types.iter().filter(|it| it.is_api).map(|it| &text[it.name]));
        tree.classes.values().iter().for_each(|it| _ = kept_apart.remove(&text[it.header.name]));
    }
    let open_structs = tree.classes.values().iter().filter(|it| it.access == ast::Access::Unmarked);
    let mut declarer = Declarer {
        struct_names: open_structs.map(|it| &text[it.header.name]).collect(),
        kept_apart,
        text,
        tree,
        builder: ProgramBuilder::default(),
        entities: IdVec::default(),
        locals: Vec::new(),
        method_keys: FxHashSet::default(),
        outer,
        open: Vec::new(),
        path: Vec::new(),
        natives: FxHashSet::default(),
        modules: FxHashMap::default(),
    };
    declarer.builder.reserve(declarer.tree.lines, declarer.tree.operations);
    declarer.builder.keeps_operations = shows_flow;
    declarer.builder.lint_hints().has_control_flow = shows_flow;
    for item in items {
        declarer.item(item);
    }
    for template in declarer.tree.module_instances.values() {
        if let (Some(template), Some(&declaration)) =
            (template.construct, declarer.modules.get(&template.module))
        {
            declarer.builder.link(Link::TemplateDefinition { template, declaration });
        }
    }
    (declarer.builder.finish(), declarer.entities)
}

impl Declarer<'_> {
    fn item(&mut self, item: Item) {
        match item {
            Item::EnterNamespace(id) => {
                let name = self.tree.namespaces[id].header.name;
                self.builder.open(ConstructKind::Namespace, name);
                self.open.push(Some(id));
                self.path.push(&self.text[name]);
            }
            Item::EnterClass(id) => self.class(id),
            Item::Leave(closer) => {
                if let Some(Some(id)) = self.open.pop() {
                    self.path.pop();
                    self.builder.template = None;
                    // Whether it is found, and where, is checked with the other initializers.
                    if let Some(name) = &mut self.tree.namespaces[id].header.initializer {
                        name.use_id = Some(self.builder.use_name(
                            &self.text[name.span],
                            name.span,
                            Access::Implied,
                        ));
                    }
                }
                self.builder.close(closer);
            }
            Item::Variable(id) => self.stored(id),
            Item::Function(id) => self.function(id),
            Item::Module(name, access) => {
                self.stand_at(name);
                let declaration = visibility::begin(
                    &mut self.builder,
                    &self.text[name],
                    name,
                    DeclarationKind::Type,
                    access,
                    &self.path,
                    module_key,
                );
                self.builder.end_declaration();
                self.entities.push(Entity::Module);
                self.modules.insert(name, declaration);
            }
            Item::Keyword(name) => visibility::announce(&mut self.builder, &self.text[name]),
            Item::HandleType(index) => {
                let (name, mut parent) =
                    (self.tree.handle_types[index].name, self.tree.handle_types[index].parent);
                self.use_type(&mut parent);
                self.tree.handle_types[index].parent = parent;
                self.set_origin(self.tree.handle_types[index].is_api);
                self.begin_outer(
                    name,
                    DeclarationKind::Type,
                    ast::Access::Unmarked,
                    Entity::HandleType,
                );
                self.builder.end_declaration();
            }
            Item::Hook(index) => {
                let mut parts = std::mem::take(&mut self.tree.hooks[index].1);
                parts.iter_mut().for_each(|part| self.expr(part, Access::Call));
                self.tree.hooks[index].1 = parts;
            }
        }
        self.builder.origin = Origin::Program;
    }

    fn set_origin(&mut self, is_api: bool) {
        self.builder.origin = match self.outer {
            GlobalNames::FullApi if is_api => Origin::Host,
            GlobalNames::BuiltInApi if is_api => Origin::Assumed,
            _ => Origin::Program,
        };
    }

    /// Tells the builder which pasted module, if any, the text at `span` belongs to.
    #[inline]
    pub(super) fn stand_at(&mut self, span: Span) {
        self.builder.template = self
            .tree
            .module_instance_at(span)
            .and_then(|id| self.tree.module_instances[id].construct);
    }

    pub(super) fn use_type(&mut self, name: &mut Ident) {
        let word = &self.text[name.span];
        if !is_builtin_type(word) {
            self.stand_at(name.span);
            // `key` is a type only where the program declares none of that name.
            let access = if word == "key" { Access::Implied } else { Access::Type };
            name.use_id = Some(self.builder.use_name(&self.type_key(word), name.span, access));
        }
    }

    fn type_key<'w>(&self, word: &'w str) -> Cow<'w, str> {
        if self.kept_apart.contains(word) { format!("type {word}").into() } else { word.into() }
    }

    pub(super) fn begin_outer(
        &mut self,
        name: Span,
        kind: DeclarationKind,
        access: ast::Access,
        entity: Entity,
    ) -> DeclarationId {
        self.stand_at(name);
        self.entities.push(entity);
        let word = &self.text[name];
        let key = if entity == Entity::HandleType { self.type_key(word) } else { word.into() };
        visibility::begin(&mut self.builder, &key, name, kind, access, &self.path, str::to_owned)
    }

    pub(super) fn begin_member(
        &mut self,
        key: &str,
        span: Span,
        kind: DeclarationKind,
        access: ast::Access,
        entity: Entity,
    ) -> DeclarationId {
        self.stand_at(span);
        // A module cannot keep these to itself.
        if matches!(key, "create" | "destroy" | "onDestroy") && access == ast::Access::Private {
            self.builder.template = None;
        }
        self.entities.push(entity);
        let visibility = if access == ast::Access::Private {
            Visibility::Restricted
        } else {
            Visibility::Public
        };
        let declaration = self.builder.begin_declaration(key, span, kind, visibility);
        self.builder.declaration_mut(declaration).is_per_instance = match entity {
            Entity::Variable(id) => self.tree.variables[id].kind == Storage::Field,
            Entity::Function(id) => self.tree.functions[id].has_this(),
            Entity::Builtin(_, builtin) => builtin.needs_instance(),
            _ => false,
        };
        declaration
    }

    pub(super) fn stored(&mut self, id: VariableId) {
        let (kind, owner) = (self.tree.variables[id].kind, self.tree.variables[id].owner);
        let mut variable = std::mem::take(&mut self.tree.variables[id].variable);
        let Variable { name, modifiers, .. } = variable;
        self.use_type(&mut variable.type_name);
        variable.sizes.iter_mut().for_each(|size| self.expr(size, Access::Read));
        self.set_origin(kind == Storage::Api);
        let (word, entity) = (&self.text[name], Entity::Variable(id));
        let declaration = match kind {
            Storage::Api | Storage::Global => {
                self.begin_outer(name, DeclarationKind::Variable, modifiers.access, entity)
            }
            Storage::Static => self.begin_member(
                word,
                name,
                DeclarationKind::Static,
                ast::Access::Unmarked,
                entity,
            ),
            Storage::StaticMember | Storage::Field => {
                self.begin_member(word, name, DeclarationKind::Variable, modifiers.access, entity)
            }
        };
        variable.declaration = Some(declaration);
        match (&mut variable.value, kind) {
            (Some(value), Storage::Field) => {
                self.builder.open(ConstructKind::Function, name);
                self.entities.push(Entity::Local(0));
                self.builder.declare("this", name, DeclarationKind::Parameter, Visibility::Public);
                self.expr(value, Access::Read);
                self.builder.close(name);
            }
            (Some(value), _) => self.expr(value, Access::Read),
            (None, _) => {}
        }
        self.builder.end_declaration();
        let class = owner
            .class
            .and_then(|class| self.tree.classes[class].construct)
            .filter(|_| modifiers.is_delegate);
        if let (Some(class), Some(target)) = (class, variable.type_name.use_id) {
            self.builder.link(Link::Delegates { class, field: declaration, target });
        }
        self.tree.variables[id].variable = variable;
    }

    pub(super) fn function(&mut self, id: FunctionId) {
        self.name_function(id);
        let function = &mut self.tree.functions[id];
        let (is_provided_by_game, has_this) = (function.is_provided_by_game(), function.has_this());
        let (mut signature, mut body) =
            (std::mem::take(&mut function.signature), std::mem::take(&mut function.body));
        let mut kind = std::mem::replace(&mut function.kind, FunctionKind::Plain);
        signature.returns.iter_mut().for_each(|it| self.use_type(it));
        signature.parameters.iter_mut().for_each(|it| self.use_type(&mut it.type_name));
        signature.default.iter_mut().flatten().for_each(|it| self.expr(it, Access::Read));
        if !is_provided_by_game && !matches!(kind, FunctionKind::Abstract) {
            let outer_locals = std::mem::take(&mut self.locals);
            self.builder.open(ConstructKind::Function, signature.name);
            if has_this {
                self.begin_local("this", signature.name, DeclarationKind::Parameter, None);
                self.builder.end_declaration();
            }
            for parameter in &mut signature.parameters {
                let declaration = self.begin_local(
                    &self.text[parameter.name],
                    parameter.name,
                    DeclarationKind::Parameter,
                    Some(parameter),
                );
                parameter.declaration = Some(declaration);
                self.builder.end_declaration();
            }
            if let FunctionKind::Callback(Some(argument)) = &mut kind {
                self.expr(argument, Access::Read);
            }
            self.statements(&mut body.statements);
            self.builder.close(body.closer);
            self.tree.functions[id].locals = std::mem::replace(&mut self.locals, outer_locals);
        }
        let function = &mut self.tree.functions[id];
        (function.signature, function.body, function.kind) = (signature, body, kind);
    }

    fn name_function(&mut self, id: FunctionId) {
        let function = &mut self.tree.functions[id];
        let (name, access, entity) =
            (function.signature.name, function.signature.modifiers.access, Entity::Function(id));
        match function.kind {
            _ if self.outer == GlobalNames::Undeclared => return,
            FunctionKind::Native if !self.natives.insert(&self.text[name]) => {
                return function.kind = FunctionKind::DuplicateNative;
            }
            FunctionKind::Plain | FunctionKind::Native => {
                let is_api = function.is_api;
                self.set_origin(is_api);
                // JassHelper does not read the API, so a struct may take the name of one of its functions.
                if is_api && self.struct_names.contains(&self.text[name]) {
                    self.builder.origin = Origin::Assumed;
                }
                self.begin_outer(name, DeclarationKind::Function, access, entity);
            }
            // It only makes a demand of the structs that extend the interface.
            FunctionKind::Abstract if &self.text[name] == "create" => return,
            FunctionKind::Method | FunctionKind::Abstract => {
                let key = member_key(self.text, &function.signature);
                let is_operator = function.signature.is_operator;
                let kind =
                    if is_operator { DeclarationKind::Variable } else { DeclarationKind::Function };
                let declaration = self.begin_member(&key, name, kind, access, entity);
                // A property that can only be assigned is still found by its plain name.
                if let Some(property) = key.strip_suffix('=')
                    && !property.ends_with(['=', ']'])
                    && !self.method_keys.contains(property)
                {
                    self.builder.alias(declaration, property, 0);
                }
            }
            _ => return,
        }
        self.builder.end_declaration();
    }

    /// `variable` is `None` for `this`.
    pub(super) fn begin_local(
        &mut self,
        name: &str,
        span: Span,
        kind: DeclarationKind,
        variable: Option<&Variable>,
    ) -> DeclarationId {
        self.stand_at(span);
        let declaration = self.builder.begin_declaration(name, span, kind, Visibility::Public);
        self.entities.push(Entity::Local(self.locals.len() as u32));
        self.locals.push(Local {
            declaration,
            type_name: variable.map(|it| it.type_name),
            is_array: variable.is_some_and(|it| it.is_array),
            is_constant: variable.is_some_and(|it| it.modifiers.is_constant),
        });
        declaration
    }
}
