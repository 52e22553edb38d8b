//! The methods of `str` and `buf`.

use purview_frontend::steps::charge_steps;

use super::strings::{bytes, is_text, splice};
use super::value::{Object, Value};
use super::{Result, Vm, arrays, format, library, objects, strings};
use crate::lower::types::{ARRSTR, BUF, COLLECTION, RESERVED, STR};

pub(super) fn method(
    vm: &mut Vm,
    name: &str,
    receiver: &Value,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let Some(root @ (STR | BUF | RESERVED)) = objects::root(vm, receiver) else { return Ok(None) };
    let this = objects::live_object(vm, receiver)?;
    let length = this.contents.borrow().bytes.len();
    let is_handled = match (name, library::unsigned_arguments(arguments).as_deref()) {
        ("clear", Some([])) => splice(vm, &this, 0, length, &[]).map(|()| true)?,
        ("del", Some(&[start, count])) => splice(vm, &this, start, count, &[]).map(|()| true)?,
        ("reserve", Some([_])) => true,
        ("array", Some(&[size])) if root != STR => {
            vm.allocate(size)?;
            this.contents.borrow_mut().bytes.resize(size, 0);
            true
        }
        _ if root != STR => false,
        ("print", Some([])) => strings::print(vm, receiver).map(|()| true)?,
        ("split", _) => return split(vm, receiver, arguments),
        (_, Some(numbers)) => match search(vm, name, &this, numbers)? {
            Some(found) => return Ok(Some(Value::uint(found))),
            None => edit(vm, name, &this, numbers)?,
        },
        (_, None) => edit_with(vm, name, &this, arguments)?,
    };
    Ok(is_handled.then(|| receiver.clone()))
}

/// The search methods. They return the length of the string if they find nothing.
fn search(vm: &mut Vm, name: &str, this: &Object, numbers: &[usize]) -> Result<Option<usize>> {
    let text = &this.contents.borrow().bytes;
    let (start, symbol, is_from_end) = match (name, numbers) {
        ("islast", &[symbol]) => return Ok(Some((text.last() == Some(&(symbol as u8))).into())),
        ("findch", &[symbol]) => (0, symbol, false),
        ("findchr", &[symbol]) => (0, symbol, true),
        ("findchfrom", &[symbol, start]) | ("findch", &[start, symbol, 0]) => {
            (start, symbol, false)
        }
        _ => return Ok(None),
    };
    charge_steps(vm, text.len())?;
    let mut found = (start..text.len()).filter(|at| text[*at] == symbol as u8);
    Ok(Some(if is_from_end { found.next_back() } else { found.next() }.unwrap_or(text.len())))
}

/// The methods that take only numbers, and change the text.
fn edit(vm: &mut Vm, name: &str, this: &Object, numbers: &[usize]) -> Result<bool> {
    let length = this.contents.borrow().bytes.len();
    let (start, removed, added) = match (name, numbers) {
        ("appendch", &[symbol]) => (length, 0, vec![symbol as u8]),
        ("hexl", &[number]) => (length, 0, format!("{number:x}").into_bytes()),
        ("hexu", &[number]) => (length, 0, format!("{number:X}").into_bytes()),
        ("setlen", &[kept]) if kept <= length => (kept, length, Vec::new()),
        ("dellast", &[symbol]) => {
            let is_last = this.contents.borrow().bytes.last() == Some(&(symbol as u8));
            (length - usize::from(is_last), 1, Vec::new())
        }
        _ => match rewritten(vm, name, &this.contents.borrow().bytes, numbers)? {
            Some(text) => (0, length, text),
            None => return Ok(false),
        },
    };
    splice(vm, this, start, removed, &added).map(|()| true)
}

