//! Prints a sketch in a real language's own syntax, where that language can express it.

mod templates;

use purview_frontend::sketch::{Kind, Listing, MAIN, Name, Nest, Statement, Value};

use self::templates::{Part, Templates};

/// The line of a template that stands for the statements inside it.
const BODY: &str = "...";

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Top,
    Class,
    /// Directly inside a top-level function.
    Function,
    Deeper,
}

struct Printer {
    templates: &'static Templates,
    listing: Listing,
    line: u32,
    depth: usize,
    has_gosub: bool,
    has_assignment: bool,
}

/// The values for the placeholders of a template.
#[derive(Clone, Copy, Default)]
struct Placeholders {
    name: Name,
    other: Name,
    value: Option<Value>,
}

/// `dialect` is the name of a built-in policy. `None` if that language cannot express the sketch.
pub fn print(dialect: &str, top_level: &[Statement]) -> Option<Listing> {
    let has = |test: &dyn Fn(&Statement) -> bool| top_level.iter().any(|it| it.any(&test));
    let mut printer = Printer {
        templates: templates::of(dialect)?,
        listing: Listing::default(),
        line: 0,
        depth: 0,
        has_gosub: has(&|it| *it == Statement::Gosub),
        has_assignment: has(&|it| matches!(it, Statement::Assign(..))),
    };
    printer.fixed_text(Part::Prologue);
    if has(&|it| matches!(it, Statement::Declare(_, _, Some(Value::Printed(_))))) {
        printer.fixed_text(Part::PrologueForShow)?;
    }
    if has(&|it| matches!(it, Statement::Nest(Nest::For(_), _))) {
        printer.fixed_text(Part::PrologueForLoop);
    }
    let has_deferred = has(&|it| matches!(it, Statement::Nest(Nest::Deferred, _)));
    if has_deferred {
        printer.fixed_text(Part::PrologueForDeferred)?;
    }
    printer.statements(top_level, Level::Top)?;
    printer.fixed_text(if printer.has_gosub { Part::EpilogueWithGosub } else { Part::Epilogue });
    if has_deferred {
        printer.fixed_text(Part::EpilogueForDeferred)?;
    }
    Some(printer.listing)
}

impl Printer {
    fn statements(&mut self, statements: &[Statement], level: Level) -> Option<()> {
        statements.iter().try_for_each(|it| self.statement(it, level))
    }

    fn statement(&mut self, statement: &Statement, level: Level) -> Option<()> {
        self.listing.lines.push(self.line + 1);
        let values = |name, value| Placeholders { name, value, other: "" };
        let (part, values) = match *statement {
            Statement::Declare(kind, name, value) => {
                (self.declaration(kind, value, level)?, values(name, value))
            }
            Statement::Assign(name, value) => (Part::Assign, values(name, Some(value))),
            Statement::Print(name) => (Part::Print, values(name, None)),
            // Function names start with `f`. A typed language cannot call a variable.
            Statement::Call(name, value) if name.starts_with('f') => {
                (Part::Call, values(name, value))
            }
            Statement::Mention(Kind::Label, name) => (Part::Goto, values(name, None)),
            Statement::Gosub => (Part::Gosub, Placeholders::default()),
            Statement::New(name, None) => (Part::New, values(name, None)),
            Statement::New(name, Some(other)) => {
                (Part::NewAndCall, Placeholders { name, other, value: None })
            }
            Statement::Nest(nest, ref body) => return self.nest(nest, body, level),
            Statement::Call(..) | Statement::Mention(..) => return None,
        };
        self.template(part, values, |_| Some(()))
    }

    fn declaration(&self, kind: Kind, value: Option<Value>, level: Level) -> Option<Part> {
        let is_constant = matches!(value, Some(Value::Number(_)));
        let is_mutable = self.has_assignment && self.has(Part::MutableLocal);
        Some(match (kind, level, value) {
            (Kind::Variable, Level::Top, Some(_))
                if is_constant && self.has(Part::ConstantGlobal) && !is_mutable =>
            {
                Part::ConstantGlobal
            }
            (Kind::Variable, Level::Top, Some(_)) => Part::Global,
            (Kind::Variable, Level::Class, Some(_)) => Part::Member,
            (Kind::Variable, Level::Top | Level::Class, None) => return None,
            (Kind::Variable, _, Some(_)) if is_mutable => Part::MutableLocal,
            (Kind::Variable, _, Some(_)) => Part::Local,
            (Kind::Variable, _, None) => Part::UninitializedLocal,
            (Kind::Static, Level::Class, Some(_)) => Part::StaticMember,
            (Kind::Static, Level::Function | Level::Deeper, _) if is_constant => Part::Static,
            (Kind::Field, Level::Function, Some(_)) => Part::Field,
            (Kind::Label, Level::Function | Level::Deeper, None) => Part::Label,
            _ => return None,
        })
    }

