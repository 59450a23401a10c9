//! What people expect of any command-line program.

use std::fs::File;

use crate::program::{Folder, finish};

#[test]
fn mistakes_get_one_line_with_the_cure() {
    let folder = Folder::with_input("0 screen\n5 pot left");
    folder.write("empty.mid", "");
    for (args, cure) in [
        ("in", "in: line 2: the pot needs a position, 0-1023"),
        ("missing.mid", "missing.mid: can't read it"),
        ("empty.mid", "empty.mid: the file is empty"),
        ("-o out.ogg", ".mid, .syx, .svg, .wav or .txt"),
        ("-o no/out.mid", "no/out.mid: can't write it: its folder doesn't exist"),
        ("--app apr", "did you mean 'arp'?"),
        ("--set tmepo=90", "did you mean 'tempo'?"),
        ("--set tempo=1000", "1-999"),
        ("--set tempo", "tempo=VALUE"),
        ("--set arp.pattern=updown", "did you mean 'up-down'?"),
        ("--app arp --slot 9", "the slots are 0-8"),
    ] {
        let message = folder.refuse(&format!("run {args}"));
        assert!(message.starts_with("error: ") && message.contains(cure), "{args}: {message}");
    }
}

#[test]
fn an_output_never_replaces_the_input() {
    let folder = Folder::with_input("");
    folder.write("song.txt", "0 end # the only copy");
    for command in ["run", "live"] {
        let message = folder.refuse(&format!("{command} song.txt -o ./song.txt"));
        assert!(message.contains("this is the input"), "{message}");
    }
    assert_eq!(folder.read("song.txt"), b"0 end # the only copy");
}

#[test]
fn input_over_the_limit_is_refused_from_a_file_or_a_pipe() {
    let folder = Folder::with_input("");
    File::create(folder.path("in")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert!(folder.refuse("run in").contains("64 MiB"));
    let (success, piped) =
        finish(folder.command("run -").stdin(File::open(folder.path("in")).unwrap()));
    assert!(!success && piped.err.contains("64 MiB"));
}

#[test]
#[cfg(target_os = "linux")]
fn endless_input_is_refused_inside_512_mib() {
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "ulimit -v 524288 && exec \"$0\" run /dev/zero",
        env!("CARGO_BIN_EXE_gizmo"),
    ]);
    let (success, printed) = finish(&mut limited);
    assert!(!success && printed.err.contains("64 MiB"), "{}", printed.err);
}

#[test]
fn a_closed_pipe_is_no_error_and_files_are_still_written() {
    let folder = Folder::with_input("0 midi 90 3C 64\n0 screen\n600000 end");
    for args in
        ["", "settings", "completions bash", "run in --app arp", "run in --eeprom a -o b.mid"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let (success, printed) = finish(folder.command(args).stdout(writer));
        assert!(success && printed.err.is_empty(), "{args}: {}", printed.err);
    }
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn no_color_wins() {
    let folder = Folder::with_input("x");
    let is_coloured = |no_color| {
        let mut command = folder.command("run in");
        finish(command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color)).1.err.contains('\x1B')
    };
    assert_eq!([is_coloured(""), is_coloured("1")], [true, false]);
}

#[test]
fn help_version_and_completions_describe_the_program() {
    let folder = Folder::with_input("");
    assert_eq!(folder.run("--version").out.trim(), concat!("gizmo ", env!("CARGO_PKG_VERSION")));
    assert!(folder.run("run --help").out.contains("Examples:"));
    assert!(folder.run("completions bash").out.contains("arp.pattern="));
}

#[test]
fn every_listed_default_can_be_set() {
    let folder = Folder::with_input("");
    let table = folder.run("settings").out;
    let defaults = table.lines().filter_map(|line| {
        let (key, default) = (line.split_once(' ')?.0, line.rsplit_once("(default: ")?.1);
        Some(format!(" --set {key}={}", default.trim_end_matches(')')))
    });
    let args: String = defaults.collect();
    assert!(args.contains("--set tempo=120") && args.contains("--set speed=1/16"), "{args}");
    folder.run(&format!("run in {args}"));
}

#[test]
fn the_settings_page_is_current() {
    let page = include_str!("../../../docs/settings.md");
    assert!(
        page.lines().eq(Folder::with_input("").run("settings --markdown").out.lines()),
        "run: cargo run -- settings --markdown > docs/settings.md"
    );
}
