//! Names, and the signs that say where to seek them.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{Access, Mark, Qualifier, UseId};

use super::{Context, Lowering};
use crate::code::{Scope, Step};
use crate::syntax::{Node, Rule};

/// Each clause has these. Their names keep the `$`, since a plain name never means them.
pub(super) const CLAUSE_LOCALS: [&str; 2] = ["$prefix", "$object"];

const FIELD_OF_ASCENDANT: &str = "a field that is chosen with `@`";

impl<'a> Lowering<'a, '_, '_> {
    /// Gives the use that the whole reference means, if names alone lead to it.
    pub(super) fn reference(
        &mut self,
        context: Context,
        reference: Node<'a>,
        access: Access,
    ) -> Option<UseId> {
        let (mark, mut parts) = (self.mark(), reference.children());
        let first = parts.next()?;
        let is_enclosing = parts.take_if(Rule::parent).is_some();
        let (name, declared_in) = (parts.take_if(Rule::name), parts.take_if(Rule::declared_in));
        // With `@type` the field may be an adapter's, which no scope shows.
        let sure_name = name.filter(|_| declared_in.is_none());
        let mut last = match first.rule {
            Rule::scope => self.scoped(context, first, sure_name, access),
            _ if is_enclosing => {
                if context.is_in_unnamed_field {
                    self.notes.maybe_unseen.insert(first.text());
                }
                let owner = self.qualified_use(first, access, Qualifier::Enclosing);
                self.form(mark, Step::Enclosing(owner), first.span());
                self.member(mark, Some(Qualifier::MemberOf(owner)), sure_name, access)
            }
            _ => {
                if declared_in.is_some_and(|it| self.may_be_adapter(it)) {
                    self.notes.maybe_unseen.insert(first.text());
                }
                let id = self.plain_use(first, access);
                self.form(mark, Step::Name(id), first.span());
                Some(id)
            }
        };
        if let Some(declared_in) = declared_in {
            self.type_reference(context, declared_in);
            self.unsupported(mark, FIELD_OF_ASCENDANT, declared_in.span());
            last = None;
        }
        parts.fold(last, |owner, selector| {
            self.selector(context, mark, owner.map(Qualifier::MemberOf), selector, access)
        })
    }

    /// The reference in a sample, in an adapter's name, or after `@` or `@@`.
    pub(super) fn type_reference(&mut self, context: Context, holder: Node<'a>) -> Option<UseId> {
        let reference =
            holder.child(Rule::enclosed_type).unwrap_or(holder).child(Rule::reference)?;
        self.reference(context, reference, Access::Type)
    }

    /// `: name`, `#name`, `->` or `@@type`, after `owner`, which starts at `mark`.
    pub(super) fn selector(
        &mut self,
        context: Context,
        mark: Mark,
        owner: Option<Qualifier>,
        selector: Node<'a>,
        access: Access,
    ) -> Option<UseId> {
        let name = selector.child(Rule::name);
        match (selector.rule, selector.child(Rule::declared_in)) {
            (Rule::member, None) => {
                let id = self.member(mark, owner, name, access);
                if selector.text().starts_with('#') {
                    self.unsupported(mark, "a macro", selector.span());
                }
                return id;
            }
            (Rule::adapted, _) => {
                self.type_reference(context, selector);
                self.own(mark, Step::Adapt, selector.span());
            }
            (_, Some(declared_in)) => {
                let ascendant = self.type_reference(context, declared_in);
                if let Some((name, ascendant)) =
                    name.zip(ascendant).filter(|_| !self.may_be_adapter(declared_in))
                {
                    self.qualified_use(name, access, Qualifier::MemberOf(ascendant));
                }
                self.unsupported(mark, FIELD_OF_ASCENDANT, declared_in.span());
            }
            (_, None) => {
                self.own(mark, Step::Target, selector.first_token());
                self.member(mark, owner.filter(|_| self.has_only_plain_links), name, access);
            }
        }
        None
    }

    pub(super) fn qualified_use(
        &mut self,
        name: Node,
        access: Access,
        qualifier: Qualifier,
    ) -> UseId {
        let id = self.reader.builder.use_name(name.text(), name.span(), access);
        self.reader.builder.qualify(id, qualifier);
        id
    }

    fn scoped(
        &mut self,
        context: Context,
        sign: Node,
        name: Option<Node<'a>>,
        access: Access,
    ) -> Option<UseId> {
        let mark = self.mark();
        let object = match (sign.text(), name) {
            ("$", Some(name)) => {
                let id = self.local_use(context, name);
                self.form(mark, Step::Name(id), name.span());
                return Some(id);
            }
            ("$" | "$$", _) => {
                let local = self.reader.builder.use_name("$", sign.span(), Access::Read);
                self.reader.builder.qualify(local, Qualifier::LocalOnly);
                self.form(mark, Step::Name(local), sign.span());
                return self.member(mark, Some(Qualifier::MemberOf(local)), name, access);
            }
            ("#", Some(name)) => {
                let id = self.plain_use(name, access);
                self.unsupported(mark, "a macro", sign.span());
                return Some(id);
            }
            ("//", _) => Some(self.root),
            ("/", _) => context.module,
            // In a clause these depend on the phrase that uses it.
            _ if context.is_in_clause => None,
            (":", _) => context.object,
            ("::", _) => context.member,
            _ => None,
        };
        match Scope::written(sign.text(), context.member) {
            Some(scope) => self.form(mark, Step::Scope(scope), sign.span()),
            None => self.unsupported(mark, "a macro", sign.span()),
        }
        self.field_of(mark, object.map(Qualifier::Inside), name?, access)
    }

    /// Whether `@type` may choose an adapter, whose fields no scope shows.
    fn may_be_adapter(&self, declared_in: Node) -> bool {
        let is_of_library = |it: Node| self.notes.known.contains(&*ByWords.fold(it.text()));
        self.has_adapters
            || declared_in.descendants().filter(|it| it.rule == Rule::name).any(is_of_library)
    }

    fn plain_use(&mut self, name: Node<'a>, access: Access) -> UseId {
        match access {
            Access::Type => self.qualified_use(name, access, Qualifier::NotLocal),
            _ => self.reader.builder.use_name(name.text(), name.span(), access),
        }
    }

    fn local_use(&mut self, context: Context, name: Node) -> UseId {
        let is_meant =
            |it: &&str| context.is_in_clause && it[1..].eq_ignore_ascii_case(name.text());
        let spelling = CLAUSE_LOCALS.into_iter().find(is_meant).unwrap_or(name.text());
        let id = self.reader.builder.use_name(spelling, name.span(), Access::Read);
        self.reader.builder.qualify(id, Qualifier::LocalOnly);
        id
    }

    /// Without a `name` it is the owner itself.
    fn member(
        &mut self,
        mark: Mark,
        owner: Option<Qualifier>,
        name: Option<Node>,
        access: Access,
    ) -> Option<UseId> {
        match (name, owner) {
            (Some(name), _) => self.field_of(mark, owner, name, access),
            (None, Some(Qualifier::MemberOf(owner))) => Some(owner),
            (None, _) => None,
        }
    }

    /// Without a `qualifier` only a run can tell which field it is.
    fn field_of(
        &mut self,
        owner: Mark,
        qualifier: Option<Qualifier>,
        name: Node,
        access: Access,
    ) -> Option<UseId> {
        let id = qualifier.map(|it| self.qualified_use(name, access, it));
        if self.is_for_run() {
            self.form(owner, Step::Member(name.text().into()), name.span());
        }
        id
    }
}
