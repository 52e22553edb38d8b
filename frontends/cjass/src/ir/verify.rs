//! Verifies a lowered script: every name is declared once, and above its uses.
//!
//! The user's errors have been reported by now, so a violation is either a bug in the compiler, or
//! a function of the game that the given API lacks.

use ecow::EcoString;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Location;
use purview_core::support::ids::Id;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Expr, Function, LocalId, LocalKind, Script, Statement, StatementKind};
use crate::shared::rule::Cjass;

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub(crate) name: EcoString,
    pub(crate) problem: Problem,
    /// The function or global whose code contains the violation.
    pub(crate) within: EcoString,
}

impl Violation {
    pub fn report_as_bug(&self, location: Location, diagnostics: &mut Diagnostics) {
        let Self { name, problem, within } = self;
        let message =
            format!("internal error: in `{within}` of the compiled script, `{name}` {problem}");
        diagnostics
            .error(Cjass::Internal, location, message)
            .help("this is a bug in purview, not in the program; please report it");
    }
}

#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
pub(crate) enum Problem {
    #[strum(serialize = "is declared twice")]
    Redeclared,
    #[strum(serialize = "is not declared")]
    Undeclared,
    #[strum(serialize = "is used above its declaration")]
    DeclaredLater,
    #[strum(serialize = "is not used as what it is declared to be")]
    WrongKind,
    #[strum(serialize = "is hidden by a local")]
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Type,
    Scalar,
    Array,
    Function,
}

/// What the verifier needs to know about one function.
#[derive(Default)]
struct Summary {
    /// The globals and functions that it names.
    references: Vec<(EcoString, Kind)>,
    /// The problems with the function's locals.
    problems: Vec<(EcoString, Problem)>,
}

pub fn verify(script: &Script) -> Vec<Violation> {
    let is_declared_by_game = |name| script.game.get(name).is_some_and(|it| it.is_declared);
    let types = script.types.iter().map(|(name, _)| (name, Kind::Type));
    let globals = (script.globals.iter())
        .map(|it| (&it.name, if it.is_array { Kind::Array } else { Kind::Scalar }));
    let functions = script.natives.iter().chain(&script.functions);
    let names = types.chain(globals).chain(functions.map(|it| (&it.name, Kind::Function)));

    let (mut declared, mut violations) = (FxHashMap::default(), Vec::new());
    declared.reserve(script.globals.len() + script.functions.len());
    for (position, (name, kind)) in names.enumerate() {
        if declared.insert(name.as_str(), (position, kind)).is_some() || is_declared_by_game(name) {
            let (name, within) = (name.clone(), name.clone());
            violations.push(Violation { name, problem: Problem::Redeclared, within });
        }
    }
    // Only the declarations before position `visible` may be used.
    let check = |summary: &Summary, within: &EcoString, visible: usize| -> Vec<Violation> {
        let misuse = |(name, kind): &(EcoString, Kind)| {
            let problem = match declared.get(name.as_str()) {
                None if script.game.contains_key(name) => return None,
                None => Problem::Undeclared,
                Some((position, _)) if *position >= visible => Problem::DeclaredLater,
                Some((_, declared)) if declared != kind => Problem::WrongKind,
                Some(_) => return None,
            };
            Some((name.clone(), problem))
        };
        let problems =
            summary.problems.iter().cloned().chain(summary.references.iter().filter_map(misuse));
        problems
            .map(|(name, problem)| Violation { name, problem, within: within.clone() })
            .collect()
    };
    for (position, global) in (script.types.len()..).zip(&script.globals) {
        let Some(value) = &global.value else { continue };
        let outside = Function::default();
        let mut walker = Walker::new(&outside);
        walker.expr(value, Kind::Scalar);
        violations.extend(check(&walker.summary, &global.name, position));
    }
    let first = script.types.len() + script.globals.len() + script.natives.len();
    let check_function = |(index, function): (usize, &Function)| {
        check(&Summary::of(function), &function.name, first + index + 1)
    };
    violations.par_extend(script.functions.par_iter().enumerate().flat_map_iter(check_function));
    violations
}

impl Summary {
    fn of(function: &Function) -> Self {
        let mut walker = Walker::new(function);
        // Function-level locals are visible in the whole function, wherever they are declared.
        for statement in &function.body {
            if let StatementKind::Declare(local, _) = statement.kind
                && function.locals[local].kind == LocalKind::Function
            {
                walker.declare(local);
            }
        }
        function.parameters().for_each(|(local, _)| walker.declare(local));
        walker.block(&function.body);

        let mut summary = walker.summary;
        let named = (function.locals.values().iter())
            .filter(|it| matches!(it.kind, LocalKind::Parameter | LocalKind::Function));
        let mut names: Vec<&EcoString> = named.map(|it| &it.name).collect();
        names.sort_unstable();
        let repeated = names.array_windows().filter(|[first, second]| first == second);
        summary.problems.extend(repeated.map(|[name, _]| ((*name).clone(), Problem::Redeclared)));
        let hidden =
            summary.references.iter().filter(|(name, _)| names.binary_search(&name).is_ok());
        summary.problems.extend(hidden.map(|(name, _)| (name.clone(), Problem::Hidden)));
        // An unchecked function may use globals and functions in any way.
        if function.is_unchecked {
            summary.references.clear();
        }
        summary
    }
}

struct Walker<'f> {
    function: &'f Function,
    in_scope: Vec<bool>,
    summary: Summary,
}

