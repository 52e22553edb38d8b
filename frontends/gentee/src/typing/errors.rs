//! The type checker's diagnostics.

use purview_core::explain::{self, Reason};
use purview_core::program::{DeclarationId, Origin, UseId};
use purview_core::resolve::{Obstacle, Resolution};
use purview_core::source::diagnostic::Diagnostic;
use purview_core::source::files::Location;
use purview_core::source::span::Span;
use purview_frontend::phrases;

use super::{Argument, Namespace, TypeChecker};
use crate::lower::types::{FullType, TypeId, UINT};

/// A message lists at most this many overloads that do not match a call.
const MAX_SHOWN: usize = 4;
/// Explaining a use scans all the text above it, so only the first errors get an explanation.
const MAX_EXPLAINED: usize = 100;

impl TypeChecker<'_> {
    pub(super) fn report_not_visible(&mut self, declaration: DeclarationId, at: Span) {
        let graph = &self.resolved.graph;
        let (name, declared_at) =
            (graph.name_of(declaration).to_owned(), self.declared_at(declaration));
        let scope_extent = &graph.scope(graph.declaring_scope(declaration)).extent;
        let error = match self.current_header.is_some_and(|it| scope_extent.contains(&it.position))
        {
            true => self
                .error("declared-later", at, format!("`{name}` is used above its declaration"))
                .help("move the declaration above this function, or declare it in `extern`"),
            false => self
                .error("private-name", at, format!("`{name}` is not visible outside its file"))
                .help("only code inside its file can use what follows `private`"),
        };
        error
            .label("not visible here")
            .related(declared_at, "the matching overload is declared here");
    }

    pub(super) fn report_no_overload(
        &mut self,
        (namespace, name): (Namespace, &str),
        arguments: &[Argument],
        at: Span,
        candidates: &[DeclarationId],
    ) {
        let message = match (namespace, arguments) {
            (Namespace::Method, [Some(owner), rest @ ..]) => {
                format!("{} has no `{name}` that takes {}", self.quoted(owner.ty), self.list(rest))
            }
            (Namespace::Operator, _) => {
                format!("there is no operator `{name}` for {}", self.list(arguments))
            }
            _ => format!("there is no `{name}` that takes {}", self.list(arguments)),
        };
        let describe = |it: &DeclarationId| {
            let parameters = &self.catalog.functions.get(it)?.parameters;
            let explicit = parameters.iter().skip((namespace == Namespace::Method).into());
            let taken = self.list(&explicit.copied().map(Some).collect::<Vec<_>>());
            Some((self.declared_at(*it), format!("this one takes {taken}")))
        };
        let shown: Vec<_> = candidates.iter().filter_map(describe).take(MAX_SHOWN).collect();
        let is_arithmetic =
            arguments.len() == 2 && arguments.iter().flatten().all(|it| it.ty.is_number());
        let error = self.error("overloads", at, message);
        shown.into_iter().for_each(|(at, text)| _ = error.related(at, text));
        if namespace == Namespace::Operator && is_arithmetic {
            error.help("numbers are not converted implicitly: convert one, as in `double( n )`");
        }
    }

    /// `what` names the kinds of member that were looked up.
    pub(super) fn report_no_member(&mut self, id: UseId, owner: TypeId, what: &str) {
        let (name, at, types) = (self.used_name(id), self.use_span(id), &self.catalog.types);
        let message = format!("{} has no {what} named `{name}`", self.quoted(owner));
        let type_override =
            self.explicit_receiver.and_then(|it| self.ended_override(it)).filter(|_| owner == UINT);
        if let Some(type_override) = type_override {
            let retyped_at = self.text.locate(type_override.span);
            self.error("as", at, message)
                .label("its object is a plain `uint` again")
                .related(retyped_at, "the type given here lasts only to the end of the block")
                .help("repeat the `as` in this block, or cast with `->`");
        } else if owner.is_number() || types.is_fully_user_defined(owner) {
            self.error("qualified-name", at, message).label("not found");
        } else {
            // Programs link against a compiled library, which may be a different version.
            self.resolved.set_resolution(id, Resolution::External);
            self.error("qualified-name", at, message)
                .as_warning()
                .help("this compiles only with a standard library that has it");
        }
    }

    pub(super) fn report_no_receiver(&mut self, id: UseId) {
        if self.current_header.is_some() {
            let message = format!("`.{}` has no object here", self.used_name(id));
            self.error("with", self.use_span(id), message).help(
                "a leading dot is allowed only inside a `with` block, a method or a property",
            );
        }
    }

    pub(super) fn report_protected(&mut self, id: UseId, field: DeclarationId) {
        let message = format!("`{}` is not visible outside its file", self.used_name(id));
        let declared_at = self.declared_at(field);
        self.error("private-name", self.use_span(id), message)
            .related(declared_at, "this field's type is `protected`");
    }

    pub(super) fn report_changed_property(&mut self, name: &str, at: Span) {
        self.error("methods", at, format!("`{name}` is a property, which only `=` can change"));
    }

    pub(super) fn report_uncalled_method(&mut self, id: UseId, name: &str) {
        self.error(
            "methods",
            self.use_span(id),
            format!("`{name}` is a method, and is not called"),
        )
        .help("only a field or a property can be used without `( )`");
    }

    pub(super) fn report_uncalled_function(&mut self, id: UseId, function: DeclarationId) {
        let (name, graph) = (self.used_name(id), &self.resolved.graph);
        let message = format!("`{name}` is {} here, and is not called", graph.noun(function));
        let is_written = graph.program.declarations[function].origin == Origin::Program;
        let mut labels =
            Vec::from_iter(is_written.then(|| (self.declared_at(function), "declared here")));
        if self.diagnostics.len() < MAX_EXPLAINED {
            let passed_over = explain::explain_use(self.resolved, id).passed_over.into_iter();
            let mut ended =
                passed_over.filter(|it| it.1 == Reason::OutOfReach(Obstacle::BlockEnded));
            labels.extend(
                ended
                    .next()
                    .map(|it| (self.declared_at(it.0), "the block of this local has ended")),
            );
        }
        let error = self.error("function-names", self.use_span(id), message);
        error.help(
            "a function is not a variable: call it, or take the address of a `func` with `&`",
        );
        labels.into_iter().for_each(|(at, text)| _ = error.related(at, text));
    }

    pub(super) fn report_overloaded_address(&mut self, id: UseId) {
        let message =
            format!("`{}` names several functions, so it has no address", self.used_name(id));
        self.error("function-names", self.use_span(id), message)
            .help("give one of them another name, with `<alias = NAME>`");
    }

    /// Reports an error and returns true if the called name `id` is an alias.
    pub(super) fn reject_alias(&mut self, id: UseId) -> bool {
        let is_alias = self.is_alias(id);
        if is_alias {
            let message = format!("`{}` is an alias, which is an address", self.used_name(id));
            self.error("function-names", self.use_span(id), message)
                .help("call through it with `->func( )`");
        }
        is_alias
    }

    pub(super) fn report_retyped_global(&mut self, global: DeclarationId, at: Span) {
        let message = format!(
            "`{}` is a global, and `as` needs a local",
            self.resolved.graph.name_of(global)
        );
        let declared_at = self.declared_at(global);
        self.error("as", at, message)
            .related(declared_at, "declared here")
            .help("copy it to a local `uint` first");
    }

    pub(super) fn report_retyped_type(
        &mut self,
        variable: DeclarationId,
        declared: TypeId,
        at: Span,
    ) {
        let name = self.resolved.graph.name_of(variable);
        let message =
            format!("`{name}` is of type {}, and `as` needs a `uint`", self.quoted(declared));
        self.error("as", at, message);
    }

    /// Warns of a call whose result depends on keyboard input. Waiting for any key does not.
    pub(super) fn note_keyboard(&mut self, id: UseId, is_discarded: bool) {
        if !self.options.is_for_run {
            return;
        }
        let assumed = match &*self.used_name(id) {
            "getch" | "congetch" if !is_discarded => {
                "the first key is Enter, and each later one Esc"
            }
            "conread" | "congetstr" => "each line is empty",
            _ => return,
        };
        let is_user_defined =
            self.resolved.declaration(id).is_some_and(|it| self.catalog.function(it).is_some());
        let is_in_library = self.function.is_none_or(|it| self.catalog.function(it).is_none());
        if !is_user_defined && !is_in_library {
            self.error(
                "keyboard",
                self.use_span(id),
                format!("`purview run` has no keyboard, so {assumed}"),
            )
            .as_warning();
        }
    }

    pub(super) fn error(
        &mut self,
        rule: &str,
        at: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.diagnostics.error(format!("gentee/{rule}"), self.text.locate(at), message)
    }

    pub(super) fn use_span(&self, id: UseId) -> Span {
        self.resolved.graph.program.uses[id].span
    }

    pub(super) fn quoted(&self, ty: TypeId) -> String {
        format!("`{}`", self.catalog.types.get(ty).name)
    }

    fn list(&self, arguments: &[Argument]) -> String {
        match arguments.iter().copied().collect::<Option<Vec<_>>>() {
            Some(full_types) if !full_types.is_empty() => {
                let describe = |it: &FullType| match it.item {
                    Some(item) => format!("{} of {}", self.quoted(it.ty), self.quoted(item)),
                    None => self.quoted(it.ty),
                };
                phrases::series(&full_types.iter().map(describe).collect::<Vec<_>>(), "and")
            }
            _ => phrases::count(arguments.len(), "argument"),
        }
    }

    fn declared_at(&self, declaration: DeclarationId) -> Location {
        self.text.locate(self.resolved.graph.program.declarations[declaration].span)
    }
}
