//! Keeps what was last worked out, for callers that ask with the same key again and again.

use std::sync::{Arc, Mutex};

use super::parallel::lock;
use crate::error::Result;

/// A clone starts empty.
pub(crate) struct Latest<K, V>(Mutex<Option<(K, Arc<V>)>>);

impl<K: PartialEq + Clone, V> Latest<K, V> {
    /// No lock is held during `make`, so two threads may both do that work.
    pub(crate) fn get(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let mut kept = lock(&self.0);
        if let Some((_, value)) = kept.as_ref().filter(|kept| kept.0 == *key) {
            return Ok(value.clone());
        }
        *kept = None;
        drop(kept);
        let value = Arc::new(make()?);
        *lock(&self.0) = Some((key.clone(), value.clone()));
        Ok(value)
    }
}

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K, V> Clone for Latest<K, V> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<K, V> std::fmt::Debug for Latest<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Latest")
    }
}