impl<'f> Walker<'f> {
    fn new(function: &'f Function) -> Self {
        let in_scope = vec![false; function.locals.len()];
        Self { function, in_scope, summary: Summary::default() }
    }

    fn declare(&mut self, local: LocalId) {
        if std::mem::replace(&mut self.in_scope[local.index()], true) {
            self.report(local, Problem::Redeclared);
        }
    }

    fn report(&mut self, local: LocalId, problem: Problem) {
        let name = self.function.locals.values().get(local.index()).map(|it| it.name.clone());
        let name = name.filter(|it| !it.is_empty()).unwrap_or_else(|| "a block's local".into());
        self.summary.problems.push((name, problem));
    }

    fn block(&mut self, statements: &[Statement]) {
        let function = self.function;
        let declared_here = |statement: &Statement| match statement.kind {
            StatementKind::Declare(it, _) if function.locals[it].kind != LocalKind::Function => {
                Some(it)
            }
            _ => None,
        };
        for statement in statements {
            declared_here(statement).into_iter().for_each(|it| self.declare(it));
            statement.exprs().for_each(|it| self.expr(it, Kind::Scalar));
            match &statement.kind {
                StatementKind::If(arms) => arms.iter().for_each(|arm| self.block(&arm.body)),
                StatementKind::Loop(body) | StatementKind::Block(body) => self.block(body),
                _ => {}
            }
        }
        statements
            .iter()
            .filter_map(declared_here)
            .for_each(|it| self.in_scope[it.index()] = false);
    }

    /// `kind` is what the expression must be if it is a variable.
    fn expr(&mut self, expr: &Expr, kind: Kind) {
        match expr {
            Expr::Local(local) if self.in_scope.get(local.index()) != Some(&true) => {
                self.report(*local, Problem::Undeclared)
            }
            Expr::Local(local) => {
                let is_array = self.function.locals[*local].is_array;
                if is_array != (kind == Kind::Array) && !self.function.is_unchecked {
                    self.report(*local, Problem::WrongKind);
                }
            }
            Expr::Global(name) => self.summary.references.push((name.clone(), kind)),
            Expr::Index(pair) => {
                self.expr(&pair[0], Kind::Array);
                return self.expr(&pair[1], Kind::Scalar);
            }
            Expr::Call(name, _) | Expr::Code(name) => {
                self.summary.references.push((name.clone(), Kind::Function))
            }
            Expr::Verbatim(_) | Expr::Rebound(_) => {
                self.summary.problems.push(("an expression".into(), Problem::Undeclared))
            }
            _ => {}
        }
        expr.children().iter().for_each(|child| self.expr(child, Kind::Scalar));
    }
}

#[cfg(test)]
mod tests {
    use super::super::{GameName, Global};
    use super::*;

    fn function(name: &str, body: impl Into<Vec<Statement>>) -> Function {
        Function { body: body.into(), ..Function::new(name.into(), None) }
    }

    fn problems(globals: Vec<Global>, functions: Vec<Function>) -> Vec<(String, Problem)> {
        let native = ("Native".into(), GameName { is_declared: true, ..GameName::default() });
        let game = [native].into_iter().collect();
        let violations = verify(&Script { globals, functions, game, ..Script::default() });
        violations.into_iter().map(|it| (it.name.into(), it.problem)).collect()
    }

    fn scalar(name: &str, value: Option<Expr>) -> Global {
        Global::scalar(name.into(), "integer", value)
    }

    #[test]
    fn a_function_may_call_itself_the_game_and_what_is_above() {
        let calls =
            ["first", "second", "Native"].map(|it| Statement::call(it, [Expr::global("g")]));
        let functions = vec![function("first", []), function("second", calls)];
        assert_eq!(problems(vec![scalar("g", None)], functions), []);
    }

    #[test]
    fn globals_functions_and_the_game_share_one_name_space() {
        let functions = vec![function("g", []), function("Native", [])];
        let expected = ["g", "Native"].map(|it| (it.to_owned(), Problem::Redeclared));
        assert_eq!(problems(vec![scalar("g", None)], functions), expected);
    }

    #[test]
    fn a_name_is_declared_above_its_use_and_used_as_what_it_is() {
        let globals = vec![scalar("a", Some(Expr::global("a"))), scalar("b", None)];
        let cell = Expr::global("b").at(Expr::global("nowhere"));
        let functions =
            vec![function("early", [Statement::call("late", [cell])]), function("late", [])];
        let expected = [
            ("a", Problem::DeclaredLater),
            ("late", Problem::DeclaredLater),
            ("b", Problem::WrongKind),
            ("nowhere", Problem::Undeclared),
        ];
        assert_eq!(problems(globals, functions), expected.map(|(name, it)| (name.to_owned(), it)));
    }

    #[test]
    fn a_local_is_declared_once_hides_nothing_in_use_and_ends_with_its_block() {
        let mut broken = function("f", []);
        for name in ["twice", "twice", "g"] {
            broken.add_local(name, "integer", LocalKind::Parameter);
        }
        let inner = broken.add_local("inner", "integer", LocalKind::Block);
        broken.body = vec![
            StatementKind::Block(vec![StatementKind::Declare(inner, None).into()]).into(),
            Statement::set(Expr::Local(inner), Expr::global("g")),
        ];
        let expected = [
            ("inner", Problem::Undeclared),
            ("twice", Problem::Redeclared),
            ("g", Problem::Hidden),
        ];
        let found = problems(vec![scalar("g", None)], vec![broken]);
        assert_eq!(found, expected.map(|(name, it)| (name.to_owned(), it)));
    }
}
