//! The statements from which programs are built, chosen to suit an axis.

use purview_core::policy::{Difference, Role, Value as AxisValue};
use purview_frontend::sketch::{Kind, Name, Nest, Statement, Value};

pub(super) const X: Name = "x";
const Y: Name = "y";
/// A placeholder. Each function gets a distinct name once the program is complete.
pub(super) const FUNCTION: Name = "f";
pub(super) const METHOD: Name = "fun";
const NUMBER: Option<Value> = Some(Value::Number(0));

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Top,
    Class,
    Body,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    Simple(Statement),
    Compound(Wrapper),
}

/// A statement that contains others.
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
    forms: Vec<(Context, Form)>,
    is_about_unknown_names: bool,
}

impl Alphabet {
    pub(super) fn for_axis(difference: &Difference) -> Self {
        let mut alphabet = Self::default();
        // Labels and macros never interact with variables.
        if difference.roles.is_empty()
            || difference.roles.iter().any(|it| !matches!(it, Role::Label | Role::Macro))
        {
            alphabet.add_simple(Context::Body, [declare(X, NUMBER), Statement::Print(X)]);
        }
        alphabet.add_for_key(&difference.key);
        // If the axis applies to ordinary locals, they are enough to show it.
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

    pub(super) fn forms(&self, context: Context) -> impl Iterator<Item = &Form> {
        self.forms.iter().filter(move |(it, _)| *it == context).map(|(_, form)| form)
    }

    /// Rejects programs with an undeclared name, which would distract from the axis.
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
        use Context::{Body, Class, Top};
        let (assign, copy) =
            (Statement::Assign(X, Value::Number(0)), declare(X, Some(Value::Of(X))));
        let called = Wrapper::Called { parameter: None, times: 1 };
        match key {
            "equal-names" => self.add_simple(
                Body,
                [declare("row2", NUMBER), Statement::Print("Row2"), Statement::Print("row 2")],
            ),
            "closing-condition-sees-body" => [false, true]
                .into_iter()
                .for_each(|prints| self.nest(Nest::Repeat { test: X, prints })),
            "lone-alternative-reaches-on" => self.add_compound(Body, Wrapper::OnlyAlternative),
            "unknown-read" | "unknown-write" | "unset-global" | "writes-reach-outer"
            | "nested-functions" => {
                self.is_about_unknown_names = true;
                self.add_simple(Body, [assign]);
                self.add_simple(Top, [declare(X, NUMBER)]);
                self.add_compound(Body, called);
            }
            "loop-variable-keeps-last-item" => self.nest(Nest::For(X)),
            "class-code-sees-members" => self.add_for_role(Role::Member),
            "unassigned" => self.add_simple(Body, [declare(X, None)]),
            "nested-functions-have-own-frame" => {
                self.add_compound(Body, Wrapper::Called { parameter: Some(X), times: 2 });
                self.nest(Nest::Deferred);
            }
            "fields-see-locals" => {
                self.add_simple(Body, [Statement::Declare(Kind::Field, Y, Some(Value::Of(X)))]);
                self.nest(Nest::Object);
            }
            "clauses-see-locals" => self.nest(Nest::Clause),
            "locals-survive-subroutines" => self.add_simple(Body, [Statement::Gosub]),
            "calls-skip-variables" => self.add_for_role(Role::Function),
            "type-names-skip-variables" => self.add_for_role(Role::Type),
            "own-initializer-prefers-member" => {
                self.add_for_role(Role::Member);
                self.add_simple(Body, [copy]);
            }
            "static-code-sees-instance"
            | "members-may-hide-inherited"
            | "inherited-members-win"
            | "members-initialize-before-base" => {
                self.add_for_role(Role::Member);
                self.add_simple(Class, [Statement::Declare(Kind::Static, Y, Some(Value::Of(X)))]);
                self.add_simple(Class, [X, Y].map(|name| declare(name, Some(Value::Printed(0)))));
            }
            "constants-initialize-first" => {
                self.add_simple(Top, [declare(X, Some(Value::Of(Y))), declare(Y, NUMBER)])
            }
            "storage" => {
                self.add_simple(Body, [declare(X, None), assign]);
                self.nest(Nest::For(Y));
                self.nest(Nest::For(X));
                self.nest(Nest::Deferred);
            }
            "unique-in" => {
                self.nest(Nest::Block);
                self.add_compound(Body, Wrapper::FirstAlternative);
                self.add_compound(Body, called);
            }
            "visible" | "initialized" | "same-scope" => {
                self.add_simple(Body, [copy]);
                self.nest(Nest::Block);
                self.add_simple(Top, [declare(X, NUMBER)]);
            }
            _ => self.nest(Nest::Block),
        }
    }

