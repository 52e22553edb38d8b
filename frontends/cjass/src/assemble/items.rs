//! Assembles everything outside function bodies: namespaces, types, globals and signatures.

use ecow::{EcoString, eco_format};
use purview_core::source::span::Span;
use purview_core::support::affinity::Affinity;

use super::Assembler;
use super::annotation::{Annotation, Check};
use super::conditions::Member;
use super::tree::{
    Class, Function, FunctionKind, HandleType, Item, Namespace, Owner, Storage, StoredVariable,
};
use crate::shared::rule::{Cjass, Vjass};
use crate::syntax::ast::{Access, Block, Modifiers, Signature, Variable};
use crate::syntax::line::{
    BlockForm, ClassHeader, ClassKind, Construct, Line, LineKind, NamespaceHeader,
};

impl Assembler<'_, '_> {
    /// Reads items up to a line that closes an open construct, and leaves that line unread.
    pub(super) fn items(&mut self) {
        while let Some(mut line) = self.next_line() {
            let cannot_be_in_class = matches!(line.kind, LineKind::Namespace(_))
                || matches!(
                    line.kind.opens(),
                    Some(Construct::Struct | Construct::Interface | Construct::Module)
                );
            if self.closes_open_construct(&line)
                || (cannot_be_in_class && self.owner.class.is_some())
            {
                return self.put_back(line);
            }
            self.assemble_line_lambdas(&mut line);
            self.item(line);
        }
    }

    fn item(&mut self, line: Line) {
        let Line { head, form, modifiers, .. } = line;
        let is_member = self.owner.class.is_some()
            && matches!(line.kind, LineKind::Variables(_) | LineKind::Function(..));
        if !is_member {
            self.check_modifiers(&line);
        }
        match line.kind {
            LineKind::Variables(variables) => {
                variables.into_iter().for_each(|it| self.variable(it, self.owner))
            }
            LineKind::Globals => self.globals(head, form),
            LineKind::Namespace(header) => self.namespace(*header, head, form),
            LineKind::Function(construct, signature) => {
                self.callable(construct, *signature, head, form)
            }
            LineKind::Unknown => {}
            LineKind::Class(header) if self.owner.class.is_none() => {
                self.class(*header, modifiers.access, head, form)
            }
            LineKind::Module(name) => {
                self.tree.modules.insert(name, self.owner.namespace);
                self.tree.items.push(Item::Module(name, modifiers.access));
            }
            LineKind::Keyword(name) => self.tree.items.push(Item::Keyword(name)),
            LineKind::Native(signature) if self.owner.class.is_none() => {
                self.add_function(*signature, FunctionKind::Native, Block::default())
            }
            LineKind::HandleType(name, parent) if self.owner.class.is_none() => {
                self.tree.items.push(Item::HandleType(self.tree.handle_types.len()));
                self.tree.handle_types.push(HandleType { name, parent, is_api: self.is_api });
            }
            LineKind::Hook(parts) => {
                self.tree.items.push(Item::Hook(self.tree.hooks.len()));
                self.tree.hooks.push((self.owner, *parts));
            }
            LineKind::Callback(name, argument) => {
                let body = self.function_body(Construct::Braced, head, form);
                self.add_function(
                    Signature { name, ..Signature::default() },
                    FunctionKind::Callback(argument),
                    body,
                );
            }
            LineKind::Inject(name) => {
                let body = self.function_body(Construct::Inject, head, form);
                self.add_function(
                    Signature { name, ..Signature::default() },
                    FunctionKind::Injection(None),
                    body,
                );
            }
            LineKind::End(..) => self.report_stray_closer(&line),
            LineKind::Class(_) | LineKind::Native(_) | LineKind::HandleType(..) => {
                let message = format!("`{}` cannot be inside a struct", self.word(head));
                self.error(Cjass::Misplaced, head, message);
            }
            _ => self.skip_top_level_statements(line),
        }
    }

    fn check_modifiers(&mut self, line: &Line) {
        let Modifiers { access, is_static, is_stub, is_delegate, is_local, .. } = line.modifiers;
        let message = if self.outline.is_none() {
            return;
        } else if is_local {
            "`local` declares a variable inside a function; leave it out for a global"
        } else if is_stub
            || is_delegate
            || access == Access::Readonly
            || (is_static && !matches!(line.kind, LineKind::Variables(_)))
        {
            "`static`, `stub`, `delegate` and `readonly` are for members of a struct"
        } else if access != Access::Unmarked && matches!(line.kind, LineKind::Native(_)) {
            "a native cannot be `private` or `public`"
        } else if access != Access::Unmarked && self.owner.namespace.is_none() {
            "`private` and `public` can only be used inside a library or scope"
        } else {
            return;
        };
        self.error(Cjass::Misplaced, line.span, message);
    }

