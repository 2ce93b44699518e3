//! The output that turns one screen into another.

use super::replay::row_is_kept;
use crate::screen::{Attrs, Color, Row, ScreenState, Style, UnderlineKind};

const SGR_OF_ATTRS: [(Attrs, &str); 8] = [
    (Attrs::BOLD, ";1"),
    (Attrs::DIM, ";2"),
    (Attrs::ITALIC, ";3"),
    (Attrs::BLINK, ";5"),
    (Attrs::REVERSE, ";7"),
    (Attrs::HIDDEN, ";8"),
    (Attrs::STRIKE, ";9"),
    (Attrs::OVERLINE, ";53"),
];

/// Draws the cells and cursor of `screen` on a terminal of its size that shows `previous`.
pub(super) fn redraw(previous: Option<&ScreenState>, screen: &ScreenState) -> String {
    let (width, height) = screen.size();
    let mut out = String::new();
    for row in 0..height {
        if !previous.is_some_and(|previous| row_is_kept(previous, screen, row)) {
            out += &format!("\x1b[{}H\x1b[2K", row + 1);
            draw_row(&mut out, screen.row(row), width);
        }
    }
    let (row, col) = screen.cursor_position();
    let shown = if screen.modes().cursor_visible {
        'h'
    } else {
        'l'
    };
    out + &format!("\x1b[{};{}H\x1b[?25{shown}", row + 1, col + 1)
}

fn draw_row(out: &mut String, row: &Row, width: u16) {
    let plain = Style::default();
    let mut pen = plain;
    // The column that the cursor is sure to be in.
    let mut cursor = Some(0);
    for col in 0..used_width(row, width) {
        let cell = row.cell(col);
        if cell.width() == 0 {
            continue;
        }
        if cursor != Some(col) {
            *out += &format!("\x1b[{}G", col + 1);
        }
        if cell.style() != pen {
            pen = cell.style();
            *out += &sgr(pen);
        }
        out.push_str(cell.text());
        // Players disagree about the width of a cluster.
        let is_cluster = cell.text().len() > 1 && cell.text().chars().count() > 1;
        cursor = (!is_cluster).then_some(col + cell.width());
    }
    if pen != plain {
        out.push_str("\x1b[m");
    }
}

/// The columns of `row` up to its last cell that can be told from an erased one.
pub(super) fn used_width(row: &Row, width: u16) -> u16 {
    let plain = Style::default();
    let mut used = row.stored().min(usize::from(width)) as u16;
    while used > 0 {
        let cell = row.cell(used - 1);
        if cell.text() != " " || cell.visible_style() != plain {
            break;
        }
        used -= 1;
    }
    used
}

fn sgr(style: Style) -> String {
    let mut out = String::from("\x1b[0");
    for (attr, parameter) in SGR_OF_ATTRS {
        if style.attrs().contains(attr) {
            out.push_str(parameter);
        }
    }
    out.push_str(match style.underline() {
        None => "",
        Some(UnderlineKind::Single) => ";4",
        Some(UnderlineKind::Double) => ";4:2",
        Some(UnderlineKind::Curly) => ";4:3",
        Some(UnderlineKind::Dotted) => ";4:4",
        Some(UnderlineKind::Dashed) => ";4:5",
    });
    for (selector, color) in [
        (38, style.fg()),
        (48, style.bg()),
        (58, style.underline_color()),
    ] {
        match color {
            Color::Default => {}
            Color::Indexed(index) => out += &format!(";{selector};5;{index}"),
            Color::Rgb(r, g, b) => out += &format!(";{selector};2;{r};{g};{b}"),
        }
    }
    out + "m"
}
