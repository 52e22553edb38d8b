//! Spelling suggestions: the "did you mean" of every message.

use std::cmp::Reverse;

/// Longer names get no suggestion, since a comparison takes quadratic time.
const MAX_IDENTIFIER_LENGTH: usize = 99;

/// The help text that suggests `name`.
pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// The number of insertions, deletions, substitutions and swaps of adjacent characters that turn
/// one string into the other.
pub fn edit_distance(left: &str, right: &str) -> usize {
    strsim::osa_distance(left, right)
}

/// The candidate closest to `written`, if any is at most `max_distance` edits away.
///
/// Case matters. Of equally close candidates, the one that sorts first wins.
pub fn closest<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
    max_distance: usize,
) -> Option<&'c str> {
    let ranked = candidates.into_iter().map(|name| (edit_distance(name, written), name));
    ranked.filter(|(distance, _)| *distance <= max_distance).min().map(|(_, name)| name)
}

/// Like [`closest`], for a program's identifiers: case is ignored, and one edit is allowed for
/// every four bytes of `written`, up to two.
///
/// At most `max_comparisons` candidates of a similar length are compared, and which does not depend
/// on their order. `is_eligible` may be expensive, as it is called only for candidates that are close enough.
pub fn closest_identifier<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
    max_comparisons: usize,
    mut is_eligible: impl FnMut(&str) -> bool,
) -> Option<&'c str> {
    let written = written.to_lowercase();
    let max_distance = (written.len() / 4).min(2);
    let mut similar: Vec<&str> = (candidates.into_iter())
        .filter(|name| name.len().abs_diff(written.len()) <= max_distance)
        .filter(|name| name.len() <= MAX_IDENTIFIER_LENGTH)
        .collect();
    if similar.len() > max_comparisons {
        let common_start = |name: &str| {
            name.bytes()
                .zip(written.bytes())
                .take_while(|(one, other)| one.eq_ignore_ascii_case(other))
                .count()
        };
        similar.select_nth_unstable_by_key(max_comparisons, |name| {
            (Reverse(common_start(name)), *name)
        });
    }
    (similar.into_iter().take(max_comparisons))
        .map(|name| (edit_distance(&name.to_lowercase(), &written), name))
        .filter(|(distance, name)| *distance <= max_distance && is_eligible(name))
        .min()
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn identifier<'c>(written: &str, candidates: &[&'c str]) -> Option<&'c str> {
        closest_identifier(written, candidates.iter().copied(), usize::MAX, |_| true)
    }

    #[test]
    fn a_swap_is_one_edit() {
        assert_eq!(edit_distance("count", "cuont"), 1);
    }

    #[test]
    fn the_closest_candidate_within_the_limit_wins() {
        assert_eq!(closest("shadowd", ["shade", "shadowed"], 3), Some("shadowed"));
        assert_eq!(closest("abc", ["axy"], 2), Some("axy"));
        assert_eq!(closest("abc", ["axy"], 1), None);
        assert_eq!(closest("abc", ["ABC"], 2), None);
    }

    #[test]
    fn a_tie_goes_to_the_candidate_that_sorts_first() {
        assert_eq!(closest("cat", ["cut", "bat", "cot"], 1), Some("bat"));
        assert_eq!(identifier("cost", &["most", "cast", "host"]), Some("cast"));
    }

    #[test]
    fn longer_identifiers_allow_more_edits_and_case_is_free() {
        assert_eq!(identifier("sum", &["sun"]), None);
        assert_eq!(identifier("sum", &["SUM"]), Some("SUM"));
        assert_eq!(identifier("totl", &["total"]), Some("total"));
        assert_eq!(identifier("totxx", &["total"]), None);
        assert_eq!(identifier("subtotxx", &["subtotal"]), Some("subtotal"));
        assert_eq!(identifier("grand_subtoxxx", &["grand_subtotal"]), None);
    }

    #[test]
    fn an_ineligible_identifier_gives_way_to_the_next() {
        let found = closest_identifier("total", ["Total", "totals"], 9, |name| name != "Total");
        assert_eq!(found, Some("totals"));
    }

    #[test]
    fn the_work_on_identifiers_is_bounded() {
        let candidates = ["x", "hotl", "totes"];
        assert_eq!(closest_identifier("totl", candidates, 1, |_| true), None);
        assert_eq!(closest_identifier("totl", candidates, 2, |_| true), Some("hotl"));
        let long = "a".repeat(MAX_IDENTIFIER_LENGTH + 1);
        assert_eq!(identifier(&long, &[&long]), None);
    }
}
