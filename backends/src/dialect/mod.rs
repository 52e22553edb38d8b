//! Prints a sketch in a real language's own syntax, where that language can express it.

mod syntax;

use purview_frontend::sketch::{Kind, Listing, MAIN, Name, Nest, Statement, Value};

use self::syntax::{DIALECTS, Piece, Syntax};

/// The line of a template that stands for the statements inside it.
const BODY: &str = "...";

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Top,
    Class,
    /// Directly in a function of the top level.
    Function,
    Deeper,
}

struct Printer {
    pieces: Syntax,
    listing: Listing,
    line: u32,
    depth: usize,
    has_gosub: bool,
    has_assignment: bool,
}

/// What fills the gaps of a template.
#[derive(Clone, Copy, Default)]
struct Gaps {
    name: Name,
    other: Name,
    value: Option<Value>,
}

/// `dialect` is the name of a built-in policy. `None` if that language cannot express the sketch.
pub fn print(dialect: &str, top_level: &[Statement]) -> Option<Listing> {
    let has = |test: &dyn Fn(&Statement) -> bool| top_level.iter().any(|it| it.any(&test));
    let mut printer = Printer {
        pieces: DIALECTS.iter().find(|(name, _)| *name == dialect)?.1,
        listing: Listing::default(),
        line: 0,
        depth: 0,
        has_gosub: has(&|it| *it == Statement::Gosub),
        has_assignment: has(&|it| matches!(it, Statement::Assign(..))),
    };
    printer.plain(Piece::Start);
    if has(&|it| matches!(it, Statement::Declare(_, _, Some(Value::Shown(_))))) {
        printer.plain(Piece::StartShown)?;
    }
    if has(&|it| matches!(it, Statement::Nest(Nest::For(_), _))) {
        printer.plain(Piece::StartFor);
    }
    let has_later = has(&|it| matches!(it, Statement::Nest(Nest::Later, _)));
    if has_later {
        printer.plain(Piece::StartLater)?;
    }
    printer.statements(top_level, Level::Top)?;
    printer.plain(if printer.has_gosub { Piece::EndWithGosub } else { Piece::End });
    if has_later {
        printer.plain(Piece::EndLater)?;
    }
    Some(printer.listing)
}

impl Printer {
    fn statements(&mut self, statements: &[Statement], level: Level) -> Option<()> {
        statements.iter().try_for_each(|it| self.statement(it, level))
    }

    fn statement(&mut self, statement: &Statement, level: Level) -> Option<()> {
        self.listing.lines.push(self.line + 1);
        let gaps = |name, value| Gaps { name, value, other: "" };
        let (piece, gaps) = match *statement {
            Statement::Declare(kind, name, value) => {
                (self.declaration(kind, value, level)?, gaps(name, value))
            }
            Statement::Assign(name, value) => (Piece::Assign, gaps(name, Some(value))),
            Statement::Print(name) => (Piece::Print, gaps(name, None)),
            // A name that is no function's is a variable's, which a typed language cannot call.
            Statement::Call(name, value) if name.starts_with('f') => {
                (Piece::Call, gaps(name, value))
            }
            Statement::Mention(Kind::Label, name) => (Piece::Goto, gaps(name, None)),
            Statement::Gosub => (Piece::Gosub, Gaps::default()),
            Statement::New(name, None) => (Piece::New, gaps(name, None)),
            Statement::New(name, Some(other)) => {
                (Piece::NewAndCall, Gaps { name, other, value: None })
            }
            Statement::Nest(nest, ref body) => return self.nest(nest, body, level),
            Statement::Call(..) | Statement::Mention(..) => return None,
        };
        self.template(piece, gaps, |_| Some(()))
    }

    fn declaration(&self, kind: Kind, value: Option<Value>, level: Level) -> Option<Piece> {
        let is_constant = matches!(value, Some(Value::Number(_)));
        let is_assignable = self.has_assignment && self.has(Piece::Assignable);
        Some(match (kind, level, value) {
            (Kind::Variable, Level::Top, Some(_))
                if is_constant && self.has(Piece::ConstantGlobal) && !is_assignable =>
            {
                Piece::ConstantGlobal
            }
            (Kind::Variable, Level::Top, Some(_)) => Piece::Global,
            (Kind::Variable, Level::Class, Some(_)) => Piece::Member,
            (Kind::Variable, Level::Top | Level::Class, None) => return None,
            (Kind::Variable, _, Some(_)) if is_assignable => Piece::Assignable,
            (Kind::Variable, _, Some(_)) => Piece::Local,
            (Kind::Variable, _, None) => Piece::BareLocal,
            (Kind::Static, Level::Class, Some(_)) => Piece::StaticMember,
            (Kind::Static, Level::Function | Level::Deeper, _) if is_constant => Piece::Static,
            (Kind::Field, Level::Function, Some(_)) => Piece::Field,
            (Kind::Label, Level::Function | Level::Deeper, None) => Piece::Label,
            _ => return None,
        })
    }

