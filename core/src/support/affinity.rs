//! Shares out work so that each thread first takes the items that it has allocated, oldest first.
//!
//! Memory that another thread has allocated is several times as slow to free. And the allocator can
//! reuse a page only when all of it is free, which happens soonest in the order of allocation.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Where and when something was allocated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Affinity {
    thread: u32,
    sequence: u32,
}

impl Affinity {
    pub fn current() -> Self {
        thread_local!(static NEXT: Cell<u32> = const { Cell::new(0) });
        Self { thread: current_thread() as u32, sequence: NEXT.replace(NEXT.get().wrapping_add(1)) }
    }
}

/// Calls `work` on each item, on all cores and in any order.
pub fn for_each<T: Send>(items: impl Iterator<Item = (Affinity, T)>, work: impl Fn(T) + Sync) {
    let threads = rayon::current_num_threads();
    let mut lists: Vec<Vec<(u32, T)>> = (0..threads).map(|_| Vec::new()).collect();
    items.for_each(|(it, item)| lists[it.thread as usize % threads].push((it.sequence, item)));
    let sort = |mut list: Vec<(u32, T)>| {
        list.sort_by_key(|it| it.0);
        Queue(Mutex::new(list.into()))
    };
    let queues: Vec<Queue<(u32, T)>> = lists.into_iter().map(sort).collect();
    (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
        for step in 0..threads {
            let Queue(queue) = &queues[(current_thread() + step) % threads];
            let take = if step == 0 { VecDeque::pop_front } else { VecDeque::pop_back };
            let next = || take(&mut queue.lock().unwrap_or_else(PoisonError::into_inner));
            std::iter::from_fn(next).for_each(|(_, item)| work(item));
        }
    });
}

fn current_thread() -> usize {
    rayon::current_thread_index().unwrap_or(0)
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
        let affinities = (0..).map(|it| Affinity { thread: it % 7 * 3, sequence: it % 5 });
        for_each(affinities.zip(&mut counts), |count| *count += 1);
        assert_eq!(counts, [1; 1000]);
    }
}
