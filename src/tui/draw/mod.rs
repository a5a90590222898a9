//! What every pane and overlay draws with.

mod area;
pub mod assumptions;
mod caption;
mod marks;
mod pen;
mod rule;
mod text;

pub use area::{padded, take_bottom, take_left, take_right, take_top};
pub use caption::caption;
pub use marks::{edge_caption, entry_mark, mark, mode, stroke, verdict_mark};
pub use pen::{Pen, Target};
pub use rule::rule;
pub(crate) use text::row;
pub use text::{FRAMES, Paragraph, Row, near_focus, pair_within, sentence, width, wrapped};
