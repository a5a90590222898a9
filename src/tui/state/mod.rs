//! What the explorer holds. Nothing here knows a key or draws.

mod checking;
mod disk;
mod filter;
mod layers;
mod recovery;
mod stepper;
mod timeline;
mod workspace;

pub use crate::proof::edit::{Offer, Site, offers};
pub use disk::{Disk, unused_beside};
pub use filter::Filter;
pub use layers::Layers;
pub use recovery::{Journal, Unsaved};
pub use stepper::Stepper;
pub use timeline::{Destination, Timeline};
pub use workspace::{Aim, Workspace};
