use crate::play;

#[test]
fn equal_screens_have_an_empty_diff() {
    let diff = play((5, 1), "a\x1b[31m \x1b[m").diff(&play((5, 1), "a "));
    assert!(diff.is_empty(), "{diff}");
}

#[test]
fn text_style_and_cursor_changes_each_get_a_line() {
    let before = play((10, 2), "count 19\r\nQuit");
    let after = play((10, 2), "count 20\r\n\x1b[7mQuit\x1b[H");
    assert_eq!(
        before.diff(&after).to_string(),
        r#"6 cells differ
row 0, col 6-7: "19" -> "20"
row 1, col 0-3: "Quit" plain -> reverse
cursor: row 1, col 4 -> row 0, col 0"#,
    );
}

#[test]
fn a_moved_cursor_is_a_difference_with_no_cell() {
    let diff = play((5, 1), "a").diff(&play((5, 1), "a\r"));
    assert!(!diff.is_empty());
    assert_eq!(diff.cells(), []);
}

#[test]
fn cells_that_only_one_screen_has_differ() {
    let diff = play((2, 1), "").diff(&play((1, 2), ""));
    assert_eq!(diff.cells(), [(0, 1), (1, 0)]);
    assert_eq!(diff.to_string(), "2 cells differ\nsize: 2x1 -> 1x2");
}

#[test]
fn a_long_diff_is_cut_short() {
    let diff = play((2, 100), "").diff(&play((2, 100), &("x\r\n".repeat(99) + "\x1b[H")));
    assert_eq!(diff.cells().len(), 99);
    assert!(
        diff.to_string()
            .ends_with("row 39, col 0: \" \" -> \"x\"\nand 59 more")
    );
}
