//! A recording as Rust source, laid out as rustfmt would in any edition.

use std::collections::BTreeSet;

use tui_harness::{ExitStatus, Modifiers, MouseButton, Rect};

use super::action::{Gesture, Motion};
use super::launch::{Launch, Program};
use super::literal::{MAX_ARGUMENTS, MAX_LINE, call, delimiters, parts, quoted};
use super::step::{Discipline, Recording, Step};
use crate::args::Size;

/// The harness's own timeout, in seconds.
const DEFAULT_TIMEOUT: u64 = 5;
/// How many times slower than the recording a run may be.
const SLACK: f64 = 4.0;
/// From this many equal steps on, they are a loop.
const MIN_LOOP: usize = 3;
/// With its number, the variable that holds a secret.
const SECRET_VARIABLE: &str = "TUI_SECRET_";

/// The whole file.
pub fn test(name: &str, launch: &Launch, size: Size, recording: &Recording) -> String {
    let mut body = Body::default();
    body.import(["Result", "TuiTestHarness"]);
    let timeout = (recording.longest_wait.as_secs_f64() * SLACK).ceil() as u64;
    body.start(launch, size, timeout);
    for same in recording.steps.chunk_by(|a, b| a == b) {
        if same.len() < MIN_LOOP || !matches!(same[0], Step::Key(_) | Step::Mouse(_)) {
            same.iter().for_each(|step| body.step(step));
            continue;
        }
        body.push(format!("for _ in 0..{} {{", same.len()));
        let first = body.lines.len();
        body.step(&same[0]);
        body.lines[first..]
            .iter_mut()
            .for_each(|line| line.insert_str(0, "    "));
        body.push("}");
    }
    body.push("Ok(())");

    let mut text = String::from("//! Recorded with `tui-harness record`.\n\n");
    if timeout > DEFAULT_TIMEOUT {
        text += "use std::time::Duration;\n\n";
    }
    text += &format!(
        "{}\n#[test]\nfn {name}() -> Result<()> {{\n",
        body.imports()
    );
    for line in body.lines {
        text += format!("    {line}").trim_end_matches(' ');
        text.push('\n');
    }
    text + "}\n"
}

/// What the person must know before running the test.
pub fn remarks(recording: &Recording) -> impl Iterator<Item = String> {
    recording.steps.iter().filter_map(|step| match step {
        Step::Secret(number) => Some(format!(
            "what you typed unseen was not written down: set {SECRET_VARIABLE}{number} to run the test"
        )),
        Step::Exit(status) if !status.success() => {
            Some(format!("the app {status}, and the test expects that"))
        }
        _ => None,
    })
}

/// The statements of the test, and the names that they use.
#[derive(Default)]
struct Body {
    lines: Vec<String>,
    names: BTreeSet<&'static str>,
}

