//! Frees large values without making the caller wait.

/// Drops `value` on another thread of the pool, as soon as one is idle.
pub fn discard(value: impl Send + 'static) {
    // With one thread, a spawned job may never run.
    if rayon::current_num_threads() > 1 {
        rayon::spawn(move || drop(value));
    }
}
