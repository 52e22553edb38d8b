//! Verifies a lowered script: every name is declared once, and above its uses.
//!
//! The user's errors have been reported by now, so a violation is either a bug in the compiler, or
//! a function of the game that the given API lacks.

use std::sync::Arc;

use ecow::EcoString;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Expr, Function, Game, LocalId, LocalKind, Origin, Script, Statement, StatementKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub(crate) name: EcoString,
    pub(crate) problem: Problem,
    /// The function or global whose code contains the violation.
    pub(super) within: EcoString,
    pub(super) span: Span,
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

/// Checks the functions of a script one at a time, so that each can be checked just before it is
/// printed, while it is in the cache.
pub struct Verifier {
    /// The position and kind of each declaration of the script.
    declared: FxHashMap<EcoString, (u32, Kind)>,
    game: Arc<Game>,
    first_function: u32,
    start: Span,
}

/// With `skips_reused`, the functions that an earlier analysis has verified are left out.
pub(crate) fn verify(script: &Script, skips_reused: bool) -> Vec<Violation> {
    let (verifier, mut violations) = Verifier::new(script);
    let functions = script.functions.par_iter().enumerate();
    let functions = functions.filter(|(_, it)| !(skips_reused && it.is_reused));
    violations.par_extend(functions.flat_map_iter(|(index, it)| verifier.function(index, it)));
    violations
}

impl Violation {
    /// The game's functions start with a capital letter, and generated names never do.
    pub(crate) fn may_be_of_game(&self) -> bool {
        self.problem == Problem::Undeclared && self.name.starts_with(char::is_uppercase)
    }
}

impl Verifier {
    /// Also returns the violations outside the bodies of functions.
    pub fn new(script: &Script) -> (Self, Vec<Violation>) {
        let types = script.types.iter().map(|(name, _)| (name, Kind::Type));
        let globals = (script.globals.iter())
            .map(|it| (&it.name, if it.is_array { Kind::Array } else { Kind::Scalar }));
        let functions = script.natives.iter().chain(&script.functions);
        let names = types.chain(globals).chain(functions.map(|it| (&it.name, Kind::Function)));

        let (mut declared, mut violations) = (FxHashMap::default(), Vec::new());
        declared.reserve(script.globals.len() + script.functions.len());
        let Script { game, start, .. } = script;
        for (position, (name, kind)) in (0..).zip(names) {
            if declared.insert(name.clone(), (position, kind)).is_some()
                || game.get(name).is_some_and(|it| it.is_declared)
            {
                let (name, within) = (name.clone(), name.clone());
                violations.push(Violation {
                    name,
                    problem: Problem::Redeclared,
                    within,
                    span: *start,
                });
            }
        }
        let first_function =
            (script.types.len() + script.globals.len() + script.natives.len()) as u32;
        let verifier = Self { declared, game: game.clone(), first_function, start: *start };
        let outside = Function::default();
        for (position, global) in (script.types.len() as u32..).zip(&script.globals) {
            let Some(value) = &global.value else { continue };
            let mut walker = Walker::new(&verifier, &outside, position);
            walker.expr(value, Kind::Scalar);
            violations.extend(walker.finish(&global.name, *start));
        }
        (verifier, violations)
    }

    /// Checks the function at `index` of the script.
    pub fn function(&self, index: usize, function: &Function) -> Vec<Violation> {
        let mut walker = Walker::new(self, function, self.first_function + index as u32 + 1);
        let named = (function.locals.values().iter())
            .filter(|it| matches!(it.kind, LocalKind::Parameter | LocalKind::Function));
        let mut names: Vec<&str> = named.map(|it| &*it.name).filter(|it| !it.is_empty()).collect();
        names.sort_unstable_by_key(|it| (it.len(), *it));
        let repeated = names.array_windows().filter(|[first, second]| first == second);
        walker.problems.extend(repeated.map(|[name, _]| ((*name).into(), Problem::Redeclared)));
        // Any other name is reported as undeclared where it is used.
        names.retain(|it| {
            function.is_unchecked || self.declared.contains_key(*it) || self.game.contains_key(*it)
        });
        walker.hiding = names;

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
        let Origin { name, purpose } = function.origin;
        walker.finish(&function.name, if purpose.is_none() { name } else { self.start })
    }
}

struct Walker<'f> {
    verifier: &'f Verifier,
    function: &'f Function,
    /// Only the declarations before this position may be used.
    visible: u32,
    in_scope: Vec<bool>,
    /// The locals that may hide another name, sorted by length and then by text.
    hiding: Vec<&'f str>,
    problems: Vec<(EcoString, Problem)>,
}

