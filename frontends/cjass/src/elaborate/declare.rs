//! Describes the tree to the core as a language-neutral program, and records each declaration's
//! entity.

use std::borrow::Cow;

use purview_core::policy::EqualNames;
use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, Link, Origin, Program, ProgramBuilder,
    Section, Visibility,
};
use purview_core::source::span::{MappedText, Shift, Span};
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, access_of, is_builtin_type, member_key};
use crate::assemble::tree::{FunctionKind, Item, Local, NamespaceId, Storage, Tree};
use crate::assemble::visibility::{self, module_key, plain_key};
use crate::syntax::ast::{self, FunctionId, Ident, Variable, VariableId};

/// How the names outside functions are declared.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum GlobalNames {
    /// The caller supplied the whole API.
    FullApi,
    /// Only the part of the API that purview has built in is declared.
    BuiltInApi,
    /// Functions are described individually, and their names are not declared.
    Undeclared,
}

/// Where the functions that are taken over from an earlier analysis are described already.
pub(crate) struct Reused<'a> {
    pub(crate) program: &'a Program,
    pub(crate) shift: Shift,
    pub(crate) sections: IdVec<FunctionId, Option<Section>>,
}

pub(super) struct Declarer<'t> {
    pub(super) text: &'t MappedText,
    pub(super) tree: &'t mut Tree,
    pub(super) builder: ProgramBuilder,
    pub(super) entities: IdVec<DeclarationId, Entity>,
    /// The locals of the current function.
    pub(super) locals: Vec<Local>,
    /// The locals of each open Zinc function by name, innermost last.
    pub(super) zinc_locals: Vec<FxHashMap<&'t str, DeclarationId>>,
    /// The method names of the current class.
    pub(super) method_keys: FxHashSet<Cow<'t, str>>,
    global_names: GlobalNames,
    /// The game's types, if the policy would treat `player` and `Player` as one name. They are
    /// declared with a prefix to keep the two apart.
    prefixed_types: FxHashSet<&'t str>,
    /// The names of the structs that are neither private nor public.
    struct_names: FxHashSet<&'t str>,
    /// The open namespaces and class, innermost last.
    pub(super) open: Vec<Option<NamespaceId>>,
    path: Vec<&'t str>,
    natives: FxHashSet<&'t str>,
    modules: FxHashMap<Span, DeclarationId>,
    reused: Option<Reused<'t>>,
}

