//! Edits to a file.

mod offers;
mod site;

pub use offers::{Offer, offers};
pub use site::Site;
