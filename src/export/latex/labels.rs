//! The room that the words of a TikZ graph take, and where a label is clear of the others. Lengths are in centimetres.

use super::placement::Point;

/// Between two boxes.
const MARGIN: f32 = 0.08;
/// Of a line in `\scriptsize`.
const LINE: f32 = 0.36;
/// How far along its arrow a label stands, in order of preference.
const POSITIONS: [f32; 13] = [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.14, 0.86];

#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub width: f32,
    pub height: f32,
}

impl Size {
    /// Of lines in `\scriptsize\sffamily`. It errs on the large side.
    pub fn of_lines(lines: &[String]) -> Size {
        let letter = |c: char| match c {
            'i' | 'j' | 'l' | ',' | ':' | ' ' => 0.09,
            'm' | 'w' | 'A'..='Z' => 0.23,
            _ if c.is_ascii() => 0.14,
            // It may be set as its code point.
            _ => 1.1,
        };
        let width = lines.iter().map(|line| line.chars().map(letter).sum()).fold(0.0, f32::max);
        Size { width: width + 0.12, height: LINE * lines.len() as f32 }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub centre: Point,
    pub size: Size,
}

impl Area {
    pub fn meets(&self, other: &Area) -> bool {
        (self.centre.0 - other.centre.0).abs() < (self.size.width + other.size.width) / 2.0 + MARGIN
            && (self.centre.1 - other.centre.1).abs() < (self.size.height + other.size.height) / 2.0 + MARGIN
    }

    pub fn has(&self, point: Point) -> bool {
        self.meets(&Area { centre: point, size: Size::default() })
    }
}

/// A place on `curve` that is clear of all that is `taken`, and hides the fewest points of other arrows.
pub fn place(size: Size, curve: impl Fn(f32) -> Point, taken: &[Area], arrows: &[Point]) -> Option<Area> {
    let areas = POSITIONS.into_iter().map(|position| Area { centre: curve(position), size });
    let clear = areas.filter(|area| !taken.iter().any(|other| area.meets(other)));
    clear.min_by_key(|area| arrows.iter().filter(|point| area.has(**point)).count())
}
