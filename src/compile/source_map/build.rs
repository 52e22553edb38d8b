//! Makes a source map of what the back end says about its output.

use indexmap::IndexSet;
use purview_backends::jass::SlotLayout;
use purview_backends::jass::origins::{Item, Line, Part};
use purview_backends::map::checksum_of_code;
use purview_cjass::SUPPORT_FILE;
use purview_cjass::ir::{Inlining, Origin, Purpose};
use purview_core::program::{ConstructKind, DeclarationId};
use purview_core::resolve::Resolved;
use purview_core::source::files::{ExpansionKind, Location};
use purview_core::source::span::Span;
use purview_core::source::text::displayable;
use purview_frontend::Analysis;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::json::EXTRAS_VERSION;
use super::{Extras, History, Local, Position, Source, SourceMap, Step, Symbol, Variable};
use crate::report::trail;

struct Builder<'a> {
    analysis: &'a Analysis,
    resolved: &'a Resolved,
    /// The first and the last word of each arm and each loop's body, in order.
    blocks: Vec<(Span, Span)>,
    sources: Vec<Source>,
    /// By a file's name: its index in `sources`, and the offsets of its characters that take two
    /// UTF-16 units.
    files: FxHashMap<&'a str, (u32, Vec<usize>)>,
    steps: IndexSet<Step, FxBuildHasher>,
    histories: IndexSet<History, FxBuildHasher>,
}

impl SourceMap {
    pub(crate) fn new(
        analysis: &Analysis,
        resolved: &Resolved,
        items: &[Item],
        script: &[u8],
    ) -> Self {
        let constructs = resolved.graph.program.constructs.values().iter();
        let mut blocks: Vec<_> = constructs
            .filter(|it| matches!(it.kind, ConstructKind::Arm | ConstructKind::LoopBody))
            .map(|it| (it.opener, it.closer))
            .collect();
        blocks.sort_unstable();
        let (sources, files, steps) = Default::default();
        // Lines of no origin have the first history.
        let histories = IndexSet::from_iter([History::default()]);
        let mut builder = Builder { analysis, resolved, blocks, sources, files, steps, histories };
        let (mut positions, mut lines, mut symbols) = (Vec::new(), Vec::new(), Vec::new());
        for item in items {
            // The IR has no origins for types.
            let type_name = (item.origin == Origin::default())
                .then(|| {
                    Some(
                        resolved.graph.program.declarations
                            [resolved.graph.lookup_global(&item.name)?]
                        .span,
                    )
                })
                .flatten();
            for line in &item.lines {
                let span = type_name.unwrap_or_else(|| builder.span_of(line));
                let [first, end] = [line.numbers.start, line.numbers.end].map(|it| it as usize);
                positions.resize(first, None);
                positions.resize(end, builder.position_of(span));
                lines.resize(first, 0);
                lines.resize(end, builder.history(span, line.generated, &line.inlinings));
            }
            symbols.extend(builder.symbol(item, type_name.unwrap_or(item.origin.name)));
        }
        let extras = Extras {
            version: EXTRAS_VERSION,
            checksum: checksum_of_code(script),
            is_stamped: false,
            steps: builder.steps.into_iter().collect(),
            histories: builder.histories.into_iter().collect(),
            lines,
            symbols,
        };
        Self { file: None, sources: builder.sources, positions, extras }
    }
}

