//! The pattern matcher for `PatternReplaceStr` and the related commands.

use std::ops::Range;

use super::{Machine, Result, charge_steps};

const MAX_CAPTURES: usize = 32;

pub(super) struct Pattern {
    items: Vec<Item>,
    captures: usize,
    is_anchored: bool,
}

/// The ranges of a match, in bytes.
pub(super) struct Match {
    pub(super) whole: Range<usize>,
    pub(super) captures: Vec<Range<usize>>,
}

enum Item {
    One(CharSet),
    Optional(CharSet),
    Greedy(CharSet),
    Lazy(CharSet),
    Open(usize),
    Close(usize),
    BackReference(usize),
    Balanced(char, char),
    End,
}

#[derive(Clone)]
struct CharSet {
    members: Vec<SetMember>,
    is_complement: bool,
}

#[derive(Clone, Copy)]
enum SetMember {
    Range(char, char),
    Class { test: fn(char) -> bool, expected: bool },
}

/// The test for the class with this letter, as in `%a`.
pub(super) fn class(letter: char) -> Option<fn(char) -> bool> {
    Some(match letter {
        'a' => char::is_alphabetic,
        'c' => char::is_control,
        'd' => |it| it.is_ascii_digit(),
        'g' => |it| !it.is_control() && !it.is_whitespace(),
        'l' => char::is_lowercase,
        'p' => |it| it.is_ascii_punctuation(),
        's' => is_space,
        'u' => char::is_uppercase,
        'w' => char::is_alphanumeric,
        'x' => |it| it.is_ascii_hexdigit(),
        'z' => |it| it == '\0',
        _ => return None,
    })
}

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

impl Pattern {
    pub(super) fn new(machine: &mut Machine, text: &str) -> Result<Self> {
        const MAX_PATTERN_BYTES: usize = 1 << 16;
        if text.len() > MAX_PATTERN_BYTES {
            return machine
                .unsupported(format_args!("a pattern of more than {MAX_PATTERN_BYTES} bytes"));
        }
        match Self::parse(text) {
            Some(pattern) if pattern.has_position_capture() => {
                machine.unsupported("`()` in a pattern")
            }
            Some(pattern) => Ok(pattern),
            None => machine.error("this pattern is malformed"),
        }
    }

    pub(super) fn is_anchored(&self) -> bool {
        self.is_anchored
    }