    fn add_for_role(&mut self, role: Role) {
        use Context::{Body, Class, Top};
        let empty_function =
            Statement::Nest(Nest::Function { name: X, parameter: None }, Vec::new());
        match role {
            Role::Parameter => {
                self.add_compound(Body, Wrapper::Called { parameter: Some(X), times: 1 })
            }
            Role::BlockLocal => self.nest(Nest::Block),
            Role::LoopVariable => self.nest(Nest::For(X)),
            Role::AnonymousLocal => {
                self.add_simple(Body, [Statement::Declare(Kind::Anonymous, X, NUMBER)])
            }
            Role::LocalFunction => {
                self.add_simple(Body, [empty_function, Statement::Call(X, None)])
            }
            Role::Static => self.add_simple(Body, [Statement::Declare(Kind::Static, X, NUMBER)]),
            Role::Global => {
                self.add_simple(Top, [declare(X, NUMBER), declare(X, Some(Value::Of(X)))])
            }
            Role::Function => {
                self.add_simple(Top, [empty_function]);
                self.add_simple(Body, [Statement::Call(X, None)]);
            }
            Role::Member => {
                self.add_compound(Top, Wrapper::Plain(Nest::Class { name: "", parent: None }));
                self.add_simple(Class, [declare(X, NUMBER)]);
                self.add_compound(
                    Class,
                    Wrapper::Plain(Nest::Function { name: METHOD, parameter: None }),
                );
            }
            Role::Restricted => {
                self.add_simple(Top, [Statement::Declare(Kind::Private, X, NUMBER)])
            }
            Role::Type => self.declared_and_mentioned(Top, Kind::Type),
            Role::Macro => self.declared_and_mentioned(Top, Kind::Macro),
            Role::Label => self.declared_and_mentioned(Body, Kind::Label),
            _ => {}
        }
        if matches!(role, Role::Global | Role::Function | Role::Type | Role::Restricted) {
            self.add_compound(Top, Wrapper::Plain(Nest::Namespace));
        }
    }

    fn add_for_construct(&mut self, word: &str) {
        match word {
            "function-body" => self.add_for_role(Role::Parameter),
            "arm" => self.nest(Nest::If),
            "loop-header" => self.nest(Nest::For(X)),
            "loop-body" => self.nest(Nest::For(Y)),
            "alternative" => self.add_compound(Context::Body, Wrapper::FirstAlternative),
            "guarded-sentence" => self.add_compound(Context::Body, Wrapper::Question),
            _ => self.nest(Nest::Block),
        }
    }

    fn declared_and_mentioned(&mut self, context: Context, kind: Kind) {
        self.add_simple(context, [Statement::Declare(kind, X, None)]);
        self.add_simple(Context::Body, [Statement::Mention(kind, X)]);
    }

    fn add_simple(&mut self, context: Context, statements: impl IntoIterator<Item = Statement>) {
        statements.into_iter().for_each(|it| self.add(context, Form::Simple(it)));
    }

    fn nest(&mut self, nest: Nest) {
        self.add_compound(Context::Body, Wrapper::Plain(nest));
    }

    fn add_compound(&mut self, context: Context, wrapper: Wrapper) {
        self.add(context, Form::Compound(wrapper));
    }

    fn add(&mut self, context: Context, form: Form) {
        let entry = (context, form);
        self.forms.extend((!self.forms.contains(&entry)).then_some(entry));
    }
}

impl Wrapper {
    /// The context of the statements inside the wrapper.
    pub(super) fn inside(self) -> Context {
        match self {
            Self::Plain(Nest::Class { .. }) => Context::Class,
            Self::Plain(Nest::Namespace) => Context::Top,
            _ => Context::Body,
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
