//! The application and the effect do on a laptop what their guides say.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use gizmo_device::image::Image;
use gizmo_device::sim::{Cable, Simulator};

fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_file(&path);
    path
}

/// The bytes of each message that comes out.
fn run(name: &str, script: &str, args: &str, memory: &Path) -> Vec<String> {
    let input = scratch(&format!("{name}.txt"));
    fs::write(&input, script.replace("; ", "\n")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_my-gizmo"));
    command.arg("run").arg(input).args(args.split(' ')).arg("--eeprom").arg(memory);
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout).unwrap();
    let messages = lines.lines().filter_map(|line| line.split_once("midi "));
    messages.map(|(_, rest)| rest[..8].to_owned()).collect()
}

const KEY: &str = "0 midi 90 3C 64; 100 midi 80 3C 40";

#[test]
fn both_notes_end_though_the_interval_has_changed() {
    let script = "0 midi 90 3C 64; 10 hold select; 800 press select; 1000 press middle; \
                  1200 press select; 1400 midi 80 3C 40; 2000 end";
    let memory = scratch("interval.bin");
    let heard = run("interval", script, "--app example", &memory);
    assert_eq!(heard, ["90 3C 64", "90 43 64", "80 3C 40", "80 43 40"]);
    assert_eq!(run("interval", KEY, "--app example", &memory)[1], "90 44 64");
}

#[test]
fn the_mirror_takes_its_place_in_the_chain() {
    let played = |chain: &str| {
        let args = format!("--app effects --set mirror.axis=61 --set effects.chain={chain}");
        let heard = run("mirror", KEY, &args, &scratch("mirror.bin"));
        heard.iter().filter_map(|on| on.strip_prefix("90 ")).map(|on| &on[..2]).collect::<String>()
    };
    assert_eq!(played("mirror"), "3E");
    assert_eq!(played("mirror,mirror"), "3C");
    // C major over its bass, upside down.
    let mut chord: Vec<_> =
        played("triad,mirror").as_bytes().chunks(2).map(<[u8]>::to_vec).collect();
    chord.sort();
    assert_eq!(chord.concat(), b"373A3E4A");
}

#[test]
fn our_own_edition_ignores_a_guests_stage_and_keeps_its_settings() {
    // EFFECTS, stage 1, and the last effect of the list.
    let choose = "0 press middle; 200 press select; 400 press middle; 600 press select; \
                  800 pot left 1023; 1000 press select; 2000 end";
    let memory = scratch("shared.bin");
    run("shared", choose, "--wire", &memory);
    assert_eq!(run("shared", KEY, "--app effects", &memory)[0], "90 40 64");

    let mut ours = Image::from_bytes(fs::read(&memory).unwrap()).unwrap();
    assert_eq!(ours.get("effects.chain").unwrap(), "off");
    assert!(gizmo_cli::memory::listing(&ours).contains("another edition's"));
    ours.set("tempo", "90").unwrap();
    let mut gizmo = Simulator::boot(ours.as_bytes().into(), Cable::Instant, 0).unwrap();
    gizmo.launch("effects", None).unwrap();
    gizmo.midi_in(&[0x90, 0x3C, 0x64]);
    assert!(gizmo.drain_output().map(|(_, byte)| byte).eq([0x90, 0x3C, 0x64]));

    fs::write(&memory, ours.as_bytes()).unwrap();
    assert_eq!(run("shared", KEY, "--app effects", &memory)[0], "90 40 64");
}

#[test]
fn the_guides_quote_the_examples() {
    let sources = [
        include_str!("../src/main.rs"),
        include_str!("../../interval/src/lib.rs"),
        include_str!("../../mirror/src/lib.rs"),
        include_str!("../../../gizmo-apps/examples/custom_effect.rs"),
    ];
    let squeezed = |text: &str| text.split_whitespace().collect::<String>().replace(",]", "]");
    let sources = sources.map(squeezed);
    for guide in [
        include_str!("../../../docs/guides/application.md"),
        include_str!("../../../docs/guides/effect.md"),
    ] {
        let quotes = guide.split("```rust").skip(1).filter_map(|rest| rest.split("```").next());
        assert!(quotes.clone().count() > 2);
        for quote in quotes {
            assert!(sources.iter().any(|source| source.contains(&squeezed(quote))), "{quote}");
        }
    }
}
