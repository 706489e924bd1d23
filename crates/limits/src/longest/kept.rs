//! Samples of a transform, kept for later points.

use crate::Result;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

/// Bounds the memory of a long-lived law.
const MOST: usize = 200;

pub struct Kept<K, V>(Mutex<HashMap<K, Arc<V>>>);

impl<K: Eq + Hash, V> Kept<K, V> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// No lock is held during `make`, which may wait for threads that are asking for the same key.
    pub fn get_or(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let map = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = map().get(&key) {
            return Ok(value.clone());
        }
        let value = Arc::new(make()?);
        let mut map = map();
        if map.len() == MOST {
            map.clear();
        }
        Ok(map.entry(key).or_insert(value).clone())
    }
}
