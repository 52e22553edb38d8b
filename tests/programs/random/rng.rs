//! A seeded random generator. It takes `&self`, so that calls can nest in one expression.

use std::cell::RefCell;
use std::ops::RangeInclusive;

pub struct Rng(RefCell<fastrand::Rng>);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(RefCell::new(fastrand::Rng::with_seed(seed)))
    }

    pub fn number(&self, range: RangeInclusive<i32>) -> i32 {
        self.0.borrow_mut().i32(range)
    }

    pub fn percent(&self, chance: i32) -> bool {
        self.number(1..=100) <= chance
    }

    pub fn pick<T: Clone>(&self, items: &[T]) -> T {
        self.choose(items).expect("there is something to pick").clone()
    }

    pub fn choose<T>(&self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let items = Vec::from_iter(items);
        self.0.borrow_mut().choice(items)
    }

    pub fn shuffled<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        self.0.borrow_mut().shuffle(&mut items);
        items
    }
}
