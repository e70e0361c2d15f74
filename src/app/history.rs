//! Undo and redo.

const MOST_STEPS: usize = 200;

pub struct History<T> {
    past: Vec<T>,
    present: T,
    future: Vec<T>,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn new(present: T) -> Self {
        Self { past: Vec::new(), present, future: Vec::new() }
    }

    /// Makes `value` a step if it differs from the last one, and says whether it did.
    pub fn record(&mut self, value: &T) -> bool {
        if *value == self.present {
            return false;
        }
        if self.past.len() == MOST_STEPS {
            self.past.remove(0);
        }
        self.past.push(std::mem::replace(&mut self.present, value.clone()));
        self.future.clear();
        true
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, value: &mut T) {
        self.record(value);
        Self::step(&mut self.past, &mut self.present, &mut self.future, value);
    }

    pub fn redo(&mut self, value: &mut T) {
        self.record(value);
        Self::step(&mut self.future, &mut self.present, &mut self.past, value);
    }

    fn step(from: &mut Vec<T>, present: &mut T, to: &mut Vec<T>, value: &mut T) {
        if let Some(next) = from.pop() {
            to.push(std::mem::replace(present, next));
            value.clone_from(present);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_step_after_an_undo_forgets_what_was_undone() {
        let (mut history, mut value) = (History::new(1), 2);
        history.undo(&mut value);
        assert_eq!(value, 1);
        history.redo(&mut value);
        assert_eq!(value, 2);
        history.undo(&mut value);
        value = 3;
        history.redo(&mut value);
        assert_eq!((value, history.can_redo()), (3, false));
    }
}
