//! Applies the fixes that diagnostics offer.

use std::collections::BTreeMap;
use std::ops::Range;

use purview_core::source::text;

use crate::{Report, SourceFile};

impl Report {
    /// The bytes of `file` with its fixes applied, and the number of fixes.
    ///
    /// The file keeps its encoding, its line ends and every other byte. If fixes overlap, only
    /// the first is applied, so check again until none is left. Returns `None` if no fix is for a
    /// file of this name, or the file has changed since it was read.
    ///
    /// ```
    /// use purview::{Options, SourceFile};
    ///
    /// let file = SourceFile::new("a.hws", "Local spare\r\nNPrint(1)\r\n");
    /// let report = purview::check(file.clone(), &mut Vec::new(), &Options::default());
    /// assert_eq!(report.fixed(&file), Some((b"NPrint(1)\r\n".to_vec(), 1)));
    /// ```
    pub fn fixed(&self, file: &SourceFile) -> Option<(Vec<u8>, usize)> {
        let read = self.sources.files().iter().find(|it| it.name() == file.name)?;
        // By start, then end, then order, since several may insert at one place.
        let mut edits: BTreeMap<(usize, usize, usize), &str> = BTreeMap::new();
        let mut applied = std::collections::HashSet::new();
        let mut count = 0;
        for fix in self.entries.iter().filter_map(|it| it.fix.as_ref()) {
            if fix.edits.iter().any(|(at, _)| self.sources.file(*at).base() != read.base()) {
                continue;
            }
            let own: Vec<(Range<usize>, &str)> =
                fix.edits.iter().map(|(at, text)| (read.range(*at), text.as_str())).collect();
            let overlaps = |(range, _): &(Range<usize>, _)| {
                let before = edits.range(..(range.end, 0, 0)).next_back();
                before.is_some_and(|((_, end, _), _)| *end > range.start)
            };
            // Several diagnostics may offer the same fix.
            if applied.contains(&own) {
                count += 1;
            } else if !own.iter().any(overlaps) {
                for (range, text) in &own {
                    edits.insert((range.start, range.end, edits.len()), text);
                }
                applied.insert(own);
                count += 1;
            }
        }
        let edits: Vec<_> =
            edits.into_iter().map(|((start, end, _), it)| (start..end, it)).collect();
        (count > 0).then(|| text::edit(&file.bytes, read.text(), &edits))?.zip(Some(count))
    }
}