impl Builder<'_> {
    fn symbol(&mut self, item: &Item, name: Span) -> Option<Symbol> {
        let (first, last) = item.lines.first().zip(item.lines.last())?;
        (!item.name.is_empty()).then(|| Symbol {
            name: item.name.to_string(),
            long_name: item.long_name.as_deref().map(Into::into),
            source_name: Some(self.text(name))
                .filter(|it| item.origin.purpose.is_none() && !is_anonymous(it)),
            lines: [first.numbers.start, last.numbers.end],
            locals: item.is_function.then(|| item.slots.iter().map(|it| self.local(it)).collect()),
        })
    }

    fn local(&mut self, slot: &SlotLayout) -> Local {
        let program = &self.resolved.graph.program;
        // A function may be inlined several times into another.
        let declarations = IndexSet::<_, FxBuildHasher>::from_iter(&slot.declarations);
        let variable = |id: &DeclarationId| {
            let declared = &program.declarations[*id];
            Some(Variable {
                name: program.spelling(declared.name).into(),
                at: self.position_of(declared.span)?,
                history: self.history(declared.span, None, &[]),
            })
        };
        Local {
            name: slot.name.to_string(),
            variables: declarations.into_iter().filter_map(variable).collect(),
        }
    }

    /// The last arm of a branch starts where the one above it ends.
    fn span_of(&self, &Line { span, part, declaration, .. }: &Line) -> Span {
        let span = declaration.map_or(span, |it| self.resolved.graph.program.declarations[it].span);
        let from_end = match part {
            Part::Start => return span,
            Part::Else => 1,
            Part::End => 0,
        };
        let blocks = &self.blocks[self.blocks.partition_point(|(it, _)| it.start < span.start)..];
        let Some((opener, _)) = blocks.first().filter(|(it, _)| it.start < span.end) else {
            return span;
        };
        let own = &blocks[..blocks.partition_point(|(it, _)| it == opener)];
        own.iter().nth_back(from_end).map_or(span, |(_, closer)| *closer)
    }

    fn history(
        &mut self,
        span: Span,
        generated: Option<Origin>,
        inlinings: &[(Inlining, Origin)],
    ) -> u32 {
        let mut steps = Vec::new();
        let is_support = self.is_support(span);
        self.add_expansions(span, &mut steps, |_| true);
        for (inlining, origin) in inlinings {
            let function = self.describe(*origin);
            let (span, message) = match *inlining {
                // A generated call of an initializer has the place of its name.
                Inlining::Copied { call, .. } if call == origin.name => {
                    (call, format!("inlined where the start-up calls {function}"))
                }
                Inlining::Copied { call, .. } => {
                    (call, format!("inlined at this call of {function}"))
                }
                Inlining::Pasted { code, .. } => {
                    (code, format!("has this code of {function}, which was inlined"))
                }
            };
            if self.is_support(span) {
                continue;
            }
            let at = self.position_of(span).or_else(|| self.position_of(origin.name));
            steps.extend(at.map(|at| Step { message, at }));
            self.add_expansions(span, &mut steps, |kind| kind != ExpansionKind::Include);
        }
        let trail = steps.into_iter().map(|it| self.steps.insert_full(it).0 as u32);
        // One expression may call a function several times.
        let trail = IndexSet::<_, FxBuildHasher>::from_iter(trail).into_iter().collect();
        let generated = generated
            .map(|it| self.describe(it))
            .or_else(|| is_support.then(|| "what a built-in macro needs".into()));
        self.histories.insert_full(History { generated, trail }).0 as u32
    }

    fn add_expansions(
        &mut self,
        span: Span,
        steps: &mut Vec<Step>,
        is_wanted: fn(ExpansionKind) -> bool,
    ) {
        let trail = self.location(span).map(|it| trail(&self.analysis.sources, it));
        for (_, label) in trail.into_iter().flatten().filter(|(kind, _)| is_wanted(*kind)) {
            let message = displayable(&label.text).into_owned();
            steps.push(Step { message, at: self.position(label.location) });
        }
    }

    fn describe(&self, Origin { name, purpose }: Origin) -> String {
        match (purpose, self.text(name)) {
            (None, name) if is_anonymous(&name) => "an anonymous function".into(),
            (None, name) => format!("`{name}`"),
            (Some(purpose), name) if name.is_empty() => purpose.to_string(),
            (Some(purpose @ Purpose::Startup), name) => format!("{purpose} for `{name}`"),
            (Some(purpose), name) => format!("{purpose} `{name}`"),
        }
    }

    fn is_support(&self, span: Span) -> bool {
        self.analysis.sources.file(self.analysis.text.locate(span)).name() == SUPPORT_FILE
    }

    fn text(&self, span: Span) -> String {
        displayable(&self.analysis.text[span]).into_owned()
    }

    fn location(&self, span: Span) -> Option<Location> {
        let Analysis { sources, text, .. } = self.analysis;
        sources.user_location(text.locate(span)).filter(|_| span != Span::default())
    }

    fn position_of(&mut self, span: Span) -> Option<Position> {
        self.location(span).map(|it| self.position(it))
    }

    fn position(&mut self, location: Location) -> Position {
        let sources = &self.analysis.sources;
        let file = sources.file(location);
        let (source, wide) = self.files.entry(file.name()).or_insert_with(|| {
            let text = displayable(file.text()).into_owned();
            let shown = file.text().char_indices().zip(text.chars());
            let wide = shown.filter(|(_, it)| it.len_utf16() > 1).map(|((at, _), _)| at).collect();
            self.sources.push(Source { name: file.name().into(), text });
            (self.sources.len() as u32 - 1, wide)
        });
        let (found, offset) = (sources.line_column(location), file.range(location).start);
        let wide_before = |offset| wide.partition_point(|it| *it < offset) as u32;
        let line_start = file.line_range(found.line as usize - 1).start;
        let column = found.column - 1 + wide_before(offset) - wide_before(line_start);
        Position(*source, found.line - 1, column)
    }
}

/// An anonymous function has its keyword for a name.
fn is_anonymous(name: &str) -> bool {
    matches!(name, "lambda" | "function" | "method" | "static method")
}
