//! What holds for every screen. The fuzz target checks the same.

use tui_harness::{Cell, Emulator, ScreenState, Style};

/// The cursor is on the screen, and no cell holds a control or half of a wide character.
pub fn assert_sound(screen: &ScreenState) {
    let (width, height) = screen.size();
    let (row, col) = screen.cursor_position();
    assert!(row < height && col < width, "cursor at {row}, {col}");
    for (cells, text) in rows(screen) {
        let mut second_is_due = false;
        for cell in &cells {
            assert_eq!(cell.width() == 0, second_is_due, "{cells:?}");
            assert_eq!(cell.text().is_empty(), second_is_due, "{cells:?}");
            assert!(!cell.text().contains(char::is_control), "{cell:?}");
            assert!(cell.text().len() <= 64, "{cell:?}");
            second_is_due = cell.width() == 2;
        }
        assert!(!second_is_due, "{cells:?}");
        let joined: String = cells.iter().map(Cell::text).collect();
        assert_eq!(joined.trim_end_matches(' '), text);
    }
}

/// All that can be read of the two terminals is the same. It takes their replies.
pub fn assert_same(a: &mut Emulator, b: &mut Emulator) {
    assert_eq!(a.take_replies(), b.take_replies());
    let (a, b) = (a.screen(), b.screen());
    assert_eq!(a, b);
    assert_eq!(rows(&a), rows(&b));
    assert_eq!(exact_styles(&a), exact_styles(&b));
    assert!((0..a.size().1).all(|row| a.is_wrapped(row) == b.is_wrapped(row)));
    assert_eq!(a.modes(), b.modes());
    assert_eq!((a.title(), a.bells()), (b.title(), b.bells()));
    assert_eq!(a.clipboard(), b.clipboard());
    assert_eq!(a.shell_marks(), b.shell_marks());
    assert_eq!(a.unknown_sequences(), b.unknown_sequences());
}

/// The cells and the text of each row, from the oldest of the scrollback on.
fn rows(screen: &ScreenState) -> Vec<(Vec<Cell<'_>>, String)> {
    let (width, height) = screen.size();
    let mut rows = Vec::new();
    for (line, text) in screen.scrollback().into_iter().enumerate() {
        let cells = (0..width).map(|col| screen.scrollback_cell(line, col).unwrap());
        rows.push((cells.collect(), text));
    }
    for row in 0..height {
        let cells = (0..width).map(|col| screen.cell(row, col).unwrap());
        rows.push((cells.collect(), screen.row_contents(row)));
    }
    rows
}

fn exact_styles(screen: &ScreenState) -> Vec<Style> {
    let cells = rows(screen).into_iter().flat_map(|(cells, _)| cells);
    cells.map(|cell| cell.style()).collect()
}
