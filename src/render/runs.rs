//! Cutting a row into runs of cells that look alike.

use std::ops::Range;

use crate::screen::query::MARKING;
use crate::screen::{Cell, Color, Row, Style};

/// Cells next to each other that have the same `look`.
#[derive(Clone, Debug)]
pub(super) struct Run<T> {
    pub(super) cols: Range<u16>,
    pub(super) look: T,
}

/// The longest runs of `row` with one `look`. The untouched cells at its end are in none.
pub(super) fn runs<'a, T: PartialEq>(row: &'a Row, look: impl Fn(Cell<'a>) -> T) -> Vec<Run<T>> {
    let mut runs: Vec<Run<T>> = Vec::new();
    for col in 0..row.stored() as u16 {
        let look = look(row.cell(col));
        match runs.last_mut() {
            Some(last) if last.look == look => last.cols.end += 1,
            _ => runs.push(Run {
                cols: col..col + 1,
                look,
            }),
        }
    }
    runs
}

/// The text of some cells of `row`.
pub(super) fn text_of(row: &Row, cols: Range<u16>) -> String {
    cols.map(|col| row.cell(col).text()).collect()
}

/// A visible style and a link.
pub(super) type Look<'a> = (Style, Option<&'a str>);

/// The runs of `row` that are not plain, as a person would count them: a blank belongs to the words
/// around it when their style would look no different on it.
pub(super) fn styled_runs(row: &Row) -> Vec<Run<Look<'_>>> {
    let mut merged: Vec<Run<Look<'_>>> = Vec::new();
    let blank = |run: &Run<Look<'_>>| run.cols.clone().all(|col| row.cell(col).text() == " ");
    let blends = |blanks: &Run<Look<'_>>, words: &Run<Look<'_>>| {
        let ((a, a_link), (b, b_link)) = (blanks.look, words.look);
        let marked = (a.attrs() | b.attrs()).intersects(MARKING);
        !marked && a.bg() == b.bg() && a_link == b_link && blank(blanks)
    };
    let plain = |look: Look<'_>| look == (Style::default(), None);
    let painted = |look: Look<'_>| look.0.bg() != Color::Default || look.1.is_some();

    let mut pending = runs(row, |cell| (cell.visible_style(), cell.link()))
        .into_iter()
        .peekable();
    while let Some(mut run) = pending.next() {
        let next_look = pending.peek().map(|next| next.look);
        match merged.last_mut() {
            Some(last)
                if last.look == run.look
                    || blends(&run, last)
                        && (painted(run.look) || next_look == Some(last.look)) =>
            {
                last.cols.end = run.cols.end;
            }
            Some(last) if painted(run.look) && blends(last, &run) => {
                run.cols.start = last.cols.start;
                *last = run;
            }
            _ => merged.push(run),
        }
    }
    merged.retain(|run| !plain(run.look));
    merged
}
