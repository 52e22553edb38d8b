//! The statements from which programs are built, chosen by what an axis is about.

use purview_core::policy::{Difference, Role, Value as AxisValue};
use purview_frontend::sketch::{Kind, Name, Nest, Statement, Value};

pub(super) const X: Name = "x";
const Y: Name = "y";
/// Each function and each number gets its own in the end.
pub(super) const FUNCTION: Name = "f";
pub(super) const METHOD: Name = "fun";
const NUMBER: Option<Value> = Some(Value::Number(0));

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Top,
    Class,
    Body,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    Simple(Statement),
    Around(Wrapper),
}

/// A statement that holds others.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    Plain(Nest),
    /// A function, and calls of it.
    Called {
        parameter: Option<Name>,
        times: usize,
    },
    OnlyAlternative,
    FirstAlternative,
    Question,
}

#[derive(Default)]
pub(super) struct Alphabet {
    forms: Vec<(Place, Form)>,
    is_about_unknown_names: bool,
}

impl Alphabet {
    pub(super) fn for_axis(difference: &Difference) -> Self {
        let mut alphabet = Self::default();
        // Labels and macros never meet a variable.
        if difference.roles.is_empty()
            || difference.roles.iter().any(|it| !matches!(it, Role::Label | Role::Macro))
        {
            alphabet.simple(Place::Body, [declare(X, NUMBER), Statement::Print(X)]);
        }
        alphabet.add_for_key(&difference.key);
        // Where the axis holds for ordinary locals, they are enough to show it.
        let is_for_locals =
            [Role::LeadingLocal, Role::BlockLocal].iter().all(|it| difference.roles.contains(it));
        difference
            .roles
            .iter()
            .filter(|_| !is_for_locals)
            .for_each(|role| alphabet.add_for_role(*role));
        if let [AxisValue::Words(first), AxisValue::Words(second)] = &difference.values {
            for word in
                first.iter().chain(second).filter(|it| first.contains(it) != second.contains(it))
            {
                match word.parse() {
                    Ok(role) => alphabet.add_for_role(role),
                    Err(_) => alphabet.add_for_construct(word),
                }
            }
        }
        alphabet
    }

