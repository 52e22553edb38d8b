//! The patterns of `PatternReplaceStr` and its kin.

use std::ops::Range;

use super::{Machine, Result, work};

const MAX_CAPTURES: usize = 32;

pub(super) struct Pattern {
    items: Vec<Item>,
    captures: usize,
    is_anchored: bool,
}

/// Places count bytes.
pub(super) struct Match {
    pub(super) whole: Range<usize>,
    pub(super) captures: Vec<Range<usize>>,
}

enum Item {
    One(Set),
    Optional(Set),
    Longest(Set),
    Shortest(Set),
    Open(usize),
    Close(usize),
    SameAs(usize),
    Balanced(char, char),
    End,
}

#[derive(Clone)]
struct Set {
    members: Vec<Member>,
    is_complement: bool,
}

#[derive(Clone, Copy)]
enum Member {
    Between(char, char),
    Class { test: fn(char) -> bool, holds: bool },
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
        's' => is_blank,
        'u' => char::is_uppercase,
        'w' => char::is_alphanumeric,
        'x' => |it| it.is_ascii_hexdigit(),
        'z' => |it| it == '\0',
        _ => return None,
    })
}

pub(super) fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r')
}

impl Pattern {
    pub(super) fn new(machine: &mut Machine, text: &str) -> Result<Self> {
        const LONGEST: usize = 1 << 16;
        if text.len() > LONGEST {
            return machine.unsupported(format_args!("a pattern of more than {LONGEST} bytes"));
        }
        match Self::parse(text) {
            Some(pattern) if pattern.captures_a_place() => machine.unsupported("`()` in a pattern"),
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

    /// Keeps its own stack of choices. An item's capture is written anew on each way past it.
    fn match_at(&self, machine: &mut Machine, text: &str, start: usize) -> Result<Option<Match>> {
        let (mut choices, mut captures) = (vec![(0, start)], vec![0..0; self.captures]);
        while let Some((index, at)) = choices.pop() {
            machine.step()?;
            let (rest, here) = (&text[at..], (index + 1, at));
            let mut past = |set: &Set| {
                work(machine, set.members.len())?;
                Ok(rest.chars().next().filter(|it| set.has(*it)).map(|it| at + it.len_utf8()))
            };
            // The last choice is tried first.
            match self.items.get(index) {
                None => return Ok(Some(Match { whole: start..at, captures })),
                Some(Item::One(set)) => choices.extend(past(set)?.map(|it| (index + 1, it))),
                Some(Item::Optional(set)) => {
                    choices.extend(
                        [Some(here), past(set)?.map(|it| (index + 1, it))].iter().flatten(),
                    );
                }
                Some(Item::Longest(set)) => {
                    choices.extend([Some(here), past(set)?.map(|it| (index, it))].iter().flatten());
                }
                Some(Item::Shortest(set)) => {
                    choices.extend([past(set)?.map(|it| (index, it)), Some(here)].iter().flatten());
                }
                Some(Item::Open(capture)) => {
                    captures[*capture].start = at;
                    choices.push(here);
                }
                Some(Item::Close(capture)) => {
                    captures[*capture].end = at;
                    choices.push(here);
                }
                Some(Item::SameAs(capture)) => {
                    let earlier = &text[captures[*capture].clone()];
                    work(machine, earlier.len())?;
                    choices.extend(
                        rest.starts_with(earlier).then_some((index + 1, at + earlier.len())),
                    );
                }
                Some(Item::Balanced(open, close)) if rest.starts_with(*open) => {
                    let length = balanced(rest, *open, *close);
                    work(machine, length.unwrap_or(rest.len()))?;
                    choices.extend(length.map(|it| (index + 1, at + it)));
                }
                Some(Item::End) if rest.is_empty() => choices.push(here),
                Some(Item::Balanced(..) | Item::End) => {}
            }
        }
        Ok(None)
    }

    fn captures_a_place(&self) -> bool {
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
                        .then_some(Item::SameAs(capture))?
                }
                _ => {
                    let set = Set::parse(character, &mut rest)?;
                    match rest.next_if(|it| "?*+-".contains(*it)) {
                        None => Item::One(set),
                        Some('?') => Item::Optional(set),
                        Some('-') => Item::Shortest(set),
                        Some(sign) => {
                            items.extend((sign == '+').then(|| Item::One(set.clone())));
                            Item::Longest(set)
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

impl Set {
    fn parse(first: char, rest: &mut std::iter::Peekable<std::str::Chars>) -> Option<Self> {
        let only = |member| Some(Self { members: vec![member], is_complement: false });
        match first {
            '.' => return only(Member::Between('\0', char::MAX)),
            '%' => return only(Member::escaped(rest.next()?)),
            '[' => {}
            _ => return only(Member::Between(first, first)),
        }
        let (is_complement, mut members) = (rest.next_if_eq(&'^').is_some(), Vec::new());
        loop {
            let (character, mut ahead) = (rest.next()?, rest.clone());
            members.push(match (character, ahead.next(), ahead.next()) {
                (']', ..) if !members.is_empty() => return Some(Self { members, is_complement }),
                ('%', ..) => Member::escaped(rest.next()?),
                (_, Some('-'), Some(last)) if last != ']' => {
                    Member::Between(character, rest.nth(1)?)
                }
                _ => Member::Between(character, character),
            });
        }
    }

    fn has(&self, character: char) -> bool {
        let is_member = self.members.iter().any(|member| match *member {
            Member::Between(first, last) => (first..=last).contains(&character),
            Member::Class { test, holds } => test(character) == holds,
        });
        is_member != self.is_complement
    }
}

impl Member {
    fn escaped(letter: char) -> Self {
        match class(letter.to_ascii_lowercase()) {
            Some(test) => Self::Class { test, holds: letter.is_ascii_lowercase() },
            None => Self::Between(letter, letter),
        }
    }
}

/// The length of `text`, which starts with `open`, up to the matching `close`.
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
