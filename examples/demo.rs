//! Drives a ratatui app and prints its screen: `cargo run --example demo`.

mod support;

use tui_harness::{Result, TuiTestHarness};

fn main() -> Result<()> {
    let command = support::menu_app()?;
    let mut app = TuiTestHarness::new(44, 11)?;
    app.spawn(command)?;

    app.click("Save")?;
    app.press("tab")?;
    app.send_keys("Alice\n")?;
    let screen = app.wait_for_text("Hello, Alice!")?;
    println!("{}", screen.contents());

    app.press("ctrl+c")?;
    println!("\nThe app {}.", app.wait_exit()?);
    app.ensure_restored()
}
