//! Why a name means what it does.

mod render;

use purview_core::graph::{Edge, ScopeId};
use purview_core::policy::rule::Rule;
use purview_core::program::{Access, DeclarationId, Origin, UseId};
use purview_core::resolve::Resolved;
use purview_core::source::diagnostic::Label;
use purview_core::source::files::{Location, Provenance, Sources};
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_core::{explain, resolve};
use purview_frontend::Analysis;

use crate::policy::rule::short_name;
use crate::{Note, Place, Resolution};

/// An explanation of a declaration shows this many of its uses.
const MAX_USES: usize = 12;

/// Completes "`x` ..." for a name after a dot that a type binds.
pub(crate) const MEANING_OF_MEMBER: &str = "is a member, found through the type of its object";

/// Why one name means what it does, from [`Resolution::explain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    pub name: String,
    pub place: Place,
    /// The answer, in one sentence.
    pub summary: String,
    pub declaration: Option<Place>,
    /// The scopes that the lookup searched, in order. It is empty for a declaration.
    pub searched: Vec<SearchedScope>,
    /// The other declarations of the name nearby, each with the reason why it was skipped.
    pub passed_over: Vec<Note>,
    /// The name of the deciding [`Rule`](crate::Rule).
    pub rule: String,
    sources: Sources,
    /// The name itself comes first.
    labels: Vec<Label>,
}

/// One step of a lookup.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchedScope {
    /// Such as "the function `main`".
    pub description: String,
    /// `None` for the program as a whole.
    pub place: Option<Place>,
    pub has_declaration: bool,
}

pub(crate) struct Explainer<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) resolved: &'a Resolved,
}

impl Resolution {
    /// Explains the name that covers `place`, which may be a use or a declaration.
    ///
    /// Text in a macro or a module gets one explanation for each meaning that it has.
    ///
    /// ```
    /// use purview::{Options, Place, SourceFile};
    ///
    /// let text = "integer n\nnothing f() {\n  vblock { integer n = 1 }\n  n = 2\n}";
    /// let source = SourceFile::new("a.cj", text);
    /// let resolution = purview::resolve(source, &mut Vec::new(), &Options::default());
    /// let explanation = &resolution.explain(&Place::at("a.cj", 4, 3))[0];
    /// assert_eq!(explanation.declaration.as_ref().unwrap().line, 1);
    /// assert_eq!(explanation.passed_over[0].place.line, 3);
    /// ```
    pub fn explain(&self, place: &Place) -> Vec<Explanation> {
        let analysis = &*self.analysis;
        let (Some(resolved), Some(offset)) =
            (&analysis.resolved, analysis.sources.offset(&place.file, place.line, place.column))
        else {
            return Vec::new();
        };
        let covers = |span: Span| {
            let location = analysis.text.locate(span);
            (location.start..location.end).contains(&offset)
        };
        let (explainer, program) = (Explainer { analysis, resolved }, &resolved.graph.program);
        let mut meanings = Vec::new();
        let mut found = Vec::new();
        for (id, used) in
            program.uses.iter().filter(|(_, it)| it.access != Access::Implied && covers(it.span))
        {
            let meaning =
                (used.name, resolved.declaration(id).map(|it| explainer.locate(it).start));
            if !meanings.contains(&meaning) {
                meanings.push(meaning);
                found.push(explainer.of_use(id));
            }
        }
        if found.is_empty() {
            let member = analysis.member_bindings.iter().find(|it| covers(it.span));
            found.extend(member.map(|it| explainer.of_member(it.span, it.declaration)));
        }
        if found.is_empty() {
            // An implied parameter may share its place with the function's name.
            let declaration = program.declarations.iter().find(|(_, it)| covers(it.span));
            found.extend(declaration.map(|(id, _)| explainer.of_declaration(id)));
        }
        for explanation in &mut found {
            let at = explanation.labels[0].location.start;
            let is_cited = |it: &&purview_core::source::diagnostic::Diagnostic| {
                it.primary.location.start == at && short_name(&it.rule).parse::<Rule>().is_ok()
            };
            if let Some(diagnostic) = self.report.entries.iter().find(is_cited) {
                explanation.rule.clone_from(&diagnostic.rule);
                explanation.summary =
                    format!("{}: {}", diagnostic.severity, displayable(&diagnostic.message));
            }
        }
        found
    }
}