    pub(super) fn forms(&self, place: Place) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(move |(it, _)| *it == place).map(|(_, form)| form)
    }

    /// A name that nothing declares would only draw attention away from the axis.
    pub(super) fn allows(&self, program: &[Statement]) -> bool {
        let has = |test: fn(&Statement) -> bool| program.iter().any(|it| it.any(&test));
        let declares = |it: &Statement| {
            use Nest::{For, Function};
            matches!(
                it,
                Statement::Declare(_, X, _)
                    | Statement::Nest(
                        For(X) | Function { name: X, .. } | Function { parameter: Some(X), .. },
                        _
                    )
            )
        };
        let uses = |it: &Statement| {
            matches!(
                it,
                Statement::Print(X)
                    | Statement::Assign(X, _)
                    | Statement::Declare(_, _, Some(Value::Of(X)))
            )
        };
        self.is_about_unknown_names || has(declares) || !has(uses)
    }

    fn add_for_key(&mut self, key: &str) {
        use Place::{Body, Class, Top};
        let (assign, copy) =
            (Statement::Assign(X, Value::Number(0)), declare(X, Some(Value::Of(X))));
        let called = Wrapper::Called { parameter: None, times: 1 };
        match key {
            "equal-names" => self.simple(
                Body,
                [declare("row2", NUMBER), Statement::Print("Row2"), Statement::Print("row 2")],
            ),
            "closing-condition-sees-body" => [false, true]
                .into_iter()
                .for_each(|prints| self.nest(Nest::Repeat { test: X, prints })),
            "lone-alternative-reaches-on" => self.around(Body, Wrapper::OnlyAlternative),
            "unknown-read" | "unknown-write" | "unset-global" | "writes-reach-outer"
            | "nested-functions" => {
                self.is_about_unknown_names = true;
                self.simple(Body, [assign]);
                self.simple(Top, [declare(X, NUMBER)]);
                self.around(Body, called);
            }
            "loop-variable-keeps-last-item" => self.nest(Nest::For(X)),
            "class-code-sees-members" => self.add_for_role(Role::Member),
            "unassigned" => self.simple(Body, [declare(X, None)]),
            "nested-functions-have-own-frame" => {
                self.around(Body, Wrapper::Called { parameter: Some(X), times: 2 });
                self.nest(Nest::Later);
            }
            "fields-see-locals" => {
                self.simple(Body, [Statement::Declare(Kind::Field, Y, Some(Value::Of(X)))]);
                self.nest(Nest::Object);
            }
            "clauses-see-locals" => self.nest(Nest::Clause),
            "locals-survive-subroutines" => self.simple(Body, [Statement::Gosub]),
            "calls-skip-variables" => self.add_for_role(Role::Function),
            "type-names-skip-variables" => self.add_for_role(Role::Type),
            "own-initializer-prefers-member" => {
                self.add_for_role(Role::Member);
                self.simple(Body, [copy]);
            }
            "static-code-sees-instance"
            | "members-may-hide-inherited"
            | "inherited-members-win"
            | "members-initialize-before-base" => {
                self.add_for_role(Role::Member);
                self.simple(Class, [Statement::Declare(Kind::Static, Y, Some(Value::Of(X)))]);
                self.simple(Class, [X, Y].map(|name| declare(name, Some(Value::Shown(0)))));
            }
            "constants-initialize-first" => {
                self.simple(Top, [declare(X, Some(Value::Of(Y))), declare(Y, NUMBER)])
            }
            "storage" => {
                self.simple(Body, [declare(X, None), assign]);
                self.nest(Nest::For(Y));
                self.nest(Nest::For(X));
                self.nest(Nest::Later);
            }
            "unique-in" => {
                self.nest(Nest::Block);
                self.around(Body, Wrapper::FirstAlternative);
                self.around(Body, called);
            }
            "visible" | "initialized" | "same-scope" => {
                self.simple(Body, [copy]);
                self.nest(Nest::Block);
                self.simple(Top, [declare(X, NUMBER)]);
            }
            _ => self.nest(Nest::Block),
        }
    }

    fn add_for_role(&mut self, role: Role) {
        use Place::{Body, Class, Top};
        let empty_function =
            Statement::Nest(Nest::Function { name: X, parameter: None }, Vec::new());
        match role {
            Role::Parameter => self.around(Body, Wrapper::Called { parameter: Some(X), times: 1 }),
            Role::BlockLocal => self.nest(Nest::Block),
            Role::LoopVariable => self.nest(Nest::For(X)),
            Role::AnonymousLocal => {
                self.simple(Body, [Statement::Declare(Kind::Anonymous, X, NUMBER)])
            }
            Role::LocalFunction => self.simple(Body, [empty_function, Statement::Call(X, None)]),
            Role::Static => self.simple(Body, [Statement::Declare(Kind::Static, X, NUMBER)]),
            Role::Global => self.simple(Top, [declare(X, NUMBER), declare(X, Some(Value::Of(X)))]),
            Role::Function => {
                self.simple(Top, [empty_function]);
                self.simple(Body, [Statement::Call(X, None)]);
            }
            Role::Member => {
                self.around(Top, Wrapper::Plain(Nest::Class { name: "", parent: None }));
                self.simple(Class, [declare(X, NUMBER)]);
                self.around(
                    Class,
                    Wrapper::Plain(Nest::Function { name: METHOD, parameter: None }),
                );
            }
            Role::Restricted => self.simple(Top, [Statement::Declare(Kind::Private, X, NUMBER)]),
            Role::Type => self.declared_and_mentioned(Top, Kind::Type),
            Role::Macro => self.declared_and_mentioned(Top, Kind::Macro),
            Role::Label => self.declared_and_mentioned(Body, Kind::Label),
            _ => {}
        }
        if matches!(role, Role::Global | Role::Function | Role::Type | Role::Restricted) {
            self.around(Top, Wrapper::Plain(Nest::Namespace));
        }
    }

    fn add_for_construct(&mut self, word: &str) {
        match word {
            "function-body" => self.add_for_role(Role::Parameter),
            "arm" => self.nest(Nest::If),
            "loop-header" => self.nest(Nest::For(X)),
            "loop-body" => self.nest(Nest::For(Y)),
            "alternative" => self.around(Place::Body, Wrapper::FirstAlternative),
            "guarded-sentence" => self.around(Place::Body, Wrapper::Question),
            _ => self.nest(Nest::Block),
        }
    }

    fn declared_and_mentioned(&mut self, place: Place, kind: Kind) {
        self.simple(place, [Statement::Declare(kind, X, None)]);
        self.simple(Place::Body, [Statement::Mention(kind, X)]);
    }

    fn simple(&mut self, place: Place, statements: impl IntoIterator<Item = Statement>) {
        statements.into_iter().for_each(|it| self.add(place, Form::Simple(it)));
    }

    fn nest(&mut self, nest: Nest) {
        self.around(Place::Body, Wrapper::Plain(nest));
    }

    fn around(&mut self, place: Place, wrapper: Wrapper) {
        self.add(place, Form::Around(wrapper));
    }

    fn add(&mut self, place: Place, form: Form) {
        let entry = (place, form);
        self.forms.extend((!self.forms.contains(&entry)).then_some(entry));
    }
}

impl Wrapper {
    /// Where the statements inside it stand.
    pub(super) fn inside(self) -> Place {
        match self {
            Self::Plain(Nest::Class { .. }) => Place::Class,
            Self::Plain(Nest::Namespace) => Place::Top,
            _ => Place::Body,
        }
    }

    pub(super) fn wrap(self, body: Vec<Statement>) -> Vec<Statement> {
        let sentence = |alternatives: Vec<Vec<Statement>>| {
            let alternative = |body| Statement::Nest(Nest::Alternative, body);
            Statement::Nest(Nest::Sentence, alternatives.into_iter().map(alternative).collect())
        };
        let filler = || vec![declare("z", NUMBER)];
        match self {
            Self::Plain(nest) => vec![Statement::Nest(nest, body)],
            Self::Called { parameter, times } => {
                let calls =
                    std::iter::repeat_n(Statement::Call(FUNCTION, parameter.and(NUMBER)), times);
                std::iter::once(Statement::Nest(Nest::Function { name: FUNCTION, parameter }, body))
                    .chain(calls)
                    .collect()
            }
            Self::OnlyAlternative => vec![sentence(vec![body])],
            Self::FirstAlternative => vec![sentence(vec![body, filler()])],
            Self::Question => vec![Statement::Nest(
                Nest::Question,
                vec![sentence(vec![body]), sentence(vec![filler()])],
            )],
        }
    }
}

fn declare(name: Name, value: Option<Value>) -> Statement {
    Statement::Declare(Kind::Variable, name, value)
}
