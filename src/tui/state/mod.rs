//! What every pane reads. Nothing here draws or knows a pane.

mod charted;
mod checking;
mod desk;
mod disk;
mod filter;
mod history;
mod imports;
mod play;
mod recovery;
mod selection;
mod stepped;
mod workspace;

pub use charted::{in_reading_order, leaving, line_at_fault};
pub use desk::{Desk, Focus, Screen};
pub use disk::Disk;
pub use filter::Filter;
pub use history::History;
pub use imports::Imports;
pub use play::{Choice, Play};
pub use recovery::{Journal, Unsaved};
pub use selection::{Aim, Selection, Spot};
pub use stepped::{Origin, Stepped};
pub use workspace::Workspace;
