//! What opens over a screen: a list to pick from, a line to type, a page to read, the technique menu.

mod frame;
mod line;
mod menu;
mod page;
mod picker;
mod preview;
mod prompt;
mod recall;
mod ways;

pub use menu::Menu;
pub use page::Page;
pub use picker::Picker;
pub use prompt::{Feedback, Prompt};
pub use ways::Ways;
