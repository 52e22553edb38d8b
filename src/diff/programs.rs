//! Enumerates the programs of a given size over an alphabet of statements.

use std::ops::ControlFlow;

use purview_frontend::sketch::{MAIN, Name, Nest, Statement, Value};

use super::alphabet::{Alphabet, Context, FUNCTION, Form, METHOD, Wrapper};

const FUNCTIONS: [Name; 6] = ["f", "f2", "f3", "f4", "f5", "f6"];
const CLASSES: [Name; 6] = ["A", "B", "C", "D", "E", "F"];

/// The largest size that there are names for.
pub(super) const MAX_SIZE: usize = 6;

type Visit<'a> = &'a mut dyn FnMut(&[Statement]) -> ControlFlow<()>;

/// The size counts statements, but not `main`, nor the calls and objects that make the rest run.
pub(super) fn for_each_program(alphabet: &Alphabet, size: usize, visit: Visit) -> ControlFlow<()> {
    for outside in 0..=size {
        for below in 0..=outside {
            sequences(alphabet, Context::Top, outside - below, &mut Vec::new(), &mut |first| {
                sequences(alphabet, Context::Top, below, &mut Vec::new(), &mut |last| {
                    sequences(
                        alphabet,
                        Context::Body,
                        size - outside,
                        &mut Vec::new(),
                        &mut |body| {
                            let main = Statement::Nest(
                                Nest::Function { name: MAIN, parameter: None },
                                body.to_vec(),
                            );
                            let mut program = [first, &[main], last].concat();
                            Namer::default().statements(&mut program);
                            visit(&program)
                        },
                    )
                })
            })?;
        }
    }
    ControlFlow::Continue(())
}

/// Visits `start` with each possible continuation of `size` statements.
fn sequences(
    alphabet: &Alphabet,
    context: Context,
    size: usize,
    start: &mut Vec<Statement>,
    visit: Visit,
) -> ControlFlow<()> {
    if size == 0 {
        return visit(start);
    }
    let length = start.len();
    let mut extend_with = |next: Vec<Statement>, rest: usize| {
        start.extend(next);
        let flow = sequences(alphabet, context, rest, start, visit);
        start.truncate(length);
        flow
    };
    for form in alphabet.forms(context) {
        match form {
            Form::Simple(statement) => extend_with(vec![statement.clone()], size - 1)?,
            Form::Compound(wrapper) => {
                for inside in usize::from(!matches!(wrapper, Wrapper::Plain(Nest::For(_))))..size {
                    sequences(alphabet, wrapper.inside(), inside, &mut Vec::new(), &mut |body| {
                        extend_with(wrapper.wrap(body.to_vec()), size - 1 - inside)
                    })?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}

/// Gives each number, function and class its own name, and instantiates the last class in `main`.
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
        if let Value::Number(number) | Value::Printed(number) = value {
            self.numbers += 1;
            *number = self.numbers;
        }
    }
}
