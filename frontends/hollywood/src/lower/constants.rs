//! Evaluates constant expressions, which `@IF`, `@INCLUDE` and `@REQUIRE` need.

use std::cmp::Ordering;

use ecow::EcoString;
use purview_frontend::limits::MAX_CONSTANT_BYTES;
use purview_frontend::precedence::OperatorStack;
use rustc_hash::FxHashMap;

use crate::syntax::operator::{Infix, Operator, PREFIX_LEVEL, Prefix, bits, signed};
use crate::syntax::{Pair, Parts, Rule, literal, numbers};

/// The built-in constants whose values the manual documents.
const DOCUMENTED: [(&str, f64); 12] = [
    ("PI", std::f64::consts::PI),
    ("INF", f64::INFINITY),
    ("NAN", f64::NAN),
    ("ERR_NONE", 0.0),
    ("BLACK", 0.0),
    ("WHITE", 0xFF_FF_FF as f64),
    ("RED", 0xFF_00_00 as f64),
    ("GREEN", 0x00_FF_00 as f64),
    ("BLUE", 0x00_00_FF as f64),
    ("YELLOW", 0xFF_FF_00 as f64),
    ("FUCHSIA", 0xFF_00_FF as f64),
    ("GRAY", 0x93_93_93 as f64),
];

const VERSION: [&str; 2] = ["HW_VERSION=10", "HW_REVISION=0"];
const ASSUMED_PLATFORM: [&str; 3] = ["HW_LINUX", "HW_64BIT", "HW_LITTLE_ENDIAN"];
const AMIGAS: [&str; 5] = ["HW_AMIGAOS3", "HW_AMIGAOS4", "HW_AROS", "HW_MORPHOS", "HW_WARPOS"];
const OTHER_PLATFORMS: [&str; 6] =
    ["HW_AMIGA", "HW_ANDROID", "HW_IOS", "HW_LINUX", "HW_MACOS", "HW_WINDOWS"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Text(EcoString),
}

/// The constants by name, in uppercase and without the `#`. `None` is a value that could not be
/// evaluated.
pub(crate) struct Constants(FxHashMap<String, Option<Value>>);

impl Constants {
    /// Each of `defines` is `NAME` or `NAME=TEXT`.
    pub(crate) fn new(defines: &[String]) -> Self {
        let mut constants = Self(FxHashMap::default());
        for (name, number) in DOCUMENTED {
            constants.define(name, Some(Value::Number(number)));
        }
        VERSION.into_iter().for_each(|define| constants.predefine(define));
        defines.iter().for_each(|define| constants.predefine(define));
        let is_set = |name: &&str| constants.get(name).is_some_and(|value| value.is_true());
        let implied: &[&str] = match (AMIGAS.iter().any(is_set), OTHER_PLATFORMS.iter().any(is_set))
        {
            (true, _) => &["HW_AMIGA"],
            (false, true) => &[],
            (false, false) => &ASSUMED_PLATFORM,
        };
        for name in implied {
            constants.0.entry(key(name)).or_insert(Some(true.into()));
        }
        constants
    }

    pub(crate) fn define(&mut self, name: &str, value: Option<Value>) {
        self.0.insert(key(name), value);
    }

    pub(crate) fn value(&self, expression: Pair) -> Option<Value> {
        evaluate(expression, &|name| self.get(name))
    }

    /// Evaluates the condition of an `@IF`, in which an undefined constant is 0.
    pub(crate) fn condition(&self, expression: Pair) -> Option<bool> {
        let lookup = |name: &str| self.0.get(&key(name)).cloned().unwrap_or(Some(false.into()));
        evaluate(expression, &lookup).map(|value| value.is_true())
    }

    pub(crate) fn get(&self, name: &str) -> Option<Value> {
        self.0.get(&key(name))?.clone()
    }

