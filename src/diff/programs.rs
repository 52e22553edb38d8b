//! Lists every program of one size that an alphabet can spell.

use std::ops::ControlFlow;

use purview_frontend::sketch::{MAIN, Name, Nest, Statement, Value};

use super::alphabet::{Alphabet, FUNCTION, Form, METHOD, Place, Wrapper};

const FUNCTIONS: [Name; 6] = ["f", "f2", "f3", "f4", "f5", "f6"];
const CLASSES: [Name; 6] = ["A", "B", "C", "D", "E", "F"];

/// The largest size that there are names for.
pub(super) const LARGEST: usize = 6;

type Visit<'a> = &'a mut dyn FnMut(&[Statement]) -> ControlFlow<()>;

/// The size counts statements, but not `main`, nor the calls and objects that make the rest run.
pub(super) fn each(alphabet: &Alphabet, size: usize, visit: Visit) -> ControlFlow<()> {
    for outside in 0..=size {
        for below in 0..=outside {
            sequences(alphabet, Place::Top, outside - below, &mut Vec::new(), &mut |first| {
                sequences(alphabet, Place::Top, below, &mut Vec::new(), &mut |last| {
                    sequences(alphabet, Place::Body, size - outside, &mut Vec::new(), &mut |body| {
                        let main = Statement::Nest(
                            Nest::Function { name: MAIN, parameter: None },
                            body.to_vec(),
                        );
                        let mut program = [first, &[main], last].concat();
                        Namer::default().statements(&mut program);
                        visit(&program)
                    })
                })
            })?;
        }
    }
    ControlFlow::Continue(())
}

/// Visits `start` with each way to go on for `size` statements.
fn sequences(
    alphabet: &Alphabet,
    place: Place,
    size: usize,
    start: &mut Vec<Statement>,
    visit: Visit,
) -> ControlFlow<()> {
    if size == 0 {
        return visit(start);
    }
    let length = start.len();
    let mut go_on = |next: Vec<Statement>, rest: usize| {
        start.extend(next);
        let flow = sequences(alphabet, place, rest, start, visit);
        start.truncate(length);
        flow
    };
    for form in alphabet.forms(place) {
        match form {
            Form::Simple(statement) => go_on(vec![statement.clone()], size - 1)?,
            Form::Around(wrapper) => {
                for inside in usize::from(!matches!(wrapper, Wrapper::Plain(Nest::For(_))))..size {
                    sequences(alphabet, wrapper.inside(), inside, &mut Vec::new(), &mut |body| {
                        go_on(wrapper.wrap(body.to_vec()), size - 1 - inside)
                    })?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}

/// Gives each number, function and class its own name, and has `main` make the last class's object.
#[derive(Default)]
struct Namer {
    numbers: u32,
    functions: usize,
    classes: usize,
    has_method: bool,
}

impl Namer {
    fn statements(&mut self, statements: &mut [Statement]) {
        let mut last_function = FUNCTION;
        for statement in statements {
            match statement {
                Statement::Declare(_, _, Some(value)) | Statement::Assign(_, value) => {
                    self.number(value)
                }
                Statement::Call(name @ FUNCTION, argument) => {
                    *name = last_function;
                    argument.iter_mut().for_each(|it| self.number(it));
                }
                Statement::Nest(nest, body) => {
                    match nest {
                        Nest::Function { name: name @ FUNCTION, .. } => {
                            (*name, last_function) =
                                (FUNCTIONS[self.functions], FUNCTIONS[self.functions]);
                            self.functions += 1;
                        }
                        Nest::Function { name: METHOD, .. } => self.has_method = true,
                        Nest::Function { name: MAIN, .. } if self.classes > 0 => {
                            body.insert(
                                0,
                                Statement::New(
                                    CLASSES[self.classes - 1],
                                    self.has_method.then_some(METHOD),
                                ),
                            );
                        }
                        Nest::Class { name, parent } => {
                            (*name, *parent) = (
                                CLASSES[self.classes],
                                self.classes.checked_sub(1).map(|it| CLASSES[it]),
                            );
                            self.classes += 1;
                        }
                        _ => {}
                    }
                    self.statements(body);
                }
                _ => {}
            }
        }
    }

    fn number(&mut self, value: &mut Value) {
        if let Value::Number(number) | Value::Shown(number) = value {
            self.numbers += 1;
            *number = self.numbers;
        }
    }
}
