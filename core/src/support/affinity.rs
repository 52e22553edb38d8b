//! Shares out work so that each thread first takes the items that it has allocated.
//!
//! Memory that another thread has allocated is several times as slow to free.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// A thread of the pool.
#[derive(Clone, Copy, Debug, Default)]
pub struct Affinity(u16);

impl Affinity {
    pub fn current() -> Self {
        Self(rayon::current_thread_index().unwrap_or(0) as u16)
    }
}

/// Calls `work` on each item, on all cores and in any order.
pub fn for_each<T: Send>(items: impl Iterator<Item = (Affinity, T)>, work: impl Fn(T) + Sync) {
    let threads = rayon::current_num_threads();
    let mut queues: Vec<VecDeque<T>> = (0..threads).map(|_| VecDeque::new()).collect();
    items
        .for_each(|(Affinity(thread), item)| queues[usize::from(thread) % threads].push_back(item));
    let queues: Vec<Queue<T>> = queues.into_iter().map(|it| Queue(Mutex::new(it))).collect();
    (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
        let own = usize::from(Affinity::current().0);
        for step in 0..threads {
            let Queue(queue) = &queues[(own + step) % threads];
            let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).pop_front();
            std::iter::from_fn(next).for_each(&work);
        }
    });
}

/// Each has a cache line of its own.
#[repr(align(128))]
struct Queue<T>(Mutex<VecDeque<T>>);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_is_taken_once_whatever_its_thread() {
        let mut counts = vec![0; 1000];
        for_each((0..).map(|it| Affinity(it % 7 * 3)).zip(&mut counts), |count| *count += 1);
        assert_eq!(counts, [1; 1000]);
    }
}
