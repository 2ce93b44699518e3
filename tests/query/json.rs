use serde_json::{Value, json};

use crate::{play, random_output};

#[test]
fn json_has_the_size_cursor_lines_and_style_runs() {
    let screen = play((10, 2), "a\x1b[1;4:3;31;48;2;10;20;30m漢\x1b[4;53mb");
    assert_eq!(
        serde_json::from_str::<Value>(&screen.to_json()).unwrap(),
        json!({
            "cols": 10, "rows": 2, "cursor": [0, 4], "lines": ["a漢b", ""],
            "styles": [{
                "row": 0, "col": 1, "len": 3, "fg": 1, "bg": "#0a141e",
                "attrs": ["bold", "underline"],
            }],
        }),
    );
}

#[test]
fn any_text_survives_and_cannot_end_a_script() {
    for seed in 0..100 {
        let output = random_output(&mut fastrand::Rng::with_seed(seed));
        let screen = play((12, 30), &format!("</script>\"\\\r\n{output}"));
        let json = screen.to_json();
        assert!(!json.contains(['<', '\u{2028}', '\u{61c}']), "{json}");
        let lines: Vec<_> = (0..30).map(|row| screen.row_contents(row)).collect();
        assert_eq!(
            serde_json::from_str::<Value>(&json).unwrap()["lines"],
            json!(lines)
        );
    }
}
