//! Tables of nodes, kept between integrals.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

/// A cache that would hold more bytes than this starts afresh.
const CAPACITY: usize = 64 << 20;

pub struct Cache<K, T>(Mutex<Tables<K, T>>);

struct Tables<K, T> {
    by_key: HashMap<K, Arc<Vec<T>>>,
    bytes: usize,
}

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self(Mutex::new(Tables { by_key: HashMap::new(), bytes: 0 }))
    }
}

impl<K: Hash + Eq, T> Cache<K, T> {
    pub fn clear(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) =
            Tables { by_key: HashMap::new(), bytes: 0 };
    }

    /// The table under `key`, each entry of which holds about `entry_bits` bits.
    pub fn get(&self, key: K, entry_bits: u32, make: impl FnOnce() -> Vec<T>) -> Arc<Vec<T>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = lock().by_key.get(&key) {
            return table.clone();
        }
        // Built unlocked: while it waits, this thread may steal work that needs the cache too.
        let table = Arc::new(make());
        let bytes = table.len() * (entry_bits as usize / 8 + 2 * size_of::<T>());
        if bytes <= CAPACITY {
            if lock().bytes + bytes > CAPACITY {
                self.clear();
            }
            let mut tables = lock();
            tables.bytes += bytes;
            tables.by_key.insert(key, table.clone());
        }
        table
    }
}