impl Explainer<'_> {
    fn of_use(&self, id: UseId) -> Explanation {
        let (graph, used) = (&self.resolved.graph, &self.resolved.graph.program.uses[id]);
        let explain::Explanation { searched, passed_over, rule, .. } =
            explain::explain_use(self.resolved, id);
        let declaration = self.resolved.declaration(id);
        let meaning = self.meaning_of_use(id);
        let name = graph.program.spelling(used.name);
        let mut explanation = self.begin(name, used.span, &meaning, rule, "this use");
        if let Some(declaration) =
            declaration.filter(|it| graph.program.declarations[*it].origin != Origin::Assumed)
        {
            self.point_at(&mut explanation, self.locate(declaration));
        }
        let last = searched.len().wrapping_sub(1);
        for (index, (scope, edge)) in searched.into_iter().enumerate() {
            let has_declaration = index == last && declaration.is_some();
            // The host's scope matters only when it has the name.
            if has_declaration || graph.parent(scope).is_some() {
                self.add_scope(&mut explanation, scope, edge, has_declaration);
            }
        }
        if let Some(found) = explanation.searched.last_mut()
            && declaration.is_some_and(|it| self.is_of_api(it))
        {
            found.description += " and the API";
        }
        for (other, reason) in passed_over {
            let Some(location) = self.user_location(self.locate(other)) else { continue };
            let text = format!("passed over, as {}", reason.describe());
            let place = Place::new(&self.analysis.sources, location);
            explanation.passed_over.push(Note { message: reason.describe().into(), place });
            explanation.labels.push(Label { location, text });
        }
        explanation
    }

    /// Completes "`x` ...", with the reason if another line decides it.
    pub(crate) fn meaning_of_use(&self, id: UseId) -> String {
        let Some(remark) = self.resolved.remark(id) else { return self.binding_of_use(id) };
        let (graph, at) = (&self.resolved.graph, self.analysis.text.locate(remark.span));
        // The remark gives the declaration's line, so the rest need not.
        let meaning = match self.resolved.declaration(id).filter(|it| self.locate(*it) == at) {
            Some(it) => format!("is {} of {}", graph.noun(it), self.owner(it)),
            None => self.binding_of_use(id),
        };
        let text = remark.text(self.analysis.sources.line_column(at).line);
        format!("{meaning}: {}", displayable(&text))
    }

    fn binding_of_use(&self, id: UseId) -> String {
        match self.resolved.resolution(id) {
            resolve::Resolution::Declared(declaration) => self.meaning(declaration),
            resolve::Resolution::ImplicitGlobal => {
                "is a global, as no declaration of it is visible".into()
            }
            resolve::Resolution::External => {
                "is external: no file that was read declares it".into()
            }
            resolve::Resolution::Dynamic if self.resolved.graph.program.qualifier(id).is_none() => {
                "is found when the program runs, as the code around it can add variables".into()
            }
            resolve::Resolution::Dynamic => {
                "is a member of a value, and is found when the program runs".into()
            }
            resolve::Resolution::Caller(_) => {
                "is found when the program runs: in the nearest caller that has it, or else among the globals".into()
            }
            resolve::Resolution::Environment(it) => {
                format!("is a field of `{0}`, as `{0}` {1}", self.resolved.graph.name_of(it), self.meaning(it))
            }
            _ => "has no visible declaration".into(),
        }
    }

    pub(crate) fn of_member(&self, span: Span, declaration: Option<Span>) -> Explanation {
        let text = &self.analysis.text;
        let mut explanation =
            self.begin(&text[span], span, MEANING_OF_MEMBER, Rule::QualifiedName, "this use");
        if let Some(declaration) = declaration {
            self.point_at(&mut explanation, text.locate(declaration));
        }
        explanation
    }

    /// Completes "`x` ...", and names the rule.
    pub(crate) fn meaning_of_declaration(&self, id: DeclarationId) -> (String, Rule) {
        let (graph, original) = (&self.resolved.graph, self.resolved.graph.original(id));
        if original != id {
            let meaning = format!("declares nothing new; it {}", self.meaning(original));
            return (meaning, explain::rule_for_alias(graph, id));
        }
        let owner = self.owner(id);
        let hides = graph.hidden_declaration(id).is_some();
        let rule = if hides { Rule::Hiding } else { Rule::NearestDeclaration };
        (format!("is declared here, as {} of {owner}", graph.noun(id)), rule)
    }

    fn of_declaration(&self, id: DeclarationId) -> Explanation {
        let (meaning, rule) = self.meaning_of_declaration(id);
        let (graph, program) = (&self.resolved.graph, &self.resolved.graph.program);
        let (declared, original) = (&program.declarations[id], graph.original(id));
        let (name, hidden) =
            (program.spelling(declared.name), self.resolved.graph.hidden_declaration(id));
        if original != id {
            let mut explanation =
                self.begin(name, declared.span, &meaning, rule, "declared again here");
            self.point_at(&mut explanation, self.locate(original));
            return explanation;
        }
        let mut explanation = self.begin(name, declared.span, &meaning, rule, "declared here");
        explanation.declaration = Some(explanation.place.clone());
        let uses =
            program.uses.iter().filter(|(used, _)| self.resolved.declaration(*used) == Some(id));
        let uses =
            uses.take(MAX_USES).map(|(_, it)| (self.analysis.text.locate(it.span), "used here"));
        for (location, text) in uses.chain(hidden.map(|it| (self.locate(it), "it hides this one")))
        {
            explanation.labels.extend(
                self.user_location(location).map(|location| Label { location, text: text.into() }),
            );
        }
        explanation
    }

    fn begin(&self, name: &str, span: Span, meaning: &str, rule: Rule, label: &str) -> Explanation {
        let (location, name) = (self.analysis.text.locate(span), displayable(name).into_owned());
        Explanation {
            summary: format!("`{name}` {meaning}"),
            name,
            place: Place::new(&self.analysis.sources, location),
            declaration: None,
            searched: Vec::new(),
            passed_over: Vec::new(),
            rule: format!("{}/{rule}", self.resolved.graph.policy.name),
            sources: self.analysis.sources.clone(),
            labels: vec![Label { location, text: label.into() }],
        }
    }

    fn point_at(&self, explanation: &mut Explanation, declaration: Location) {
        let Some(location) = self.user_location(declaration) else { return };
        explanation.declaration = Some(Place::new(&self.analysis.sources, location));
        if location == explanation.labels[0].location {
            explanation.labels[0].text = "this use is also its declaration".into();
        } else {
            explanation.labels.push(Label { location, text: "its declaration".into() });
        }
    }

    fn add_scope(
        &self,
        explanation: &mut Explanation,
        scope: ScopeId,
        edge: Edge,
        has_declaration: bool,
    ) {
        let graph = &self.resolved.graph;
        let relation = match edge {
            Edge::Inheritance => ", which is inherited",
            Edge::Import(_) => ", which is imported",
            Edge::Delegation(_) => ", which is a delegate",
            Edge::Parent | Edge::Barrier | Edge::Host => "",
        };
        let opener = graph.scope(scope).construct.map(|it| graph.program.constructs[it].opener);
        let location = opener
            .filter(|it| it.end > it.start)
            .and_then(|it| self.user_location(self.analysis.text.locate(it)));
        explanation.searched.push(SearchedScope {
            description: format!(
                "the {}{relation}",
                displayable(&graph.describe(scope, &self.analysis.text))
            ),
            place: location.map(|it| Place::new(&self.analysis.sources, it)),
            has_declaration,
        });
        let text = format!("scope {}", explanation.searched.len());
        explanation.labels.extend(location.map(|location| Label { location, text }));
    }

    /// Completes "`x` ...".
    fn meaning(&self, declaration: DeclarationId) -> String {
        let graph = &self.resolved.graph;
        let (noun, origin) =
            (graph.noun(declaration), graph.program.declarations[declaration].origin);
        match self.user_location(self.locate(declaration)).filter(|_| origin != Origin::Assumed) {
            Some(location) => {
                let (sources, owner) = (&self.analysis.sources, self.owner(declaration));
                let Place { file, line, .. } = Place::new(sources, location);
                let file = if file == sources.main().name() {
                    String::new()
                } else {
                    format!(" of {file}")
                };
                format!("is {noun} of {owner}, declared on line {line}{file}")
            }
            None => format!("is {noun} that is built in"),
        }
    }

    /// Completes "a function of ...".
    fn owner(&self, declaration: DeclarationId) -> String {
        let graph = &self.resolved.graph;
        if self.is_of_api(declaration) {
            return "the API".into();
        }
        let owner = graph.describe_owner(graph.declaring_scope(declaration), &self.analysis.text);
        format!("the {}", displayable(&owner))
    }

    /// What the API files declare shares the program's scope, but is no part of the program.
    fn is_of_api(&self, declaration: DeclarationId) -> bool {
        let graph = &self.resolved.graph;
        graph.program.declarations[declaration].origin == Origin::Host
            && graph.scope(graph.declaring_scope(declaration)).construct.is_none()
    }

    fn locate(&self, declaration: DeclarationId) -> Location {
        self.analysis.text.locate(self.resolved.graph.program.declarations[declaration].span)
    }

    fn user_location(&self, location: Location) -> Option<Location> {
        (self.analysis.sources.file(location).provenance() == Provenance::User).then_some(location)
    }
}
