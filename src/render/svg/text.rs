//! The characters of a run of cells, each in its column whatever the font.

use std::ops::Range;

use super::paint::Rgb;
use super::shapes::{self, Ink};
use super::{BASELINE, WIDTH, left, top};
use crate::render::snapshot::printable;
use crate::screen::{Attrs, Cell, Row};

/// How a cell's character is placed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Every monospace font has it, so a stretch of these needs only its length.
    Common,
    /// It may come from a font of any width, so it is centred in its cells.
    Single,
    /// As `Single`, in an element of its own, since renderers count its characters differently.
    Cluster,
    /// It is drawn as a path.
    Shape,
}

fn kind(cell: Cell<'_>) -> Kind {
    let mut chars = cell.text().chars();
    match (chars.next(), chars.next()) {
        (Some(' '..='~' | '\u{ae}'..='\u{17f}' | 'Α'..='ω' | 'Ѐ'..='џ'), None) => Kind::Common,
        (Some(c), None) if shapes::is_shape(c) => Kind::Shape,
        (Some(..='\u{ffff}'), None) => Kind::Single,
        _ => Kind::Cluster,
    }
}

/// Cells of one row that have one colour and font.
pub(super) struct Words<'a> {
    pub(super) row: &'a Row,
    pub(super) index: u16,
    pub(super) color: Rgb,
    pub(super) attrs: Attrs,
}

impl Words<'_> {
    pub(super) fn write(&self, svg: &mut String, cols: Range<u16>) {
        let mut start = cols.start;
        while start < cols.end {
            let first = kind(self.row.cell(start));
            let ends = |col: &u16| {
                let cell = self.row.cell(*col);
                cell.width() > 0 && (first == Kind::Cluster || kind(cell) != first)
            };
            let end = (start + 1..cols.end).find(ends).unwrap_or(cols.end);
            match first {
                Kind::Common => self.stretched(svg, start..end),
                Kind::Single | Kind::Cluster => self.centred(svg, start..end),
                Kind::Shape => self.shapes(svg, start..end),
            }
            start = end;
        }
    }

    fn stretched(&self, svg: &mut String, cols: Range<u16>) {
        let inked = |col: &u16| self.row.cell(*col).text() != " ";
        if let (Some(first), Some(last)) = (cols.clone().find(inked), cols.clone().rfind(inked)) {
            self.element(
                svg,
                first..last + 1,
                &(span(first..last + 1) + &self.font()),
            );
        }
    }

    fn centred(&self, svg: &mut String, cols: Range<u16>) {
        let centre = |col: u16| match self.row.cell(col).width() {
            0 => None,
            width => Some((left(col) as f32 + f32::from(width) * WIDTH as f32 / 2.0).to_string()),
        };
        let centres: Vec<_> = cols.clone().filter_map(centre).collect();
        let (centres, font) = (centres.join(" "), self.font());
        self.element(
            svg,
            cols,
            &format!(r#"x="{centres}" text-anchor="middle"{font}"#),
        );
    }

    fn shapes(&self, svg: &mut String, cols: Range<u16>) {
        let mut paths: Vec<(Ink, String)> = Vec::new();
        for col in cols.clone() {
            for c in self.row.cell(col).text().chars() {
                let (ink, path) = shapes::draw(c, [left(col) as f32, top(self.index) as f32]);
                match paths.iter_mut().find(|(known, _)| *known == ink) {
                    Some((_, all)) => *all += &path,
                    None => paths.push((ink, path)),
                }
            }
        }
        let color = self.color;
        for (ink, path) in paths {
            let paint = match ink {
                Ink::Fill => format!(r#"fill="{color}""#),
                Ink::Shade(percent) => format!(r#"fill="{color}" fill-opacity="0.{percent}""#),
                Ink::Stroke => format!(r#"fill="none" stroke="{color}" shape-rendering="auto""#),
            };
            *svg += &format!("<path {paint} d=\"{path}\"/>\n");
        }
        // Unseen, but there to be selected and searched.
        self.element(svg, cols.clone(), &(span(cols) + r#" fill="none""#));
    }

    fn font(&self) -> String {
        let mut font = format!(r#" fill="{}""#, self.color);
        if self.attrs.contains(Attrs::BOLD) {
            font += r#" font-weight="bold""#;
        }
        if self.attrs.contains(Attrs::ITALIC) {
            font += r#" font-style="italic""#;
        }
        font
    }

    fn element(&self, svg: &mut String, cols: Range<u16>, attributes: &str) {
        let text: String = cols
            .map(|col| printable(self.row.cell(col).text()))
            .collect();
        let text = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        let y = top(self.index) + BASELINE;
        *svg += &format!("<text y=\"{y}\" {attributes} xml:space=\"preserve\">{text}</text>\n");
    }
}

fn span(cols: Range<u16>) -> String {
    let (x, length) = (left(cols.start), left(cols.end - cols.start));
    format!(r#"x="{x}" textLength="{length}""#)
}