    /// The first match at or after `from`.
    pub(super) fn find(
        &self,
        machine: &mut Machine,
        text: &str,
        from: usize,
    ) -> Result<Option<Match>> {
        let starts = (from..=text.len()).filter(|it| text.is_char_boundary(*it));
        for start in starts.take(if self.is_anchored { 1 } else { usize::MAX }) {
            if let Some(found) = self.match_at(machine, text, start)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Backtracks with an explicit stack. Captures need no undoing, because every path overwrites
    /// them.
    fn match_at(&self, machine: &mut Machine, text: &str, start: usize) -> Result<Option<Match>> {
        let (mut choices, mut captures) = (vec![(0, start)], vec![0..0; self.captures]);
        while let Some((index, at)) = choices.pop() {
            machine.step()?;
            let (rest, here) = (&text[at..], (index + 1, at));
            let mut advance = |set: &CharSet| {
                charge_steps(machine, set.members.len())?;
                Ok(rest.chars().next().filter(|it| set.has(*it)).map(|it| at + it.len_utf8()))
            };
            // The last choice is tried first.
            match self.items.get(index) {
                None => return Ok(Some(Match { whole: start..at, captures })),
                Some(Item::One(set)) => choices.extend(advance(set)?.map(|it| (index + 1, it))),
                Some(Item::Optional(set)) => {
                    choices.extend(
                        [Some(here), advance(set)?.map(|it| (index + 1, it))].iter().flatten(),
                    );
                }
                Some(Item::Greedy(set)) => {
                    choices
                        .extend([Some(here), advance(set)?.map(|it| (index, it))].iter().flatten());
                }
                Some(Item::Lazy(set)) => {
                    choices
                        .extend([advance(set)?.map(|it| (index, it)), Some(here)].iter().flatten());
                }
                Some(Item::Open(capture)) => {
                    captures[*capture].start = at;
                    choices.push(here);
                }
                Some(Item::Close(capture)) => {
                    captures[*capture].end = at;
                    choices.push(here);
                }
                Some(Item::BackReference(capture)) => {
                    let earlier = &text[captures[*capture].clone()];
                    charge_steps(machine, earlier.len())?;
                    choices.extend(
                        rest.starts_with(earlier).then_some((index + 1, at + earlier.len())),
                    );
                }
                Some(Item::Balanced(open, close)) if rest.starts_with(*open) => {
                    let length = balanced(rest, *open, *close);
                    charge_steps(machine, length.unwrap_or(rest.len()))?;
                    choices.extend(length.map(|it| (index + 1, at + it)));
                }
                Some(Item::End) if rest.is_empty() => choices.push(here),
                Some(Item::Balanced(..) | Item::End) => {}
            }
        }
        Ok(None)
    }

    fn has_position_capture(&self) -> bool {
        self.items.windows(2).any(|it| matches!(it, [Item::Open(_), Item::Close(_)]))
    }

    fn parse(text: &str) -> Option<Self> {
        let mut rest = text.chars().peekable();
        let is_anchored = rest.next_if_eq(&'^').is_some();
        let (mut items, mut open, mut captures) = (Vec::new(), Vec::new(), 0);
        while let Some(character) = rest.next() {
            let item = match (character, rest.peek()) {
                ('(', _) => {
                    open.push(captures);
                    captures += 1;
                    Item::Open(captures - 1)
                }
                (')', _) => Item::Close(open.pop()?),
                ('$', None) => Item::End,
                ('%', Some('b')) => Item::Balanced(rest.nth(1)?, rest.next()?),
                ('%', Some('0'..='9')) => {
                    let capture = (rest.next()?.to_digit(10)? as usize).checked_sub(1)?;
                    (capture < captures && !open.contains(&capture))
                        .then_some(Item::BackReference(capture))?
                }
                _ => {
                    let set = CharSet::parse(character, &mut rest)?;
                    match rest.next_if(|it| "?*+-".contains(*it)) {
                        None => Item::One(set),
                        Some('?') => Item::Optional(set),
                        Some('-') => Item::Lazy(set),
                        Some(quantifier) => {
                            items.extend((quantifier == '+').then(|| Item::One(set.clone())));
                            Item::Greedy(set)
                        }
                    }
                }
            };
            items.push(item);
        }
        (open.is_empty() && captures <= MAX_CAPTURES).then_some(Self {
            items,
            captures,
            is_anchored,
        })
    }
}

impl CharSet {
    fn parse(first: char, rest: &mut std::iter::Peekable<std::str::Chars>) -> Option<Self> {
        let only = |member| Some(Self { members: vec![member], is_complement: false });
        match first {
            '.' => return only(SetMember::Range('\0', char::MAX)),
            '%' => return only(SetMember::escaped(rest.next()?)),
            '[' => {}
            _ => return only(SetMember::Range(first, first)),
        }
        let (is_complement, mut members) = (rest.next_if_eq(&'^').is_some(), Vec::new());
        loop {
            let (character, mut ahead) = (rest.next()?, rest.clone());
            members.push(match (character, ahead.next(), ahead.next()) {
                (']', ..) if !members.is_empty() => return Some(Self { members, is_complement }),
                ('%', ..) => SetMember::escaped(rest.next()?),
                (_, Some('-'), Some(last)) if last != ']' => {
                    SetMember::Range(character, rest.nth(1)?)
                }
                _ => SetMember::Range(character, character),
            });
        }
    }

    fn has(&self, character: char) -> bool {
        let is_member = self.members.iter().any(|member| match *member {
            SetMember::Range(first, last) => (first..=last).contains(&character),
            SetMember::Class { test, expected } => test(character) == expected,
        });
        is_member != self.is_complement
    }
}

impl SetMember {
    fn escaped(letter: char) -> Self {
        match class(letter.to_ascii_lowercase()) {
            Some(test) => Self::Class { test, expected: letter.is_ascii_lowercase() },
            None => Self::Range(letter, letter),
        }
    }
}

/// The length of the prefix of `text` from its first `open` to the matching `close`.
fn balanced(text: &str, open: char, close: char) -> Option<usize> {
    let mut depth = 1_usize;
    for (at, character) in text.char_indices().skip(1) {
        if character == close {
            depth -= 1;
        } else if character == open {
            depth += 1;
        }
        if depth == 0 {
            return Some(at + close.len_utf8());
        }
    }
    None
}
