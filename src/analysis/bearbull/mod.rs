//! The bearbull method.
