//! Lowers references: names, and the scope prefixes that say where to look them up.

use purview_core::policy::EqualNames::ByWords;
use purview_core::program::{Access, Mark, Qualifier, UseId};

use super::opcodes::{Instruction, Scope};
use super::{Context, Lowering};
use crate::syntax::{Node, Rule};

/// The implicit locals of every clause. Their names include the `$`, since a plain name never
/// refers to them.
pub(super) const CLAUSE_LOCALS: [&str; 2] = ["$prefix", "$object"];

const FIELD_OF_ASCENDANT: &str = "a field selected with `@`";

impl<'a> Lowering<'a, '_, '_> {
    /// Lowers a reference. Returns the use that it refers to, if that depends on names alone.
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
        // With `@type`, the field may belong to an adapter, which the resolver cannot see.
        let resolvable_name = name.filter(|_| declared_in.is_none());
        let mut last = match first.rule {
            Rule::scope => self.scoped_reference(context, first, resolvable_name, access),
            _ if is_enclosing => {
                if context.is_in_unnamed_field {
                    self.lowered.possibly_external.insert(first.text());
                }
                let owner = self.qualified_use(first, access, Qualifier::Enclosing);
                self.special_form(mark, Instruction::Enclosing(owner), first.span());
                self.member(mark, Some(Qualifier::MemberOf(owner)), resolvable_name, access)
            }
            _ => {
                if declared_in.is_some_and(|it| self.may_be_adapter(it)) {
                    self.lowered.possibly_external.insert(first.text());
                }
                let id = self.plain_use(first, access);
                self.special_form(mark, Instruction::Name(id), first.span());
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

    /// Lowers the reference in a sample, in an adapter's name, or after `@` or `@@`.
    pub(super) fn type_reference(&mut self, context: Context, parent: Node<'a>) -> Option<UseId> {
        let reference =
            parent.child(Rule::enclosed_type).unwrap_or(parent).child(Rule::reference)?;
        self.reference(context, reference, Access::Type)
    }

    /// Lowers `: name`, `#name`, `->` or `@@type` after `owner`, which starts at `mark`.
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
                self.intrinsic(mark, Instruction::Adapt, selector.span());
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
                self.intrinsic(mark, Instruction::FollowLink, selector.first_token());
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

    fn scoped_reference(
        &mut self,
        context: Context,
        prefix: Node,
        name: Option<Node<'a>>,
        access: Access,
    ) -> Option<UseId> {
        let mark = self.mark();
        let object = match (prefix.text(), name) {
            ("$", Some(name)) => {
                let id = self.local_use(context, name);
                self.special_form(mark, Instruction::Name(id), name.span());
                return Some(id);
            }
            ("$" | "$$", _) => {
                let local = self.reader.builder.use_name("$", prefix.span(), Access::Read);
                self.reader.builder.qualify(local, Qualifier::LocalOnly);
                self.special_form(mark, Instruction::Name(local), prefix.span());
                return self.member(mark, Some(Qualifier::MemberOf(local)), name, access);
            }
            ("#", Some(name)) => {
                let id = self.plain_use(name, access);
                self.unsupported(mark, "a macro", prefix.span());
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
        match Scope::from_symbol(prefix.text(), context.member) {
            Some(scope) => self.special_form(mark, Instruction::Scope(scope), prefix.span()),
            None => self.unsupported(mark, "a macro", prefix.span()),
        }
        self.field_of(mark, object.map(Qualifier::Inside), name?, access)
    }

    /// Whether `@type` may select an adapter, whose fields the resolver cannot see.
    fn may_be_adapter(&self, declared_in: Node) -> bool {
        let is_library_name =
            |it: Node| self.lowered.library_names.contains(&*ByWords.fold(it.text()));
        self.has_adapters
            || declared_in.descendants().filter(|it| it.rule == Rule::name).any(is_library_name)
    }

    fn plain_use(&mut self, name: Node<'a>, access: Access) -> UseId {
        match access {
            Access::Type => self.qualified_use(name, access, Qualifier::NotLocal),
            _ => self.reader.builder.use_name(name.text(), name.span(), access),
        }
    }

    fn local_use(&mut self, context: Context, name: Node) -> UseId {
        let is_match =
            |it: &&str| context.is_in_clause && it[1..].eq_ignore_ascii_case(name.text());
        let spelling = CLAUSE_LOCALS.into_iter().find(is_match).unwrap_or(name.text());
        let id = self.reader.builder.use_name(spelling, name.span(), Access::Read);
        self.reader.builder.qualify(id, Qualifier::LocalOnly);
        id
    }

    /// Lowers an access to the field `name`. Without a name, returns the owner's own use.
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

    /// Without a `qualifier`, the field is looked up at run time.
    fn field_of(
        &mut self,
        owner: Mark,
        qualifier: Option<Qualifier>,
        name: Node,
        access: Access,
    ) -> Option<UseId> {
        let id = qualifier.map(|it| self.qualified_use(name, access, it));
        if self.is_for_run() {
            self.special_form(owner, Instruction::Member(name.text().into()), name.span());
        }
        id
    }
}
