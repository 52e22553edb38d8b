//! The files of a program that is read many times, and on several threads.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use crate::{Loader, SourceFile};

type Cache = HashMap<(String, String), Option<SourceFile>>;

/// Caches the files of a loader. A shared reference to it is itself a loader.
pub(crate) struct SharedFiles<'a>(Mutex<(&'a mut dyn Loader, Cache)>);

impl<'a> SharedFiles<'a> {
    pub(crate) fn new(loader: &'a mut dyn Loader) -> Self {
        Self(Mutex::new((loader, Cache::new())))
    }
}

impl Loader for &SharedFiles<'_> {
    fn load(&mut self, path: &str, from: &str) -> std::io::Result<Option<SourceFile>> {
        let (loader, cache) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let request = (path.to_owned(), from.to_owned());
        if let Some(known) = cache.get(&request) {
            return Ok(known.clone());
        }
        let file = loader.load(path, from)?;
        Ok(cache.entry(request).or_insert(file).clone())
    }
}
