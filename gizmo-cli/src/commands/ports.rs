//! `gizmo ports`.

use gizmo_files::problem::{Printable, Problem};

use super::console;
use crate::ports::{Direction, devices, system_ports};

pub(super) fn list() -> Result<(), Problem> {
    let system = system_ports(Direction::In)
        .and_then(|inputs| system_ports(Direction::Out).map(|outputs| (inputs, outputs)));
    let mut text = String::new();
    if let Ok((inputs, outputs)) = &system {
        text += &section("Inputs, for --from", inputs);
        text += &section("Outputs, for --to", outputs);
    }
    let devices = devices().into_iter().map(|(path, what)| format!("{path}  ({what})"));
    text += &section("Devices, for either", &devices.collect::<Vec<_>>());
    console::print(&text)?;
    system.err().iter().for_each(console::warn);
    Ok(())
}

fn section(title: &str, names: &[String]) -> String {
    let lines: String = names.iter().map(|name| format!("  {}\n", Printable(name))).collect();
    format!("{title}:\n{}", if names.is_empty() { "  none\n" } else { &lines })
}

/// Says which ports have been opened, since a part of a name may not pick the one that was meant.
pub(super) fn announce(input: Option<&str>, output: Option<&str>) {
    let ends = [("listening to", input), ("sending to", output)];
    let open = ends.iter().filter_map(|(verb, name)| name.map(|name| format!("{verb} '{name}'; ")));
    console::note(&Problem::new(open.collect::<String>() + "Ctrl-C stops"));
}
