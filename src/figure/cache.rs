//! Results kept by their inputs, up to a bound on memory.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;

const MOST_BYTES: usize = 256 << 20;
/// Keeps the search through the entries short, however small they are.
const MOST_ENTRIES: usize = 512;

/// Drops the result that was used longest ago when it is full.
#[derive(Default)]
pub struct Cache {
    /// The most recently used is last.
    entries: Mutex<VecDeque<Entry>>,
}

struct Entry {
    key: String,
    kind: TypeId,
    bytes: usize,
    value: Arc<dyn Any + Send + Sync>,
}

impl Cache {
    /// The value of this type kept under `key`, if any.
    pub fn get<T: Any + Send + Sync>(&self, key: &str) -> Option<Arc<T>> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.iter().position(|entry| entry.kind == TypeId::of::<T>() && entry.key == key)?;
        let entry = entries.remove(place)?;
        let value = Arc::clone(&entry.value);
        entries.push_back(entry);
        value.downcast().ok()
    }

    /// The value kept under `key`, or else the one computed now. Errors are not kept.
    pub fn get_or_compute<T: Any + Send + Sync>(
        &self,
        key: String,
        bytes: impl FnOnce(&T) -> usize,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        if let Some(value) = self.get(&key) {
            return Ok(value);
        }
        let value = Arc::new(compute()?);
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries.push_back(Entry { key, kind: TypeId::of::<T>(), bytes: bytes(&value), value: value.clone() });
        // The newest stays even if it is too large by itself: it is in use, so dropping it would free nothing.
        while entries.len() > MOST_ENTRIES
            || entries.len() > 1 && entries.iter().map(|entry| entry.bytes).sum::<usize>() > MOST_BYTES
        {
            entries.pop_front();
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_used_longest_ago_makes_room() {
        let cache = Cache::default();
        let keep = |key: &str, value: u8| *cache.get_or_compute(key.into(), |_| MOST_BYTES / 2, || Ok(value)).unwrap();
        assert_eq!([keep("a", 1), keep("b", 2), keep("a", 9), keep("c", 3)], [1, 2, 1, 3]);
        assert_eq!(cache.get::<u8>("b"), None);
        assert_eq!(cache.get::<u8>("a"), Some(Arc::new(1)));
        assert_eq!(cache.get::<u16>("a"), None);
    }
}