/// Returns the core's program and the entity of each declaration. With `shows_flow`, the program
/// also has the operations that flow-based lints need.
pub(crate) fn declare<'t>(
    text: &'t MappedText,
    tree: &'t mut Tree,
    reused: Option<Reused<'t>>,
    global_names: GlobalNames,
    equal_names: EqualNames,
    shows_flow: bool,
) -> (Program, IdVec<DeclarationId, Entity>) {
    let items = std::mem::take(&mut tree.items);
    let mut prefixed_types = FxHashSet::default();
    if equal_names != EqualNames::Exact {
        prefixed_types
            .extend(tree.handle_types.iter().filter(|it| it.is_api).map(|it| &text[it.name]));
        tree.classes
            .values()
            .iter()
            .for_each(|it| _ = prefixed_types.remove(&text[it.header.name]));
    }
    let unmarked_structs =
        tree.classes.values().iter().filter(|it| it.access == ast::Access::Unmarked);
    let mut declarer = Declarer {
        struct_names: unmarked_structs.map(|it| &text[it.header.name]).collect(),
        prefixed_types,
        text,
        tree,
        builder: reused
            .as_ref()
            .map_or_else(ProgramBuilder::default, |it| ProgramBuilder::succeeding(it.program)),
        entities: IdVec::default(),
        locals: Vec::new(),
        zinc_locals: Vec::new(),
        method_keys: FxHashSet::default(),
        global_names,
        open: Vec::new(),
        path: Vec::new(),
        natives: FxHashSet::default(),
        modules: FxHashMap::default(),
        reused,
    };
    declarer.builder.reserve(declarer.tree.lines, declarer.tree.operations);
    declarer.builder.keeps_operations = shows_flow;
    declarer.builder.lint_hints().has_control_flow = shows_flow;
    let ((api, own), start) =
        (items.split_at(declarer.tree.api_items()), declarer.builder.checkpoint());
    api.iter().for_each(|it| declarer.item(*it));
    declarer.builder.skip_lints_since(start);
    own.iter().for_each(|it| declarer.item(*it));
    declarer.tree.items = items;
    for template in declarer.tree.module_instances.values() {
        if let (Some(template), Some(&declaration)) =
            (template.construct, declarer.modules.get(&template.module))
        {
            declarer.builder.link(Link::TemplateDefinition { template, declaration });
        }
    }
    declarer.builder.name_written_uses(text, access_of);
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
                    // Lowering reports an initializer that is missing or unsuitable.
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
            Item::Variable(id) => self.stored_variable(id),
            Item::Function(id) => self.function(id),
            Item::Module(name, access) => {
                self.set_module_instance(name);
                let declaration = visibility::begin_declaration(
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
            Item::Keyword(name) => visibility::forward_declare(&mut self.builder, &self.text[name]),
            Item::HandleType(index) => {
                let (name, mut parent) =
                    (self.tree.handle_types[index].name, self.tree.handle_types[index].parent);
                self.use_type(&mut parent);
                self.tree.handle_types[index].parent = parent;
                self.set_origin(self.tree.handle_types[index].is_api);
                self.begin_global(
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
        self.builder.origin = match self.global_names {
            GlobalNames::FullApi if is_api => Origin::Host,
            GlobalNames::BuiltInApi if is_api => Origin::Assumed,
            _ => Origin::Program,
        };
    }

    /// Tells the builder which module instance, if any, contains `span`.
    #[inline]
    pub(super) fn set_module_instance(&mut self, span: Span) {
        self.builder.template = self
            .tree
            .module_instance_at(span)
            .and_then(|id| self.tree.module_instances[id].construct);
    }

    pub(super) fn use_type(&mut self, name: &mut Ident) {
        let word = &self.text[name.span];
        if !is_builtin_type(word) {
            self.set_module_instance(name.span);
            // `key` is a type only where the program declares none of that name.
            let access = if word == "key" { Access::Implied } else { Access::Type };
            name.use_id = Some(self.builder.use_name(&self.type_key(word), name.span, access));
        }
    }

    fn type_key<'w>(&self, word: &'w str) -> Cow<'w, str> {
        if self.prefixed_types.contains(word) { format!("type {word}").into() } else { word.into() }
    }

    pub(super) fn begin_global(
        &mut self,
        name: Span,
        kind: DeclarationKind,
        access: ast::Access,
        entity: Entity,
    ) -> DeclarationId {
        self.set_module_instance(name);
        self.entities.push(entity);
        let word = &self.text[name];
        let key = if entity == Entity::HandleType { self.type_key(word) } else { word.into() };
        visibility::begin_declaration(
            &mut self.builder,
            &key,
            name,
            kind,
            access,
            &self.path,
            plain_key,
        )
    }

    pub(super) fn begin_member(
        &mut self,
        key: &str,
        span: Span,
        kind: DeclarationKind,
        access: ast::Access,
        entity: Entity,
    ) -> DeclarationId {
        self.set_module_instance(span);
        // These methods belong to the struct even if a module declares them private.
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

    pub(super) fn stored_variable(&mut self, id: VariableId) {
        let (kind, owner) = (self.tree.variables[id].kind, self.tree.variables[id].owner);
        let mut variable = std::mem::take(&mut self.tree.variables[id].variable);
        let Variable { name, modifiers, .. } = variable;
        self.use_type(&mut variable.type_name);
        variable.sizes.iter_mut().for_each(|size| self.expr(size, Access::Read));
        self.set_origin(kind == Storage::Api);
        let (word, entity) = (&self.text[name], Entity::Variable(id));
        let declaration = match kind {
            Storage::Api | Storage::Global => {
                self.begin_global(name, DeclarationKind::Variable, modifiers.access, entity)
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
        self.declare_function_name(id);
        let function = &mut self.tree.functions[id];
        let (is_provided_by_game, has_this) = (function.is_provided_by_game(), function.has_this());
        let (mut signature, mut body) =
            (std::mem::take(&mut function.signature), std::mem::take(&mut function.body));
        let mut kind = std::mem::replace(&mut function.kind, FunctionKind::Plain);
        signature.returns.iter_mut().for_each(|it| self.use_type(it));
        signature.parameters.iter_mut().for_each(|it| self.use_type(&mut it.type_name));
        signature.default.iter_mut().flatten().for_each(|it| self.expr(it, Access::Read));
        let start = self.builder.checkpoint();
        if self.tree.functions[id].is_reused {
            self.copy_function(id, signature.name);
        } else if !is_provided_by_game && !matches!(kind, FunctionKind::Abstract) {
            let outer_locals = std::mem::take(&mut self.locals);
            self.zinc_locals.extend(signature.modifiers.is_zinc.then(FxHashMap::default));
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
            self.zinc_locals.pop_if(|_| signature.modifiers.is_zinc);
            self.tree.functions[id].locals = std::mem::replace(&mut self.locals, outer_locals);
        }
        let function = &mut self.tree.functions[id];
        (function.signature, function.body, function.kind) = (signature, body, kind);
        function.section = Section { start, end: self.builder.checkpoint() };
    }

    fn copy_function(&mut self, id: FunctionId, name: Span) {
        self.set_module_instance(name);
        let Some(Reused { program, shift, sections }) = &self.reused else { return };
        let Some(section) = sections[id] else { return };
        self.builder.copy(program, section, *shift);
        let locals = 0..section.declarations().len() as u32;
        locals.for_each(|index| _ = self.entities.push(Entity::Local(index)));
    }

    fn declare_function_name(&mut self, id: FunctionId) {
        let function = &mut self.tree.functions[id];
        let (name, access, entity) =
            (function.signature.name, function.signature.modifiers.access, Entity::Function(id));
        match function.kind {
            _ if self.global_names == GlobalNames::Undeclared => return,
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
                self.begin_global(name, DeclarationKind::Function, access, entity);
            }
            // An interface's `create` declares nothing. It only constrains the implementing
            // structs.
            FunctionKind::Abstract if &self.text[name] == "create" => return,
            FunctionKind::Method | FunctionKind::Abstract => {
                let key = member_key(self.text, &function.signature);
                let is_operator = function.signature.is_operator;
                let kind =
                    if is_operator { DeclarationKind::Variable } else { DeclarationKind::Function };
                let declaration = self.begin_member(&key, name, kind, access, entity);
                // A property that has only a setter must still be found by its plain name.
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
        self.set_module_instance(span);
        let declaration = self.builder.begin_declaration(name, span, kind, Visibility::Public);
        self.entities.push(Entity::Local(self.locals.len() as u32));
        if let (Some(locals), Some(_)) = (self.zinc_locals.last_mut(), variable) {
            locals.insert(&self.text[span], declaration);
        }
        self.locals.push(Local {
            declaration,
            type_name: variable.map(|it| it.type_name),
            is_array: variable.is_some_and(|it| it.is_array),
            is_constant: variable.is_some_and(|it| it.modifiers.is_constant),
        });
        declaration
    }
}
