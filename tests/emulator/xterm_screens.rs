//! Output played into a real xterm, and the screens that it showed: see `fixtures/screens`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tui_harness::{Attrs, Color, Emulator, ScreenState, Style, TerminalOptions, WidthRule};
use unicode_normalization::UnicodeNormalization;

const ATTRIBUTES: [(&str, Attrs); 7] = [
    ("bold", Attrs::BOLD),
    ("dim", Attrs::DIM),
    ("italic", Attrs::ITALIC),
    ("underline", Attrs::UNDERLINE),
    ("blink", Attrs::BLINK),
    ("reverse", Attrs::REVERSE),
    ("strike", Attrs::STRIKE),
];

/// One recording.
pub struct Case {
    pub path: PathBuf,
    pub size: (u16, u16),
    pub output: Vec<u8>,
    expected: Value,
}

/// The recordings in one folder of `fixtures/screens`.
pub fn cases(folder: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("fixtures/screens")
        .join(folder);
    let paths = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "bin")
        .collect();
    assert!(!paths.is_empty(), "no recordings in {}", folder.display());
    paths.sort();
    paths.into_iter().map(Case::read).collect()
}

impl Case {
    fn read(path: PathBuf) -> Self {
        let json = fs::read(path.with_extension("json")).unwrap();
        let expected: Value = serde_json::from_slice(&json).unwrap();
        Self {
            size: (number(&expected["cols"]), number(&expected["rows"])),
            output: fs::read(&path).unwrap(),
            path,
            expected,
        }
    }

    /// The first way in which `screen` is not what xterm showed.
    fn difference(&self, screen: &ScreenState) -> Option<String> {
        let nfc = |text: &str| text.nfc().collect::<String>();
        for row in 0..self.size.1 {
            let wanted = self.expected["lines"][usize::from(row)].as_str().unwrap();
            let found = screen.row_contents(row);
            if nfc(wanted) != nfc(&found) {
                return Some(format!("row {row} is {found:?}, not {wanted:?}"));
            }
            for col in 0..self.size.0 {
                let cell = screen.cell(row, col).unwrap();
                let blank = cell.text() == " ";
                let wanted = visible(self.style_at(row, col), blank);
                let found = visible(to_json(cell.style()), blank);
                if wanted != found {
                    return Some(format!("row {row}, col {col} has {found}, not {wanted}"));
                }
            }
        }
        let (wanted, found) = (&self.expected["cursor"], json!(screen.cursor_position()));
        (*wanted != found).then(|| format!("the cursor is at {found}, not {wanted}"))
    }

    fn style_at(&self, row: u16, col: u16) -> Value {
        let mut runs = self.expected["styles"].as_array().unwrap().iter();
        let covers = |run: &&Value| {
            let start = number(&run["col"]);
            run["row"] == row && (start..start + number(&run["len"])).contains(&col)
        };
        match runs.find(covers) {
            Some(run) => json!([run["fg"], run["bg"], run["attrs"]]),
            None => to_json(Style::default()),
        }
    }
}

fn number(value: &Value) -> u16 {
    value.as_u64().unwrap().try_into().unwrap()
}

/// `[fg, bg, attrs]`, as the recordings write them.
fn to_json(style: Style) -> Value {
    let color = |color| match color {
        Color::Default => Value::Null,
        Color::Indexed(index) => json!(index),
        Color::Rgb(r, g, b) => json!(format!("#{r:02x}{g:02x}{b:02x}")),
    };
    let attrs = ATTRIBUTES
        .iter()
        .filter(|(_, attr)| style.attrs().contains(*attr));
    let names: Vec<_> = attrs.map(|(name, _)| name).collect();
    json!([color(style.fg()), color(style.bg()), names])
}

/// Of a blank that nothing marks, only the background can be seen.
fn visible(style: Value, blank: bool) -> Value {
    let marks = |name: &Value| name == "reverse" || name == "underline" || name == "strike";
    if blank && !style[2].as_array().unwrap().iter().any(marks) {
        json!([null, style[1], []])
    } else {
        style
    }
}

fn check(folder: &str) {
    let mut failures = Vec::new();
    for case in cases(folder) {
        for rule in [WidthRule::Graphemes, WidthRule::CodePoints] {
            let options = TerminalOptions::new().with_width_rule(rule);
            let mut terminal = Emulator::with_options(case.size.0, case.size.1, options).unwrap();
            terminal.feed(&case.output);
            if let Some(difference) = case.difference(&terminal.screen()) {
                failures.push(format!(
                    "{} under {rule:?}: {difference}",
                    case.path.display()
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn single_sequences_give_xterms_screen() {
    check("sequences");
}

#[test]
fn random_mixes_give_xterms_screen() {
    check("mixed");
}

#[test]
fn corners_found_by_comparing_give_xterms_screen() {
    check("corners");
}

#[test]
fn mixes_of_all_operations_give_xterms_screen() {
    check("mixed-vt420");
}

#[test]
fn real_programs_give_xterms_screen() {
    check("apps");
}