impl<'f> Walker<'f> {
    fn new(verifier: &'f Verifier, function: &'f Function, visible: u32) -> Self {
        let in_scope = vec![false; function.locals.len()];
        Self { verifier, function, visible, in_scope, hiding: Vec::new(), problems: Vec::new() }
    }

    fn finish(self, within: &EcoString, span: Span) -> Vec<Violation> {
        let violation = |(name, problem)| Violation { name, problem, within: within.clone(), span };
        self.problems.into_iter().map(violation).collect()
    }

    fn declare(&mut self, local: LocalId) {
        if std::mem::replace(&mut self.in_scope[local.index()], true) {
            self.report(local, Problem::Redeclared);
        }
    }

    #[cold]
    fn report(&mut self, local: LocalId, problem: Problem) {
        let name = self.function.locals.values().get(local.index()).map(|it| it.name.clone());
        let name = name.filter(|it| !it.is_empty()).unwrap_or_else(|| "a block's local".into());
        self.problems.push((name, problem));
    }

    fn block(&mut self, statements: &[Statement]) {
        let mut declared: SmallVec<[LocalId; 8]> = SmallVec::new();
        for statement in statements {
            match &statement.kind {
                StatementKind::Declare(local, value) => {
                    if self.function.locals[*local].kind != LocalKind::Function {
                        self.declare(*local);
                        declared.push(*local);
                    }
                    value.iter().for_each(|it| self.expr(it, Kind::Scalar));
                }
                StatementKind::If(arms) => {
                    for arm in arms {
                        arm.condition.iter().for_each(|it| self.expr(it, Kind::Scalar));
                        self.block(&arm.body);
                    }
                }
                StatementKind::Loop(body) | StatementKind::Block(body) => self.block(body),
                _ => statement.exprs().for_each(|it| self.expr(it, Kind::Scalar)),
            }
        }
        declared.into_iter().for_each(|it| self.in_scope[it.index()] = false);
    }

    /// `kind` is what the expression must be if it is a variable.
    fn expr(&mut self, expr: &Expr, kind: Kind) {
        match expr {
            Expr::Literal(_) | Expr::Null => {}
            Expr::Local(local) if self.in_scope.get(local.index()) != Some(&true) => {
                self.report(*local, Problem::Undeclared)
            }
            Expr::Local(local) => {
                let is_array = self.function.locals[*local].is_array;
                if is_array != (kind == Kind::Array) && !self.function.is_unchecked {
                    self.report(*local, Problem::WrongKind);
                }
            }
            Expr::Global(name) => self.name(name, kind),
            Expr::Code(name) => self.name(name, Kind::Function),
            Expr::Index(pair) => {
                self.expr(&pair[0], Kind::Array);
                self.expr(&pair[1], Kind::Scalar);
            }
            Expr::Call(name, arguments) => {
                self.name(name, Kind::Function);
                arguments.iter().for_each(|it| self.expr(it, Kind::Scalar));
            }
            Expr::Unary(_, inner) | Expr::Group(inner) => self.expr(inner, Kind::Scalar),
            Expr::Binary(_, operands) => operands.iter().for_each(|it| self.expr(it, Kind::Scalar)),
            Expr::Verbatim(_) | Expr::Rebound(_) => {
                self.problems.push(("an expression".into(), Problem::Undeclared))
            }
        }
    }

    fn name(&mut self, name: &str, kind: Kind) {
        let is_hidden =
            self.hiding.binary_search_by_key(&(name.len(), name), |it| (it.len(), it)).is_ok();
        let problem = match self.verifier.declared.get(name) {
            _ if is_hidden => Problem::Hidden,
            // An unchecked function may use globals and functions in any way.
            _ if self.function.is_unchecked => return,
            None if self.verifier.game.contains_key(name) => return,
            None => Problem::Undeclared,
            Some((position, _)) if *position >= self.visible => Problem::DeclaredLater,
            Some((_, declared)) if *declared != kind => Problem::WrongKind,
            Some(_) => return,
        };
        self.problems.push((name.into(), problem));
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
        let game = Arc::new([native].into_iter().collect());
        let violations = verify(&Script { globals, functions, game, ..Script::default() }, false);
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
            ("twice", Problem::Redeclared),
            ("inner", Problem::Undeclared),
            ("g", Problem::Hidden),
        ];
        let found = problems(vec![scalar("g", None)], vec![broken]);
        assert_eq!(found, expected.map(|(name, it)| (name.to_owned(), it)));
    }
}