fn rewritten(vm: &mut Vm, name: &str, text: &[u8], numbers: &[usize]) -> Result<Option<Vec<u8>>> {
    if let ("repeat" | "fillspacel" | "fillspacer", &[count]) = (name, numbers) {
        vm.allocate(if name == "repeat" { count.saturating_mul(text.len()) } else { count })?;
    }
    charge_steps(vm, text.len())?;
    let padding = |width: usize| vec![b' '; width.saturating_sub(text.len())];
    let (is_space, is_system) = (|it: &u8| *it == b' ', |it: &u8| *it <= b' ');
    Ok(Some(match (name, numbers) {
        ("upper", []) => text.to_ascii_uppercase(),
        ("lower", []) => text.to_ascii_lowercase(),
        ("substr", &[start, count]) => part(text, start, count).to_vec(),
        ("repeat", &[count]) => text.repeat(count),
        ("fillspacel", &[width]) => [&padding(width), text].concat(),
        ("fillspacer", &[width]) => [text, &padding(width)].concat(),
        ("trimspace", []) => trim(text, is_space).to_vec(),
        ("trimsys", []) => trim(text, is_system).to_vec(),
        ("trimrspace", []) => trim_end(text, is_space).to_vec(),
        ("trimrsys", []) => trim_end(text, is_system).to_vec(),
        _ => return Ok(None),
    }))
}

/// The methods that take another string.
fn edit_with(vm: &mut Vm, name: &str, this: &Object, arguments: &[Value]) -> Result<bool> {
    let Some(position) = arguments.iter().position(|it| is_text(vm, it)) else { return Ok(false) };
    let (text, after) = (bytes(vm, &arguments[position])?, &arguments[position + 1..]);
    let (before, numbers) =
        (library::unsigned_arguments(&arguments[..position]), library::unsigned_arguments(after));
    let (start, removed, added) = match (name, before.as_deref(), numbers.as_deref(), after) {
        ("insert", Some(&[start]), Some([]), _) => (start, 0, text),
        ("replace", Some(&[start, count]), Some([]), _) => (start, count, text),
        ("substr", Some([]), Some(&[start, count]), _) => {
            (0, usize::MAX, part(&text, start, count).to_vec())
        }
        ("out4", Some([]), Some([_]), _) => (usize::MAX, 0, format::printf(vm, &text, after)?),
        ("printf", Some([]), _, [values]) if values.ty() == Some(COLLECTION) => {
            let values = objects::live_object(vm, values)?.contents.borrow().items.clone();
            (usize::MAX, 0, format::printf(vm, &text, &values)?)
        }
        _ => return Ok(false),
    };
    splice(vm, this, start, removed, &added).map(|()| true)
}

fn split(vm: &mut Vm, receiver: &Value, arguments: &[Value]) -> Result<Option<Value>> {
    let (target, numbers) = match arguments {
        [target, rest @ ..] if target.ty() == Some(ARRSTR) => (target.clone(), rest),
        _ => (objects::create(vm, ARRSTR.into())?, arguments),
    };
    let known = library::SPLIT_EMPTY | library::SPLIT_NOSYS;
    let (symbol, flags) = match library::unsigned_arguments(numbers).as_deref() {
        Some(&[symbol, flags]) if flags & !known == 0 => (symbol as u8, flags),
        _ => return Ok(None),
    };
    let text = bytes(vm, receiver)?;
    arrays::method(vm, "clear", &target, &[])?;
    for piece in text.split(|it| *it == symbol) {
        vm.step()?;
        let piece = trim(piece, |it| flags & library::SPLIT_NOSYS != 0 && *it <= b' ');
        if !piece.is_empty() || flags & library::SPLIT_EMPTY != 0 {
            arrays::append(vm, &target, &strings::new(STR, piece.to_vec()))?;
        }
    }
    Ok(Some(target))
}

fn part(text: &[u8], start: usize, count: usize) -> &[u8] {
    &text[start.min(text.len())..start.saturating_add(count).min(text.len())]
}

fn trim(text: &[u8], is_dropped: impl Fn(&u8) -> bool) -> &[u8] {
    trim_end(&text[text.iter().take_while(|it| is_dropped(it)).count()..], is_dropped)
}

fn trim_end(text: &[u8], is_dropped: impl Fn(&u8) -> bool) -> &[u8] {
    &text[..text.len() - text.iter().rev().take_while(|it| is_dropped(it)).count()]
}