    fn nest(&mut self, nest: Nest, body: &[Statement], level: Level) -> Option<()> {
        let named = |name, other: Option<Name>| Placeholders {
            name,
            other: other.unwrap_or_default(),
            value: None,
        };
        let inner = match (nest, level) {
            (Nest::Function { .. }, Level::Top | Level::Class) => Level::Function,
            (Nest::Class { .. }, _) => Level::Class,
            _ => Level::Deeper,
        };
        let (part, values) = match nest {
            Nest::Block => (Part::Block, Placeholders::default()),
            Nest::If => (Part::If, Placeholders::default()),
            Nest::Deferred => (Part::Deferred, Placeholders::default()),
            Nest::For(name) => (self.loop_part(name, body), named(name, None)),
            Nest::Repeat { test, prints } => {
                (if prints { Part::RepeatPrinting } else { Part::Repeat }, named(test, None))
            }
            Nest::Function { name: MAIN, .. } => return self.main(body),
            Nest::Function { name, parameter } if name.starts_with('f') => {
                (self.function_part(level, parameter), named(name, parameter))
            }
            Nest::Class { name, parent } => {
                (if parent.is_some() { Part::Subclass } else { Part::Class }, named(name, parent))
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
        self.template(part, values, |printer| printer.statements(body, inner))?;
        self.listing.lines.extend(matches!(nest, Nest::Repeat { .. }).then_some(self.line));
        Some(())
    }

    fn main(&mut self, body: &[Statement]) -> Option<()> {
        let part = if self.has_gosub { Part::MainWithGosub } else { Part::Main };
        let body = match body {
            [Statement::Nest(Nest::Object, body)] if self.is_sentence_based() => {
                self.listing.lines.push(self.line + 1);
                body
            }
            _ => body,
        };
        self.template(part, Placeholders::default(), |printer| {
            printer.statements(body, Level::Function)
        })
    }

    /// In a counting loop, an assignment to the variable would change the number of iterations.
    fn loop_part(&self, name: Name, body: &[Statement]) -> Part {
        let assigns =
            |it: &Statement| matches!(it, Statement::Assign(target, _) if *target == name);
        if self.has(Part::CountingLoop) && !body.iter().any(|it| it.any(&assigns)) {
            Part::CountingLoop
        } else {
            Part::ForEach
        }
    }

    fn function_part(&self, level: Level, parameter: Option<Name>) -> Part {
        match (level, parameter) {
            (Level::Top | Level::Class, None) => Part::Function,
            (Level::Top | Level::Class, Some(_)) => Part::FunctionWithParameter,
            (Level::Function, None) if self.has(Part::Subfunction) => Part::Subfunction,
            (Level::Function, Some(_)) if self.has(Part::Subfunction) => {
                Part::SubfunctionWithParameter
            }
            (_, None) => Part::LocalFunction,
            (_, Some(_)) => Part::LocalFunctionWithParameter,
        }
    }

    /// Statements are joined by commas, and alternatives by semicolons.
    fn sentence(&mut self, alternatives: &[Statement], mark: &str) -> Option<()> {
        self.is_sentence_based().then_some(())?;
        for (index, alternative) in alternatives.iter().enumerate() {
            let Statement::Nest(Nest::Alternative, statements) = alternative else { return None };
            self.listing.lines.push(self.line + 1);
            for (position, statement) in statements.iter().enumerate() {
                (!matches!(statement, Statement::Nest(Nest::Sentence | Nest::Question, _)))
                    .then_some(())?;
                self.statement(statement, Level::Deeper)?;
                let end = match (position + 1 == statements.len(), index + 1 == alternatives.len())
                {
                    (false, _) => ",",
                    (true, false) => ";",
                    (true, true) => mark,
                };
                self.listing.text.insert_str(self.listing.text.len() - 1, end);
            }
        }
        Some(())
    }

    /// Whether the language has sentences, names of several words, and an object as its `main`.
    fn is_sentence_based(&self) -> bool {
        self.has(Part::Field)
    }

    fn has(&self, part: Part) -> bool {
        self.templates.contains_key(&part)
    }

    fn fixed_text(&mut self, part: Part) -> Option<()> {
        self.template(part, Placeholders::default(), |_| Some(()))
    }

    fn template(
        &mut self,
        part: Part,
        values: Placeholders,
        mut body: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let template = self.templates.get(&part)?;
        let value = match values.value {
            None => String::new(),
            Some(Value::Number(number)) => number.to_string(),
            Some(Value::Printed(number)) => format!("show({number})"),
            Some(Value::Of(name)) => name.into(),
        };
        if !self.is_sentence_based() && [values.name, &value].iter().any(|it| it.contains(' ')) {
            return None;
        }
        for line in template.lines() {
            if line.trim_start() == BODY {
                let (indent, before) = (usize::from(line != BODY), self.line);
                self.depth += indent;
                body(self)?;
                if self.line == before {
                    self.fixed_text(Part::EmptyBody);
                }
                self.depth -= indent;
                continue;
            }
            let line = line
                .replace("<name>", values.name)
                .replace("<other>", values.other)
                .replace("<value>", &value);
            self.listing.text += &format!("{}{line}\n", "    ".repeat(self.depth));
            self.line += 1;
        }
        Some(())
    }
}