    pub(super) fn globals(&mut self, head: Span, form: BlockForm) {
        self.open.push((Construct::Globals, form));
        while let Some(mut line) = self.next_line() {
            self.assemble_line_lambdas(&mut line);
            match line.kind {
                LineKind::Unknown => {}
                LineKind::Variables(_) | LineKind::Keyword(_) => {
                    self.check_modifiers(&line);
                    match line.kind {
                        LineKind::Variables(variables) => {
                            variables.into_iter().for_each(|it| {
                                self.variable(it, Owner { class: None, ..self.owner })
                            });
                        }
                        LineKind::Keyword(name) => self.tree.items.push(Item::Keyword(name)),
                        _ => {}
                    }
                }
                LineKind::Statement(_) => {
                    _ = self.error(
                        Cjass::Misplaced,
                        line.span,
                        "a `globals` block can only contain declarations",
                    )
                }
                _ => {
                    self.put_back(line);
                    break;
                }
            }
        }
        self.close(head);
    }

    fn variable(&mut self, mut variable: Variable, owner: Owner) {
        // JassHelper ignores `constant` on a global array, and existing libraries assign to such
        // arrays.
        variable.modifiers.is_constant &= !variable.is_array || owner.class.is_some();
        let kind = match owner.class {
            None if self.is_api => Storage::Api,
            None => Storage::Global,
            Some(_) if variable.modifiers.is_static || variable.modifiers.is_constant => {
                Storage::StaticMember
            }
            Some(_) => Storage::Field,
        };
        let value = variable.value.as_ref().filter(|_| variable.modifiers.is_constant);
        if let Some(class) = owner.class {
            let member = Member {
                access: variable.modifiers.access,
                module_instance: self.tree.module_instance_at(variable.name),
                is_method: false,
                value: value.cloned(),
            };
            self.members.add(class, &self.workspace.text[variable.name], member);
        }
        let id = self.tree.variables.push(StoredVariable { variable, owner, kind });
        let mut position = self.tree.items.len();
        match (owner.class, self.owner.class) {
            (Some(class), _) => self.tree.classes[class].variables.push(id),
            // A globals block inside a struct declares no members.
            (None, Some(_)) => {
                position = self
                    .tree
                    .items
                    .iter()
                    .rposition(|it| matches!(it, Item::EnterClass(_)))
                    .unwrap_or(position)
            }
            (None, None) => {}
        }
        self.tree.items.insert(position, Item::Variable(id));
    }

    fn namespace(&mut self, header: NamespaceHeader, head: Span, form: BlockForm) {
        let construct = if header.is_library { Construct::Library } else { Construct::Scope };
        if !self.enter(construct, head, form) {
            return;
        }
        let (name, parent) = (self.word(header.name).to_owned(), self.owner.namespace);
        if header.is_library && parent.is_some() {
            self.error(
                Vjass::Library,
                head,
                "a library cannot be inside a scope or another library",
            );
        }
        if name.contains('_') {
            let message = format!(
                "the name of a {construct} cannot have an underscore, which joins it to public names"
            );
            self.error(Vjass::Library, header.name, message);
        }
        if header.is_library {
            let constant = format!("constant boolean LIBRARY_{name} = true");
            let lines = self.workspace.generate(&constant, self.workspace.text.locate(header.name));
            let is_repeated = self.libraries.contains(name.as_str());
            lines.into_iter().filter(|_| !is_repeated).for_each(|line| self.item(line));
        }
        let path = parent.map_or_else(
            || name.as_str().into(),
            |it| eco_format!("{}_{name}", self.tree.namespaces[it].path),
        );
        self.libraries.extend(header.is_library.then(|| EcoString::clone(&path)));
        let id = self.tree.namespaces.push(Namespace { header, parent, path });
        self.tree.items.push(Item::EnterNamespace(id));
        self.owner.namespace = Some(id);
        self.items();
        self.owner.namespace = parent;
        let closer = self.close(head).0;
        self.tree.items.push(Item::Leave(closer));
    }

    fn class(&mut self, header: ClassHeader, access: Access, head: Span, form: BlockForm) {
        let construct = match header.kind {
            ClassKind::Struct { .. } | ClassKind::ArrayStruct => Some(Construct::Struct),
            ClassKind::Interface => Some(Construct::Interface),
            ClassKind::DynamicArray { .. } | ClassKind::FunctionInterface(_) => None,
        };
        let (name, namespace) = (header.name, self.owner.namespace);
        let class = Class {
            header,
            access,
            namespace,
            variables: Vec::new(),
            methods: Vec::new(),
            module_instances: Vec::new(),
            construct: None,
        };
        let id = self.tree.classes.push(class);
        self.members.add_class(name, id);
        self.tree.items.push(Item::EnterClass(id));
        let mut closer = name;
        if construct.is_some_and(|construct| self.enter(construct, head, form)) {
            self.owner.class = Some(id);
            self.items();
            self.owner.class = None;
            closer = self.close(head).0;
        }
        self.tree.items.push(Item::Leave(closer));
    }

