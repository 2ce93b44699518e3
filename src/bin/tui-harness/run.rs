//! `tui-harness run`: drives an app through a few steps and prints its screen.

use std::process::ExitCode;
use std::time::Duration;

use clap::builder::NonEmptyStringValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command};
use tui_harness::{CommandBuilder, TuiTestHarness};

use crate::args::{self, DEFAULT_SIZE};
use crate::{Result, output};

type Action = fn(&mut TuiTestHarness, &str) -> tui_harness::Result<()>;

/// The option of each kind of step, and what it does.
const STEPS: [(&str, Action); 3] = [
    ("press", |app, key| app.press(key)),
    ("type", |app, text| app.send_keys(text)),
    ("wait", |app, text| app.wait_for_text(text).map(drop)),
];

pub fn command() -> Command {
    let step = |name: &'static str, value: &'static str, help: &'static str| {
        let arg = Arg::new(name).long(name).value_name(value).help(help);
        arg.action(ArgAction::Append)
            .allow_hyphen_values(true)
            .help_heading("Steps, done in order")
    };
    let key = |name: &str| args::parse_key(name).map(|_| name.to_owned());
    Command::new("run")
        .about("Start an app, do the steps, and print the screen once it has settled")
        .after_help("Example: tui-harness run --type ihello --press esc --wait hello -- vim")
        .arg(args::size().help("The terminal's size [default: 80x24]"))
        .arg(output::format())
        .arg(
            Arg::new("timeout")
                .long("timeout")
                .value_name("SECONDS")
                .help("How long each wait may take")
                .value_parser(parse_seconds)
                .default_value("5"),
        )
        .arg(step("press", "KEY", "Press a key, such as enter, ctrl+x or f5").value_parser(key))
        .arg(step("type", "TEXT", "Type text"))
        .arg(
            step("wait", "TEXT", "Wait until the text is on the screen")
                .value_parser(NonEmptyStringValueParser::new()),
        )
        .arg(args::app())
}

fn parse_seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 5 or 0.5")
}

pub fn main(matches: &ArgMatches) -> Result<ExitCode> {
    let (width, height) = matches.get_one("size").copied().unwrap_or(DEFAULT_SIZE);
    let mut app = TuiTestHarness::builder()
        .with_size(width, height)
        .with_timeout(args::value(matches, "timeout"))
        .build()?;
    app.spawn(CommandBuilder::from_argv(args::argv(matches)))?;

    let mut steps = Vec::new();
    for (name, action) in STEPS {
        let places = matches.indices_of(name).into_iter().flatten();
        let values = matches.get_many::<String>(name).into_iter().flatten();
        steps.extend(
            places
                .zip(values)
                .map(|(place, value)| (place, name, action, value)),
        );
    }
    steps.sort_by_key(|(place, ..)| *place);
    for (number, (_, name, action, value)) in (1..).zip(steps) {
        action(&mut app, value)
            .map_err(|error| format!("step {number}, --{name} {value:?}: {error}"))?;
    }

    output::print_screen(&app.wait_idle()?, matches)?;
    if !app.is_running() {
        let status = app.wait_exit()?;
        if !status.success() {
            return Err(format!("the app {status}").into());
        }
    }
    Ok(ExitCode::SUCCESS)
}