    fn nest(&mut self, nest: Nest, body: &[Statement], level: Level) -> Option<()> {
        let named = |name, other: Option<Name>| Gaps {
            name,
            other: other.unwrap_or_default(),
            value: None,
        };
        let inner = match (nest, level) {
            (Nest::Function { .. }, Level::Top | Level::Class) => Level::Function,
            (Nest::Class { .. }, _) => Level::Class,
            _ => Level::Deeper,
        };
        let (piece, gaps) = match nest {
            Nest::Block => (Piece::Block, Gaps::default()),
            Nest::If => (Piece::If, Gaps::default()),
            Nest::Later => (Piece::Later, Gaps::default()),
            Nest::For(name) => (self.for_piece(name, body), named(name, None)),
            Nest::Repeat { test, prints } => {
                (if prints { Piece::RepeatPrinting } else { Piece::Repeat }, named(test, None))
            }
            Nest::Function { name: MAIN, .. } => return self.main(body),
            Nest::Function { name, parameter } if name.starts_with('f') => {
                (self.function_piece(level, parameter), named(name, parameter))
            }
            Nest::Class { name, parent } => {
                (if parent.is_some() { Piece::Heir } else { Piece::Class }, named(name, parent))
            }
            Nest::Sentence => return self.sentence(body, ""),
            Nest::Question => {
                let [Statement::Nest(_, question), Statement::Nest(_, sentence)] = body else {
                    return None;
                };
                return [(question, "?"), (sentence, "")].into_iter().try_for_each(
                    |(alternatives, mark)| {
                        self.listing.lines.push(self.line + 1);
                        self.sentence(alternatives, mark)
                    },
                );
            }
            _ => return None,
        };
        self.template(piece, gaps, |printer| printer.statements(body, inner))?;
        self.listing.lines.extend(matches!(nest, Nest::Repeat { .. }).then_some(self.line));
        Some(())
    }

    fn main(&mut self, body: &[Statement]) -> Option<()> {
        let piece = if self.has_gosub { Piece::MainWithGosub } else { Piece::Main };
        let body = match body {
            [Statement::Nest(Nest::Object, body)] if self.is_of_objects() => {
                self.listing.lines.push(self.line + 1);
                body
            }
            _ => body,
        };
        self.template(piece, Gaps::default(), |printer| printer.statements(body, Level::Function))
    }

    /// A counting loop would take an assignment to its variable for a change of the count.
    fn for_piece(&self, name: Name, body: &[Statement]) -> Piece {
        let assigns =
            |it: &Statement| matches!(it, Statement::Assign(target, _) if *target == name);
        if self.has(Piece::Count) && !body.iter().any(|it| it.any(&assigns)) {
            Piece::Count
        } else {
            Piece::For
        }
    }

    fn function_piece(&self, level: Level, parameter: Option<Name>) -> Piece {
        match (level, parameter) {
            (Level::Top | Level::Class, None) => Piece::Function,
            (Level::Top | Level::Class, Some(_)) => Piece::FunctionWithParameter,
            (Level::Function, None) if self.has(Piece::Subfunction) => Piece::Subfunction,
            (Level::Function, Some(_)) if self.has(Piece::Subfunction) => {
                Piece::SubfunctionWithParameter
            }
            (_, None) => Piece::LocalFunction,
            (_, Some(_)) => Piece::LocalFunctionWithParameter,
        }
    }

    /// Statements are joined by commas, and alternatives by semicolons.
    fn sentence(&mut self, alternatives: &[Statement], mark: &str) -> Option<()> {
        self.is_of_objects().then_some(())?;
        for (index, alternative) in alternatives.iter().enumerate() {
            let Statement::Nest(Nest::Alternative, statements) = alternative else { return None };
            self.listing.lines.push(self.line + 1);
            for (place, statement) in statements.iter().enumerate() {
                (!matches!(statement, Statement::Nest(Nest::Sentence | Nest::Question, _)))
                    .then_some(())?;
                self.statement(statement, Level::Deeper)?;
                let end = match (place + 1 == statements.len(), index + 1 == alternatives.len()) {
                    (false, _) => ",",
                    (true, false) => ";",
                    (true, true) => mark,
                };
                self.listing.text.insert_str(self.listing.text.len() - 1, end);
            }
        }
        Some(())
    }

    /// Such a language has an object for a main function, sentences, and names of several words.
    fn is_of_objects(&self) -> bool {
        self.has(Piece::Field)
    }

    fn has(&self, piece: Piece) -> bool {
        self.pieces.iter().any(|(it, _)| *it == piece)
    }

    fn plain(&mut self, piece: Piece) -> Option<()> {
        self.template(piece, Gaps::default(), |_| Some(()))
    }

    fn template(
        &mut self,
        piece: Piece,
        gaps: Gaps,
        mut body: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let template = self.pieces.iter().find(|(it, _)| *it == piece)?.1;
        let value = match gaps.value {
            None => String::new(),
            Some(Value::Number(number)) => number.to_string(),
            Some(Value::Shown(number)) => format!("show({number})"),
            Some(Value::Of(name)) => name.into(),
        };
        if !self.is_of_objects() && [gaps.name, &value].iter().any(|it| it.contains(' ')) {
            return None;
        }
        for line in template.lines() {
            if line.trim_start() == BODY {
                let (indent, before) = (usize::from(line != BODY), self.line);
                self.depth += indent;
                body(self)?;
                if self.line == before {
                    self.plain(Piece::EmptyBody);
                }
                self.depth -= indent;
                continue;
            }
            let line = line
                .replace("<name>", gaps.name)
                .replace("<other>", gaps.other)
                .replace("<value>", &value);
            self.listing.text += &format!("{}{line}\n", "    ".repeat(self.depth));
            self.line += 1;
        }
        Some(())
    }
}
