//! A program with the meaning of each of its names.

pub(crate) mod program;
pub(crate) mod uses;

use std::sync::Arc;

use purview_backends::picture;
use purview_core::explain::initialization::{self, StepKind};
use purview_frontend::Analysis;
use serde::Serialize;

use crate::{JSON_VERSION, Place, Report, Use};

/// A program with the meaning of each of its names, from [`resolve`](crate::resolve).
#[non_exhaustive]
pub struct Resolution {
    pub report: Report,
    /// Every read, write and call in the user's files, in the order of the text.
    pub uses: Vec<Use>,
    pub(crate) analysis: Arc<Analysis>,
}

/// The forms in which [`Resolution::graph`] can draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    Svg,
    /// For Graphviz.
    Dot,
    Json,
}

/// The initialisers that run together, in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Initialization {
    /// The class whose instances they initialise, or `None` if they run when the program starts.
    pub class: Option<String>,
    pub steps: Vec<InitializationStep>,
}

/// The initialiser of one variable, or a constructor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InitializationStep {
    pub kind: StepKind,
    pub name: String,
    pub place: Place,
}

impl Resolution {
    pub(crate) fn new(analysis: Analysis) -> Self {
        Self { uses: uses::collect(&analysis), ..Self::without_uses(analysis) }
    }

    pub(crate) fn without_uses(mut analysis: Analysis) -> Self {
        let report =
            Report::new(analysis.sources.clone(), std::mem::take(&mut analysis.diagnostics));
        Self { report, uses: Vec::new(), analysis: Arc::new(analysis) }
    }

    /// The scope graph of the main file, or of each function or class named `function`.
    ///
    /// Returns `None` if there is no such function, or the program could not be read at all.
    pub fn graph(&self, function: Option<&str>, format: GraphFormat) -> Option<String> {
        #[derive(Serialize)]
        struct Document {
            version: u32,
            #[serde(flatten)]
            picture: picture::Picture,
        }
        let picture = picture::collect(&self.analysis, self.analysis.resolved.as_ref()?, function)?;
        match format {
            GraphFormat::Svg => Some(picture::svg(&picture)),
            GraphFormat::Dot => Some(picture::dot(&picture)),
            GraphFormat::Json => {
                serde_json::to_string(&Document { version: JSON_VERSION, picture })
                    .ok()
                    .map(|it| it + "\n")
            }
        }
    }

    /// The order in which the program initialises its globals and members.
    ///
    /// It is empty for a language whose front end does not record initialisers.
    pub fn initialization(&self) -> Vec<Initialization> {
        let Analysis { sources, text, resolved: Some(resolved), .. } = &*self.analysis else {
            return Vec::new();
        };
        let (program, order) = (&resolved.graph.program, initialization::order(&resolved.graph));
        let name = |it| program.spelling(program.declarations[it].name).to_owned();
        let step = |step: initialization::Step| InitializationStep {
            kind: step.kind,
            name: name(step.declaration),
            place: Place::new(sources, text.locate(program.declarations[step.declaration].span)),
        };
        let classes = order.classes.into_iter().map(|(class, steps)| (Some(name(class)), steps));
        std::iter::once((None, order.at_start))
            .chain(classes)
            .filter(|(_, steps)| !steps.is_empty())
            .map(|(class, steps)| Initialization {
                class,
                steps: steps.into_iter().map(step).collect(),
            })
            .collect()
    }
}

impl std::fmt::Debug for Resolution {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Resolution");
        fields.field("report", &self.report).field("uses", &self.uses).finish_non_exhaustive()
    }
}