impl Body {
    fn push(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    fn import<const N: usize>(&mut self, names: [&'static str; N]) {
        self.names.extend(names);
    }

    /// Editions sort macros and types differently within one list, so each kind has its own.
    fn imports(&self) -> String {
        let (macros, types): (Vec<&str>, Vec<&str>) = self
            .names
            .iter()
            .partition(|name| name.starts_with(char::is_lowercase));
        let list = |names: &[&str]| format!("use tui_harness::{{{}}};\n", names.join(", "));
        let mut text: String = macros
            .iter()
            .map(|name| format!("use tui_harness::{name};\n"))
            .collect();
        if list(&types).len() <= MAX_LINE {
            text += &list(&types);
        } else {
            let (first, second) = types.split_at(types.len() / 2);
            text += &(list(first) + &list(second));
        }
        text
    }

    fn start(&mut self, launch: &Launch, (width, height): Size, timeout: u64) {
        let plain = launch.args.is_empty() && launch.cwd.is_none();
        let binding = if plain {
            "let command"
        } else {
            "let mut command"
        };
        match &launch.program {
            Program::CargoBin(name) => {
                self.import(["cargo_bin"]);
                self.push(format!("{binding} = cargo_bin!({});", quoted(name)));
            }
            Program::Path(path) => {
                self.import(["CommandBuilder"]);
                self.lines.extend(call(
                    &format!("{binding} = CommandBuilder::new("),
                    path,
                    ");",
                ));
            }
        }
        let args = launch
            .args
            .iter()
            .map(|arg| quoted(arg))
            .collect::<Vec<_>>()
            .join(", ");
        if launch.args.len() > 1 && args.len() + 2 <= MAX_ARGUMENTS {
            self.push(format!("command.args([{args}]);"));
        } else {
            self.lines.extend(
                launch
                    .args
                    .iter()
                    .flat_map(|arg| call("command.arg(", arg, ");")),
            );
        }
        self.lines.extend(
            launch
                .cwd
                .iter()
                .flat_map(|cwd| call("command.cwd(", cwd, ");")),
        );
        if timeout > DEFAULT_TIMEOUT {
            self.push("let mut app = TuiTestHarness::builder()");
            self.push(format!("    .with_size({width}, {height})"));
            self.push(format!("    .with_timeout(Duration::from_secs({timeout}))"));
            self.push("    .build()?;");
        } else {
            self.push(format!(
                "let mut app = TuiTestHarness::new({width}, {height})?;"
            ));
        }
        self.push("app.spawn(command)?;");
        self.push("");
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Type(text) => {
                let calls = parts(text)
                    .into_iter()
                    .map(|part| format!("app.send_keys(\"{part}\")?;"));
                self.lines.extend(calls);
            }
            Step::Secret(number) => {
                let name = format!("{SECRET_VARIABLE}{number}");
                self.push(format!("let secret = std::env::var(\"{name}\");"));
                self.push(format!(
                    "app.send_secret(&secret.expect(\"{name} must be set\"))?;"
                ));
            }
            Step::Key(key) if key.modifiers.is_empty() => {
                self.import(["KeyCode"]);
                self.push(format!("app.send_key(KeyCode::{:?})?;", key.code));
            }
            Step::Key(key) => self.push(format!("app.press({})?;", quoted(&key.to_string()))),
            Step::Paste(text) => self.lines.extend(call("app.send_paste(", text, ")?;")),
            Step::Click(text) => self.lines.extend(call("app.click(", text, ")?;")),
            Step::Mouse(gesture) => self.mouse(*gesture),
            Step::Focus(gained) => self.push(format!("app.send_focus({gained})?;")),
            Step::Resize(width, height) => {
                self.push(format!("app.send_resize({width}, {height})?;"))
            }
            Step::WaitForText(text) => self.lines.extend(call("app.wait_for_text(", text, ")?;")),
            Step::WaitForCount(text, count) => {
                self.lines
                    .extend(call("app.wait_for_count(", text, &format!(", {count})?;")));
            }
            Step::WaitForTty(Discipline::Mode(mode)) => {
                self.import(["TtyMode"]);
                self.push(format!(
                    "app.wait_for_tty(|tty| tty.mode() == TtyMode::{mode:?})?;"
                ));
            }
            Step::WaitForTty(Discipline::Unseen) => {
                self.import(["TtyFlag"]);
                self.push("app.wait_for_tty(|tty| !tty.is_set(TtyFlag::Echo))?;");
            }
            Step::WaitIdle => self.push("app.wait_idle()?;"),
            Step::Resume => {
                self.push("app.wait_stopped()?;");
                self.push("app.resume()?;");
            }
            Step::Snapshot { text, masks } => self.snapshot(text, masks),
            Step::Exit(status) => self.push(exit_check(*status)),
        }
    }

    fn mouse(
        &mut self,
        Gesture {
            at: (row, col),
            motion,
            modifiers,
        }: Gesture,
    ) {
        self.import(["MouseEvent"]);
        let (event, button) = match motion {
            Motion::Click(button) => (format!("click({row}, {col})"), button),
            Motion::Drag(button, to) => (format!("drag(({row}, {col}), {to:?})"), button),
            Motion::Scroll(direction) => {
                self.import(["ScrollDirection"]);
                (
                    format!("scroll({row}, {col}, ScrollDirection::{direction:?})"),
                    MouseButton::Left,
                )
            }
        };
        let mut options = Vec::new();
        if button != MouseButton::Left {
            self.import(["MouseButton"]);
            options.push(format!("with_button(MouseButton::{button:?})"));
        }
        // A mouse report has no other modifiers.
        let held = modifiers & (Modifiers::SHIFT | Modifiers::CTRL | Modifiers::ALT);
        if !held.is_empty() {
            self.import(["Modifiers"]);
            let names: Vec<_> = held
                .iter_names()
                .map(|(name, _)| format!("Modifiers::{name}"))
                .collect();
            options.push(format!("with_modifiers({})", names.join(" | ")));
        }
        if options.is_empty() {
            return self.push(format!("app.send_mouse(MouseEvent::{event})?;"));
        }
        self.push(format!("let event = MouseEvent::{event};"));
        self.lines.extend(
            options
                .iter()
                .map(|option| format!("let event = event.{option};")),
        );
        self.push("app.send_mouse(event)?;");
    }

    fn snapshot(&mut self, text: &str, masks: &[Rect]) {
        self.import(["assert_screen_snapshot"]);
        for (
            index,
            Rect {
                row,
                col,
                width,
                height,
            },
        ) in masks.iter().enumerate()
        {
            self.import(["Rect", "Snapshot"]);
            let so_far = if index == 0 {
                "Snapshot::new()"
            } else {
                "masks"
            };
            self.push(format!(
                "let masks = {so_far}.mask(Rect::new({row}, {col}, {width}, {height}));"
            ));
        }
        let options = if masks.is_empty() { "" } else { "masks, " };
        let (open, close) = delimiters(text);
        self.push(format!("assert_screen_snapshot!(app, {options}@{open}"));
        self.lines.extend(text.lines().map(str::to_owned));
        self.push(format!("{close});"));
    }
}

fn exit_check(status: ExitStatus) -> String {
    match (status.code(), status.signal()) {
        (Some(0), _) => "assert!(app.wait_exit()?.success());".to_owned(),
        (None, signal) => format!("assert_eq!(app.wait_exit()?.signal(), {signal:?});"),
        (code, _) => format!("assert_eq!(app.wait_exit()?.code(), {code:?});"),
    }
}
