use crate::play;

/// The elements between the background and the end, with the cursor hidden.
fn body(output: &str) -> Vec<String> {
    let svg = play((10, 2), &format!("\x1b[?25l{output}")).to_svg();
    let lines = svg.lines().skip(2).take_while(|line| *line != "</svg>");
    lines
        .map(|line| line.replace(r#" xml:space="preserve""#, ""))
        .collect()
}

#[test]
fn text_after_wide_characters_stands_in_its_column() {
    assert_eq!(
        body("\r\n漢字 a b"),
        [
            r##"<text y="32" x="9 27" text-anchor="middle" fill="#e5e5e5">漢字</text>"##,
            r##"<text y="32" x="45" textLength="27" fill="#e5e5e5">a b</text>"##,
        ],
    );
}

#[test]
fn reverse_swaps_the_colours_of_the_apps_palette() {
    assert_eq!(
        body("\x1b]4;1;#102030\x07\x1b[1;7;31mX"),
        [
            r##"<rect x="0" y="0" width="9" height="18" fill="#102030"/>"##,
            r##"<text y="14" x="0" textLength="9" fill="#000000" font-weight="bold">X</text>"##,
        ],
    );
}

#[test]
fn box_lines_reach_the_edges_of_their_cells() {
    assert_eq!(
        body("┌")[0],
        r##"<path fill="#e5e5e5" d="M4 9h5v1h-5zM4 9h1v9h-1z"/>"##
    );
}

#[test]
fn hidden_text_is_left_out() {
    assert_eq!(body("\x1b[8msecret"), [""; 0]);
}

#[test]
fn markup_and_characters_that_xml_forbids_stay_text() {
    let svg = play((30, 1), "]]></text><b>&\u{ffff}\u{fffe}").to_svg();
    assert!(svg.contains("]]&gt;&lt;/text&gt;&lt;b&gt;&amp;"), "{svg}");
    assert!(!svg.contains(['\u{ffff}', '\u{fffe}']));
}

#[test]
fn a_visible_cursor_covers_the_whole_character() {
    let svg = play((4, 1), "漢\x1b[2G").to_svg();
    let cursor = svg.split_once("<g class=\"cursor\">\n").unwrap().1;
    assert!(
        cursor.starts_with(r#"<rect x="0" y="0" width="18" height="18""#),
        "{cursor}"
    );
}
