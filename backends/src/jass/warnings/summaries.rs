//! What each check has learned about each function, which it keeps for the next version of a script.
//!
//! If the front end has reused a function, a check that found nothing there can find something now
//! only if the summary of a callee has changed, or a fact about the whole script.

use ecow::EcoString;
use purview_cjass::ir::{Function, Script};
use purview_core::lints::Linter;

use super::{desync, misplaced_wait, object_leak, unset_global, use_after_destroy};

#[derive(Default)]
pub struct Summaries {
    names: Vec<EcoString>,
    pub(super) object_leak: object_leak::Memory,
    pub(super) use_after_destroy: PerFunction<use_after_destroy::Summary>,
    pub(super) desync: desync::Memory,
    pub(super) misplaced_wait: PerFunction<misplaced_wait::Summary>,
    pub(super) missing_function: PerFunction<()>,
    pub(super) unset_global: unset_global::Memory,
    pub(super) out_of_range: PerFunction<()>,
    pub(super) missing_operator: PerFunction<()>,
    pub(super) handle_leak: PerFunction<()>,
}

/// One value for each function of the script.
pub(super) struct PerFunction<T> {
    values: Vec<T>,
    /// Whether a warning was found or held back in each function.
    has_warned: Vec<bool>,
}

impl Summaries {
    /// Forgets everything, unless `script` has the same functions as the last one.
    pub(super) fn prepare_for(&mut self, script: &Script) {
        let names = script.functions.iter().map(|it| &it.name);
        if !names.clone().eq(&self.names) {
            *self = Self { names: names.cloned().collect(), ..Self::default() };
        }
    }
}

impl<T> Default for PerFunction<T> {
    fn default() -> Self {
        Self { values: Vec::new(), has_warned: Vec::new() }
    }
}

impl<T> PerFunction<T> {
    /// Forgets the values, because something that all of them depend on has changed.
    pub(super) fn clear(&mut self) {
        self.values.clear();
    }

    /// Updates values that depend only on their own function.
    pub(super) fn survey<'a>(
        &mut self,
        script: &'a Script,
        mut survey: impl FnMut(&'a Function) -> T,
    ) -> &[T] {
        self.update(script, |function, _| (survey(function), false), |_, _| false)
    }

    /// Updates values that also depend on those above, which `summarize` gets. It may warn.
    pub(super) fn summarize<'a>(
        &mut self,
        script: &'a Script,
        linter: &mut Linter,
        mut summarize: impl FnMut(&'a Function, &[T], &mut Linter) -> T,
    ) -> &[T]
    where
        T: PartialEq,
    {
        let compute = |function, above: &[T]| {
            let before = linter.count();
            (summarize(function, above, linter), linter.count() > before)
        };
        self.update(script, compute, T::ne)
    }

    fn update<'a>(
        &mut self,
        script: &'a Script,
        mut compute: impl FnMut(&'a Function, &[T]) -> (T, bool),
        affects_others: impl Fn(&T, &T) -> bool,
    ) -> &[T] {
        self.has_warned.resize(script.functions.len(), false);
        for (index, function) in script.functions.iter().enumerate() {
            if function.is_reused && index < self.values.len() && !self.has_warned[index] {
                continue;
            }
            let value;
            (value, self.has_warned[index]) = compute(function, &self.values[..index]);
            match self.values.get_mut(index) {
                Some(old) if !affects_others(old, &value) => *old = value,
                _ => {
                    self.values.truncate(index);
                    self.values.push(value);
                }
            }
        }
        &self.values
    }
}
