//! Results kept by their inputs, up to a bound on memory.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use crate::memory::{Kept, Key, Memory};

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
    key: Box<dyn Key>,
    bytes: usize,
    result: Kept,
}

impl Cache {
    pub fn shared() -> Arc<Self> {
        Arc::default()
    }
}

impl Memory for Cache {
    fn recall(&self, key: &dyn Key) -> Option<Kept> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.iter().position(|entry| (*entry.key).equals(key))?;
        let entry = entries.remove(place)?;
        let result = Arc::clone(&entry.result);
        entries.push_back(entry);
        Some(result)
    }

    fn keep(&self, key: Box<dyn Key>, result: Kept, bytes: usize) {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries.push_back(Entry { key, bytes, result });
        // The newest stays even if it is too large by itself: it is in use, so dropping it would free nothing.
        while entries.len() > MOST_ENTRIES
            || entries.len() > 1 && entries.iter().map(|entry| entry.bytes).sum::<usize>() > MOST_BYTES
        {
            entries.pop_front();
        }
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cache").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;

    #[test]
    fn the_result_used_longest_ago_makes_room() {
        let progress = Progress::default().remembering(Cache::shared());
        let get = |number: u8| progress.kept(&(), number, |_| MOST_BYTES / 2, |(), &number, _| Ok(number)).unwrap();
        let [one, two, one_again, _] = [1, 2, 1, 3].map(get);
        assert!(Arc::ptr_eq(&one, &one_again) && Arc::ptr_eq(&one, &get(1)));
        assert!(!Arc::ptr_eq(&two, &get(2)));
    }

    #[test]
    fn two_computations_on_the_same_inputs_are_kept_apart() {
        let progress = Progress::default().remembering(Cache::shared());
        let doubled = progress.kept(&(), 3, |_| 1, |(), number, _| Ok(2 * number)).unwrap();
        let squared = progress.kept(&(), 3, |_| 1, |(), number, _| Ok(number * number)).unwrap();
        assert_eq!([*doubled, *squared], [6, 9]);
    }
}
