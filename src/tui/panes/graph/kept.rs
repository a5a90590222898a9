//! What is worked out from a whole report, kept so that no key has to work it out again.

use crate::proof::Report;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

pub struct Kept<T>(RefCell<Option<(Weak<Report>, Rc<T>)>>);

impl<T> Default for Kept<T> {
    fn default() -> Kept<T> {
        Kept(RefCell::new(None))
    }
}

impl<T> Kept<T> {
    pub fn of(&self, report: &Arc<Report>, make: impl FnOnce() -> T) -> Rc<T> {
        let mut kept = self.0.borrow_mut();
        kept.take_if(|(known, _)| known.as_ptr() != Arc::as_ptr(report));
        kept.get_or_insert_with(|| (Arc::downgrade(report), Rc::new(make()))).1.clone()
    }

    pub fn forget(&self) {
        self.0.take();
    }
}
