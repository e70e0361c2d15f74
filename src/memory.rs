//! How a method asks for a part of its work that an earlier run, or another method, may have done already.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A result of any type.
pub(crate) type Kept = Arc<dyn Any + Send + Sync>;

/// Keeps results by their keys, for as long as it has room.
pub(crate) trait Memory: Debug + RefUnwindSafe + Send + Sync {
    fn recall(&self, key: &dyn Key) -> Option<Kept>;

    fn keep(&self, key: Box<dyn Key>, result: Kept, bytes: usize);
}

/// The inputs of a computation. Keys of different types are never equal.
pub(crate) trait Key: Any + Send {
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    fn equals(&self, other: &dyn Key) -> bool;
}

impl<T: Any + PartialEq + Send> Key for T {
    fn equals(&self, other: &dyn Key) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// What a kept result is computed from. Its key stands for all of it.
pub(crate) trait Inputs {
    type Key: Key + PartialEq;

    fn key(&self) -> Self::Key;
}

/// For results that depend on their options alone.
impl Inputs for () {
    type Key = ();

    fn key(&self) {}
}
