//! Breaking a formula into indented rows. Widths are in ems, and are estimates: `\nfbfit` shrinks a row that is wider.

use super::formula::{Break, Formula, Piece};
use super::tokens::Token;
use crate::syntax::Role;

/// In a construct that needs several lines, each of these starts one.
const STARTS_LINE: &[&str] = &["{", "|", "else", "let"];
/// The macro around each part that has a role.
const MARKS: &[(Role, &str)] = &[(Role::Redex, r"\nfbredex"), (Role::Captured, r"\nfbcaptured")];
const SPACE: f32 = 0.25;
const INDENT: f32 = 1.0;

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub tex: String,
    pub width: f32,
}

/// Rows as one box, which stands on its last.
pub fn stacked(rows: &[Row]) -> Row {
    let width = rows.iter().map(|row| row.width).fold(0.0, f32::max);
    // Braces keep a row that begins with a bracket from being an argument of `\\`.
    let braced: Vec<String> = rows.iter().map(|row| format!("{{{}}}", row.tex)).collect();
    match rows {
        [row] => row.clone(),
        _ => Row { tex: format!("\\nfbstack{{{}}}", braced.join("\\\\\n  ")), width },
    }
}

#[derive(Clone, Copy)]
struct Group {
    indent: f32,
    is_broken: bool,
}

impl Formula {
    pub fn width(&self) -> f32 {
        self.0.iter().map(width_of).sum()
    }

    pub fn rows(&self, width: f32) -> Vec<Row> {
        let reaches = self.reaches();
        let whole = Group { indent: 0.0, is_broken: self.width() > width };
        let mut groups = Vec::new();
        let mut pen = Pen::default();
        let mut previous: Option<&Token> = None;
        for (index, piece) in self.0.iter().enumerate() {
            let group = groups.last().copied().unwrap_or(whole);
            let overflows = pen.row.width + reaches[index] > width;
            match piece {
                Piece::Open => {
                    let indent = (pen.indent.max(group.indent - INDENT) + INDENT).min(width / 2.0);
                    groups.push(Group { indent, is_broken: overflows });
                }
                Piece::Close => drop(groups.pop()),
                Piece::Token(token, role) => {
                    if pen.row.width > width + 2.0 {
                        pen.new_row(group.indent);
                    }
                    pen.write(&token.tex, token.width, *role);
                    previous = Some(token);
                }
                Piece::Space(kind, role) => {
                    let next = self.token_after(index);
                    let starts_line = next.is_some_and(|next| STARTS_LINE.contains(&next.source.as_str()));
                    // What would not fit on a line of its own either may as well start here.
                    let is_hopeless = group.indent + reaches[index] > width && pen.row.width < width / 2.0;
                    let breaks = match kind {
                        Break::Never => false,
                        Break::AtNeed if !starts_line => overflows && !is_hopeless,
                        _ => group.is_broken,
                    };
                    if breaks && pen.row.width > group.indent {
                        pen.new_row(group.indent);
                    } else {
                        pen.write(space_between(previous, next), SPACE, *role);
                    }
                }
            }
        }
        pen.new_row(0.0);
        pen.rows
    }

    fn token_after(&self, index: usize) -> Option<&Token> {
        self.0[index..]
            .iter()
            .find_map(|piece| if let Piece::Token(token, _) = piece { Some(token) } else { None })
    }

    /// For each group and each space, the width up to the next break that is not inside what it begins.
    fn reaches(&self) -> Vec<f32> {
        let mut reaches = vec![0.0; self.0.len()];
        let mut waiting: Vec<(usize, usize, f32)> = Vec::new();
        let mut depth = 0_usize;
        let mut column = 0.0;
        for (index, piece) in self.0.iter().enumerate() {
            match piece {
                Piece::Open => {
                    waiting.push((index, depth, column));
                    depth += 1;
                }
                Piece::Close => {
                    depth = depth.saturating_sub(1);
                    // What is still waiting ends at the next break, however deep that lies.
                    for (_, level, _) in waiting.iter_mut().rev().take_while(|(_, level, _)| *level >= depth)
                    {
                        *level = if *level == depth { depth } else { usize::MAX };
                    }
                }
                Piece::Space(Break::AtNeed | Break::WithGroup, _) => {
                    while let Some((earlier, _, start)) = waiting.pop_if(|(_, level, _)| *level >= depth) {
                        reaches[earlier] = column - start;
                    }
                    waiting.push((index, depth, column));
                }
                _ => {}
            }
            column += width_of(piece);
        }
        for (index, _, start) in waiting {
            reaches[index] = column - start;
        }
        reaches
    }
}

fn width_of(piece: &Piece) -> f32 {
    match piece {
        Piece::Token(token, _) => token.width,
        Piece::Space(..) => SPACE,
        Piece::Open | Piece::Close => 0.0,
    }
}

fn space_between(before: Option<&Token>, after: Option<&Token>) -> &'static str {
    match before {
        _ if before.into_iter().chain(after).any(|token| token.stands_apart) => r"\;",
        Some(token) if token.source == "." => r"\,",
        _ => r"\:",
    }
}

#[derive(Default)]
struct Pen {
    rows: Vec<Row>,
    row: Row,
    indent: f32,
    /// The macro whose argument is being written.
    mark: Option<&'static str>,
}

impl Pen {
    fn write(&mut self, tex: &str, width: f32, role: Role) {
        let mark = MARKS.iter().find(|(marked, _)| *marked == role).map(|(_, mark)| *mark);
        if mark != self.mark {
            self.end_mark();
            self.row.tex.extend(mark.map(|mark| format!("{mark}{{")));
            self.mark = mark;
        }
        self.row.tex += tex;
        self.row.width += width;
    }

    fn end_mark(&mut self) {
        self.row.tex.extend(self.mark.take().map(|_| '}'));
    }

    fn new_row(&mut self, indent: f32) {
        self.end_mark();
        let tex = if indent > 0.0 { format!("\\hspace*{{{indent:.1}em}}") } else { String::new() };
        self.rows.push(std::mem::replace(&mut self.row, Row { tex, width: indent }));
        self.indent = indent;
    }
}
