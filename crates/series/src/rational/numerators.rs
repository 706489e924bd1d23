//! A list of integers that stays off the heap while each is short.

use crate::rug::Integer;
use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

/// It has words, or integers, or once integers have been asked of words, both.
#[derive(Clone, Debug)]
pub struct Numerators {
    words: Option<Vec<i128>>,
    integers: OnceLock<Vec<Integer>>,
}

impl Numerators {
    pub fn words(&self) -> Option<&[i128]> {
        self.words.as_deref()
    }

    pub fn count(&self) -> usize {
        self.words().map_or_else(|| self.len(), <[i128]>::len)
    }

    pub fn into_integers(mut self) -> Vec<Integer> {
        std::mem::take(&mut *self)
    }
}

impl From<Vec<Integer>> for Numerators {
    fn from(integers: Vec<Integer>) -> Self {
        Self { words: None, integers: integers.into() }
    }
}

impl From<Vec<i128>> for Numerators {
    fn from(words: Vec<i128>) -> Self {
        Self { words: Some(words), integers: OnceLock::new() }
    }
}

impl Deref for Numerators {
    type Target = Vec<Integer>;

    fn deref(&self) -> &Vec<Integer> {
        self.integers.get_or_init(|| self.words.iter().flatten().map(|&word| word.into()).collect())
    }
}

impl DerefMut for Numerators {
    fn deref_mut(&mut self) -> &mut Vec<Integer> {
        _ = self.len();
        self.words = None;
        self.integers.get_mut().expect("they have just been asked for")
    }
}