    fn predefine(&mut self, define: &str) {
        let (name, text) = define.split_once('=').unwrap_or((define, "1"));
        let as_text = || Value::Text(text.trim_matches('"').into());
        self.define(name, Some(literal::number(text).map_or_else(as_text, Value::Number)));
    }
}

fn key(name: &str) -> String {
    name.trim_start_matches('#').to_ascii_uppercase()
}

fn evaluate(expression: Pair, lookup: &dyn Fn(&str) -> Option<Value>) -> Option<Value> {
    let (mut pending, mut last) = (OperatorStack::default(), None);
    for part in expression.parts() {
        match part.as_rule() {
            Rule::prefix => {
                pending.push_prefix(Operator::Prefix(part.as_str().parse().ok()?), PREFIX_LEVEL);
            }
            Rule::infix => {
                let infix: Infix = part.as_str().parse().ok()?;
                pending.push_infix(last.take(), Operator::Infix(infix), infix.precedence(), apply);
            }
            _ => last = Some(operand(part, lookup)?),
        }
    }
    pending.finish(last, apply)
}

fn operand(operand: Pair, lookup: &dyn Fn(&str) -> Option<Value>) -> Option<Value> {
    let text = operand.as_str();
    match operand.as_rule() {
        Rule::number => literal::number(text).map(Value::Number),
        Rule::string if text.starts_with('\'') => {
            Some(Value::Number(u32::from(literal::string(text).ok()?.chars().next()?).into()))
        }
        Rule::string => Some(Value::Text(literal::string(text).ok()?.as_ref().into())),
        Rule::keyword_literal => Some(text.eq_ignore_ascii_case("true").into()),
        Rule::constant => lookup(text),
        Rule::path => {
            let group = operand.parts().next().filter(|it| it.as_rule() == Rule::group)?;
            evaluate(group.parts().next()?, lookup)
        }
        _ => None,
    }
}

/// An operand whose value is unknown makes the result unknown.
fn apply(operator: Operator, left: Option<Option<Value>>, right: Option<Value>) -> Option<Value> {
    let right = right?;
    match operator {
        Operator::Prefix(Prefix::Not) => Some((!right.is_true()).into()),
        Operator::Prefix(Prefix::Negate) => Some(Value::Number(-right.number()?)),
        Operator::Prefix(Prefix::Complement) => Some(Value::Number(signed(!bits(right.number()?)))),
        Operator::Infix(infix) => combine(infix, left.flatten()?, right),
    }
}

fn combine(infix: Infix, left: Value, right: Value) -> Option<Value> {
    let order = || match (&left, &right) {
        (Value::Text(left), Value::Text(right)) => Some(left.cmp(right)),
        _ => left.number()?.partial_cmp(&right.number()?),
    };
    let compare = |test: fn(Ordering) -> bool| Some(test(order()?).into());
    match infix {
        Infix::Or => Some(if left.is_true() { left } else { right }),
        Infix::And => Some(if left.is_true() { right } else { left }),
        Infix::Equal => compare(Ordering::is_eq),
        Infix::NotEqual => compare(Ordering::is_ne),
        Infix::Less => compare(Ordering::is_lt),
        Infix::Greater => compare(Ordering::is_gt),
        Infix::LessOrEqual => compare(Ordering::is_le),
        Infix::GreaterOrEqual => compare(Ordering::is_ge),
        Infix::Concatenate => {
            let (left, right) = (left.text(), right.text());
            (left.len() + right.len() <= MAX_CONSTANT_BYTES).then(|| Value::Text(left + right))
        }
        _ => infix
            .calculate(left.number()?, right.number()?)
            .filter(|it| it.is_finite())
            .map(Value::Number),
    }
}

impl Value {
    fn is_true(&self) -> bool {
        match self {
            Self::Number(number) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
        }
    }

    fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(text) => numbers::parse(text),
        }
    }

    fn text(self) -> EcoString {
        match self {
            Self::Number(number) => numbers::to_text(number).into(),
            Self::Text(text) => text,
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Number(u8::from(truth).into())
    }
}