    fn callable(
        &mut self,
        construct: Construct,
        signature: Signature,
        head: Span,
        form: BlockForm,
    ) {
        let class = self.owner.class;
        if let Some(class) = class {
            let member = Member {
                access: signature.modifiers.access,
                module_instance: self.tree.module_instance_at(signature.name),
                is_method: true,
                value: None,
            };
            self.members.add(class, &self.workspace.text[signature.name], member);
        }
        let is_abstract = class
            .is_some_and(|it| matches!(self.tree.classes[it].header.kind, ClassKind::Interface));
        let message = match (construct, class) {
            _ if self.outline.is_none() => None,
            (Construct::Function, Some(_)) => {
                Some("a struct has methods, not functions; write `static method`")
            }
            (Construct::Method, None) => {
                Some("a method can only be inside a struct, an interface or a module")
            }
            (_, None) if signature.is_operator => Some("an operator can only be inside a struct"),
            _ if is_abstract && form == BlockForm::Braces => {
                Some("a method of an interface has no body")
            }
            _ if !is_abstract && signature.default.is_some() => {
                Some("only a method of an interface has `defaults`")
            }
            (Construct::Braced, _) if form != BlockForm::Braces && !is_abstract => {
                Some("this header needs a body in braces")
            }
            _ => None,
        };
        if let Some(message) = message {
            self.error(Cjass::Misplaced, head, message);
        }
        let has_body =
            form == BlockForm::Braces || (!is_abstract && construct != Construct::Braced);
        if has_body && !self.is_api && self.may_have_annotations {
            self.annotation =
                Annotation::above(self.workspace.sources, self.workspace.text.locate(head));
        }
        let body =
            if has_body { self.function_body(construct, head, form) } else { Block::default() };
        if self.annotation.turns_off(Check::Semantic) {
            self.tree.unchecked.insert(head.start, body.closer.end);
        }
        let kind = match class {
            Some(_) if is_abstract => FunctionKind::Abstract,
            Some(_) => FunctionKind::Method,
            None => FunctionKind::Plain,
        };
        let is_partial = signature.is_partial || (!has_body && !is_abstract);
        self.add_function(Signature { is_partial, ..signature }, kind, body);
    }

    fn add_function(&mut self, signature: Signature, kind: FunctionKind, body: Block) {
        let (summary, affinity) = self.parsed_body.take().unzip();
        let function = Function {
            signature,
            kind,
            is_api: self.is_api,
            owner: self.owner,
            annotation: std::mem::take(&mut self.annotation),
            body,
            summary,
            is_reused: false,
            section: Default::default(),
            affinity: affinity.unwrap_or_else(Affinity::current),
            locals: Vec::new(),
        };
        let class = self.owner.class.filter(|_| function.is_member());
        let id = self.tree.functions.push(function);
        self.tree.items.push(Item::Function(id));
        if let Some(class) = class {
            self.tree.classes[class].methods.push(id);
        }
    }

    /// Links each `//! inject` to the function whose body it replaces.
    pub(super) fn apply_injections(&mut self) {
        let functions = &self.tree.functions;
        let injections: Vec<_> = functions
            .iter()
            .filter(|(_, it)| matches!(it.kind, FunctionKind::Injection(_)))
            .map(|it| it.0)
            .collect();
        for injection in injections {
            let span = self.tree.functions[injection].signature.name;
            let name = self.word(span).to_owned();
            let is_target = |it: &Function| {
                matches!(it.kind, FunctionKind::Plain) && self.word(it.signature.name) == name
            };
            let target = self.tree.functions.iter().find(|(_, it)| is_target(it)).map(|it| it.0);
            match target {
                _ if name != "main" && name != "config" => {
                    self.error(
                        Vjass::Inject,
                        span,
                        "only `main` and `config` can be injected into",
                    );
                }
                Some(target) if target < injection => {
                    self.error(
                        Vjass::Inject,
                        span,
                        format!("this has no effect, because `{name}` is above it"),
                    )
                    .as_warning();
                }
                Some(target) => {
                    self.tree.functions[target].body.statements.clear();
                    self.tree.functions[injection].kind = FunctionKind::Injection(Some(target));
                }
                None => {
                    _ = self
                        .error(Vjass::Inject, span, format!("there is no `{name}` to inject into"))
                        .as_warning()
                }
            }
        }
    }
}
