//! The threads that all work runs on. Their stacks fit the deepest input that is accepted.

use std::sync::LazyLock;
use std::thread;
use std::thread::available_parallelism;

use purview_core::evaluate::RuntimeErrorKind;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Sources};
use purview_frontend::{Analysis, STACK_BYTES};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::SourceFile;

/// More than this find little to do.
const MAX_THREADS: usize = 8;

/// Given this count, rayon takes `RAYON_NUM_THREADS`, or else one thread for each core.
const RAYONS_CHOICE: usize = 0;

/// `None` if the system has no room for even one thread.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let cores = available_parallelism().map_or(1, usize::from);
    let is_too_large =
        |pool: &ThreadPool| cores > MAX_THREADS && pool.current_num_threads() == cores;
    match build(RAYONS_CHOICE) {
        Some(pool) if is_too_large(&pool) => build(MAX_THREADS).or(Some(pool)),
        // What room is left had better go to the heap than to more stacks.
        chosen => chosen.or_else(|| build(1)),
    }
});

pub(crate) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Without a pool no program is read, since the caller's own stack may overflow.
pub(crate) fn refusal(main: &SourceFile) -> Option<Analysis> {
    POOL.is_none().then(|| {
        let message = format!("cannot start a thread with a stack of {} MiB", STACK_BYTES >> 20);
        let mut diagnostics = Diagnostics::default();
        diagnostics
            .error(format!("run/{}", RuntimeErrorKind::Limit), Location::default(), message)
            .help("raise the limit on memory or on threads, such as `ulimit -v` or `ulimit -u`");
        Analysis::unresolved(Sources::new(main.name.clone(), String::new()), diagnostics)
    })
}

fn build(count: usize) -> Option<ThreadPool> {
    let mut started = Vec::new();
    let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
        started.push(thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?);
        Ok(())
    });
    let pool = builder.build().ok();
    if pool.is_none() {
        // The next try needs their stacks.
        started.into_iter().for_each(|it| _ = it.join());
    }
    pool
}
