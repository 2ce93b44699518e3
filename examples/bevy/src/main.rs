//! A Bevy app that draws 60 frames a second, with a frame counter and a picture.
//!
//! Left and Right change the picture, and `q` quits.

use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy_ratatui::event::KeyMessage;
use bevy_ratatui::{RatatuiContext, RatatuiPlugins};
use image::{Rgb, RgbImage};
use ratatui::crossterm::event::KeyCode;
use ratatui::layout::{Constraint, Layout, Size};
use ratatui::widgets::Block;
use ratatui_image::Resize;
use ratatui_image::picker::Picker;
use ratatui_image::protocol::Protocol;

const PICTURES: [(&str, [u8; 3]); 3] = [
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("blue", [0, 0, 255]),
];

#[derive(Resource)]
struct Preview {
    picker: Picker,
    selected: usize,
    /// The encoded picture, with the selection and the room that it was made for.
    encoded: Option<((usize, Size), Protocol)>,
}

fn main() -> Result<AppExit> {
    let preview = Preview {
        picker: Picker::from_query_stdio()?,
        selected: 0,
        encoded: None,
    };
    let frames = ScheduleRunnerPlugin::run_loop(Duration::from_secs(1) / 60);
    Ok(App::new()
        .add_plugins((MinimalPlugins.set(frames), RatatuiPlugins::default()))
        .insert_resource(preview)
        .add_systems(Update, (read_keys, draw).chain())
        .run())
}

fn read_keys(
    mut keys: MessageReader<KeyMessage>,
    mut preview: ResMut<Preview>,
    mut exit: MessageWriter<AppExit>,
) {
    for key in keys.read().filter(|key| key.is_press()) {
        match key.code {
            KeyCode::Left => preview.selected = preview.selected.saturating_sub(1),
            KeyCode::Right => preview.selected = (preview.selected + 1).min(PICTURES.len() - 1),
            KeyCode::Char('q') => drop(exit.write_default()),
            _ => {}
        }
    }
}

fn draw(
    mut context: ResMut<RatatuiContext>,
    mut preview: ResMut<Preview>,
    frames: Res<FrameCount>,
) -> Result {
    context.autoresize()?;
    let [pane, status] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)])
        .areas(context.get_frame().area());
    let (name, colour) = PICTURES[preview.selected];
    let block = Block::bordered().title(name);
    let room = block.inner(pane);
    let wanted = (preview.selected, room.as_size());
    if preview
        .encoded
        .as_ref()
        .is_none_or(|(made_for, _)| *made_for != wanted)
    {
        let picture = RgbImage::from_pixel(240, 120, Rgb(colour));
        preview.encoded = Some((
            wanted,
            preview
                .picker
                .new_protocol(picture.into(), wanted.1, Resize::Fit(None))?,
        ));
    }
    context.draw(|frame| {
        frame.render_widget(block, pane);
        if let Some((_, picture)) = &preview.encoded {
            frame.render_widget(ratatui_image::Image::new(picture), room);
        }
        frame.render_widget(format!("frame {}", frames.0), status);
    })?;
    Ok(())
}
