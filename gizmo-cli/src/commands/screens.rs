//! The screens in the manual, each drawn from a script that reaches it.
//!
//! A script's first line is a comment with the options of `gizmo run`. A line such as
//! `500 screen  # arp-menu` asks for a picture of that name.

use std::path::Path;
use std::{fs, io};

use clap::Parser;
use gizmo_files::input::Input;
use gizmo_files::output::Sink;
use gizmo_files::play::play;
use gizmo_files::problem::Problem;
use gizmo_ui::{FRAME_INTERVAL, Frame};

use super::run_args::RunArgs;
use super::setup;

#[derive(Parser)]
struct Options {
    #[command(flatten)]
    args: RunArgs,
}

struct Camera(Vec<Frame>);

impl Sink for Camera {
    fn message(&mut self, _time: u64, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn screen(&mut self, _time: u64, frame: &Frame) -> io::Result<()> {
        self.0.push(*frame);
        Ok(())
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        Ok(())
    }
}

/// The name and the SVG of each picture that a script asks for.
pub(super) fn draw(path: &Path) -> Result<Vec<(String, String)>, Problem> {
    let source = fs::read_to_string(path).map_err(|error| Problem::io(path, "read", &error))?;
    let options = source.lines().next().unwrap_or_default().split_whitespace();
    let Options { args } =
        Options::try_parse_from(options).map_err(|error| Problem::new(error.to_string()))?;
    let (mut script, mut names) = (String::new(), Vec::new());
    for line in source.lines() {
        script += &match picture_asked_for(line) {
            Some((millis, name)) => {
                names.push(name.to_owned());
                let [lit, dark] = [true, false].map(|is_lit| next_blink(millis, is_lit));
                format!("{} screen\n{} screen\n", lit.min(dark), lit.max(dark))
            }
            None => format!("{line}\n"),
        };
    }
    let ((mut device, pace), mut camera) =
        (setup::boot::<gizmo_device::Gizmo>(&args, None)?, Camera(Vec::new()));
    play(&mut device, &Input::parse(script.as_bytes())?, pace, &mut camera, &mut |_| {})
        .map_err(|error| Problem::new(error.to_string()))?;
    let pictures = camera.0.chunks(2).map(gizmo_files::picture::screen);
    Ok(names.into_iter().zip(pictures).collect())
}

fn picture_asked_for(line: &str) -> Option<(u32, &str)> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [millis, "screen", "#", name] => Some((millis.parse().ok()?, name)),
        _ => None,
    }
}

/// The first frame from `millis` on in which blinking pixels are lit, or dark.
fn next_blink(millis: u32, is_lit: bool) -> u32 {
    let mut frames = (millis..).step_by(FRAME_INTERVAL as usize / 1000);
    frames.find(|&millis| Frame::blink_is_lit(millis * 1000) == is_lit).unwrap_or(millis)
}
