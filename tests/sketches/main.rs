//! A small program, printed in a language and parsed again, resolves as it did before.

mod generator;

use std::collections::{BTreeMap, BTreeSet};

use purview::{Language, Options, Severity, SourceFile};
use purview_backends::dialect;
use purview_core::policy::Policy;
use purview_frontend::sketch::{Listing, Sketch};

use self::generator::Generator;

const PROGRAMS: usize = 300;

/// Statements are identified by their numbers, which are the same in every notation.
#[derive(Debug, Default, PartialEq)]
struct Bindings {
    /// For each use of a variable, the statement that declares it.
    uses: BTreeMap<(usize, String), Option<usize>>,
    errors: BTreeSet<usize>,
}

#[test]
fn a_printed_program_resolves_the_same() {
    Language::all().for_each(check_round_trips);
}

fn check_round_trips(language: Language) {
    let policy = purview_spec::policies::named(language.name()).expect("a language has a policy");
    let mut generator = Generator::new(language.name(), 4);
    let printable = std::iter::repeat_with(|| generator.program()).filter_map(|program| {
        Some((dialect::print(language.name(), &program)?, Sketch::new(&program)))
    });
    let (mut valid, mut bound) = (0, 0);
    for (listing, sketch) in printable.take(PROGRAMS) {
        let (expected, mut found) =
            (in_neutral_notation(&sketch, policy), parsed(language, &listing));
        // A language's own loop may mention its variable more often.
        found.uses.retain(|key, _| expected.uses.contains_key(key));
        assert_eq!(found, expected, "\n{}\n{}", listing.text, sketch.listing.text);
        valid += usize::from(expected.errors.is_empty());
        bound += expected.uses.values().flatten().count();
    }
    assert!(valid >= 3 && bound >= PROGRAMS, "too few programs say anything: {valid}, {bound}");
}

fn statement(listing: &Listing, line: u32) -> usize {
    listing.lines.partition_point(|it| *it <= line)
}

fn in_neutral_notation(sketch: &Sketch, policy: &Policy) -> Bindings {
    let analysis = sketch.analyze(policy);
    let at = |location| statement(&sketch.listing, analysis.sources.line_column(location).line);
    let mut bindings = Bindings::default();
    for binding in analysis.resolved.iter().flat_map(|it| it.bindings()) {
        let name = &analysis.text[binding.span];
        if !name.starts_with('f') {
            let key = (at(analysis.text.locate(binding.span)), name.into());
            bindings.uses.insert(key, binding.declaration.map(|it| at(analysis.text.locate(it))));
        }
    }
    let errors = analysis.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    bindings.errors = errors.map(|it| at(it.primary.location)).collect();
    bindings
}

fn parsed(language: Language, listing: &Listing) -> Bindings {
    let mut options = Options::default();
    options.language = Some(language);
    let resolution =
        purview::resolve(SourceFile::new("a", listing.text.clone()), &mut Vec::new(), &options);
    let uses = resolution.uses.iter().map(|it| {
        let declaration = it.declaration.as_ref().map(|it| statement(listing, it.line));
        ((statement(listing, it.place.line), it.name.clone()), declaration)
    });
    // `unset-variable` comes from flow analysis, not from the scoping rules.
    let errors = resolution
        .report
        .diagnostics()
        .filter(|it| it.severity == Severity::Error && it.rule != "cjass/unset-variable");
    Bindings {
        uses: uses.collect(),
        errors: errors.map(|it| statement(listing, it.place.line)).collect(),
    }
}
