//! Runs the preprocessor, with the parser working on its text meanwhile.

use purview_core::policy::Policy;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::Sources;
use purview_core::source::loader::Loader;
use purview_core::source::span::{MappedText, Span};

use crate::assemble::api::Api;
use crate::memory::{Recording, Settings};
use crate::preprocess::{Earlier, Notes, Preprocessed, Reader, preprocess};
use crate::shared::config::Config;
use crate::syntax::line::BodySummary;
use crate::syntax::{self, Parser};

pub(super) struct Read {
    pub(super) text: MappedText,
    pub(super) program: Span,
    pub(super) notes: Notes,
    pub(super) api: Api,
    /// It has yet to finish.
    pub(super) parser: Parser,
    pub(super) skipped_bodies: Vec<BodySummary>,
}

pub(super) fn read(
    sources: &mut Sources,
    loader: &mut dyn Loader,
    (config, own_policy): (&Config, &Policy),
    diagnostics: &mut Diagnostics,
    mut recording: Option<&mut Recording>,
) -> Read {
    let (analysis, plain, mut api_tree) =
        match recording.as_mut().and_then(|it| it.take_inputs(config)) {
            Some((analysis, plain, api_tree)) => (Some(analysis), plain, api_tree),
            None => Default::default(),
        };
    let earlier = analysis.map(|it| Earlier::new(it, &plain, api_tree.is_some()));
    let (mut api, mut parser) = (Api::Lines(Vec::new()), Parser::default());
    let read_api: Reader = &mut |text, span| {
        let is_known =
            analysis.is_some_and(|it| it.text.as_str().get(..it.start as usize) == Some(text));
        api = match api_tree.take().filter(|_| is_known) {
            Some(tree) => Api::Assembled(Box::new(tree)),
            None => Api::Lines(syntax::parse(text, span)),
        }
    };
    // After an edit, the parser waits to learn which bodies it can skip.
    let read_program: Reader = &mut |text, span| {
        if analysis.is_none() {
            parser.feed(text, span)
        }
    };
    let Preprocessed { text, program, notes, plain } = preprocess(
        sources,
        loader,
        config,
        diagnostics,
        earlier.as_ref(),
        [read_api, read_program],
    );
    let skipped_bodies = recording.map_or_else(Vec::new, |it| {
        it.compare((&text, program), plain, sources, Settings::new(config, own_policy))
    });
    Read { text, program, notes, api, parser, skipped_bodies }
}
