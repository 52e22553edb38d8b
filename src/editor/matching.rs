//! Whether a name fits what the user has typed.

/// Better fits sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The name starts with the text, in any case.
    Prefix,
    /// The text is made of the starts of the name's words, as `gtu` or `TrigUn` is of
    /// `GetTriggerUnit`.
    Words,
}

pub(super) fn fit(typed: &str, name: &str) -> Option<Fit> {
    let is_same = |one: char, other: char| one.to_lowercase().eq(other.to_lowercase());
    let mut letters = name.chars();
    if typed.chars().all(|it| letters.next().is_some_and(|letter| is_same(it, letter))) {
        return Some(Fit::Prefix);
    }
    let name: Vec<char> = name.chars().collect();
    let starts_word = |at: usize| {
        let class = |it: char| (it.is_alphabetic(), it.is_numeric());
        at == 0 || name[at].is_uppercase() || class(name[at]) != class(name[at - 1])
    };
    // The places in the name that the text so far can lead to, in order.
    let mut reached = vec![0];
    for letter in typed.chars() {
        let follows = |at: &usize| starts_word(*at) || reached.binary_search(at).is_ok();
        let next = (*reached.first()?..name.len()).filter(|it| is_same(name[*it], letter));
        reached = next.filter(follows).map(|it| it + 1).collect();
    }
    reached.first().map(|_| Fit::Words)
}
