//! The documentation's links lead somewhere, its commands work, and its pictures are up to date.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::program::{Folder, finish};

/// The ways in which the pages start the program.
const PROGRAM: [&str; 3] = ["gizmo ", "cargo run --release -- ", "cargo run -- "];

#[derive(Default)]
struct Page {
    anchors: Vec<String>,
    links: Vec<String>,
    /// Each span or block of code.
    code: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let (mut page, mut text) = (Self::default(), String::new());
        for event in Parser::new_ext(&fs::read_to_string(path).unwrap(), Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { .. } | Tag::CodeBlock(_)) => text.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::End(TagEnd::CodeBlock) => page.code.push(text.clone()),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(words) => text += &words,
                Event::Code(code) => {
                    text += &code;
                    page.code.push(code.into_string());
                }
                _ => {}
            }
        }
        page
    }
}

/// A heading's anchor, as GitHub makes it.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&letter| letter.is_alphanumeric() || " -_".contains(letter));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn inside(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// Every README, and everything in `docs`.
fn pages() -> Vec<PathBuf> {
    let root = root();
    let readmes = inside(root).chain([root.into()]).map(|folder| folder.join("README.md"));
    let mut paths: Vec<_> = readmes.collect();
    let mut folders = vec![root.join("docs")];
    while let Some(folder) = folders.pop() {
        inside(&folder)
            .for_each(|path| if path.is_dir() { folders.push(path) } else { paths.push(path) });
    }
    paths.retain(|path| path.is_file() && path.extension().is_some_and(|name| name == "md"));
    paths
}

/// The arguments of each `gizmo` in these lines of shell, with placeholders filled in.
fn commands(code: &str) -> Vec<String> {
    let code = code.replace("\\\n", "");
    let lines = code.lines().map(|line| line.split(['#', '>']).next().unwrap());
    let parts = lines.flat_map(|line| line.split('|')).map(|part| part.trim_matches(['$', ' ']));
    let args = parts.filter_map(|part| PROGRAM.iter().find_map(|name| part.strip_prefix(name)));
    let fill = |word| match word {
        "N" => "1",
        "SHELL" => "bash",
        word => word,
    };
    args.map(|args| args.split_whitespace().map(fill).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn every_relative_link_and_anchor_resolves() {
    let mut count = 0;
    for path in pages() {
        for link in Page::read(&path).links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = || Page::read(&target).anchors.iter().any(|other| other == anchor);
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{path:?}: {link}");
            count += 1;
        }
    }
    assert!(count > 50, "only {count} links were found");
}

#[test]
fn every_command_in_the_pages_and_the_help_is_understood() {
    let folder = Folder::with_input("");
    let helps = ["", "run", "sim", "live", "monitor", "bridge", "memory"]
        .map(|command| folder.run(&format!("{command} --help")).out);
    let code = pages().into_iter().flat_map(|path| Page::read(&path).code).chain(helps);
    let commands: BTreeSet<_> = code.flat_map(|code| commands(&code)).collect();
    assert!(commands.len() > 40, "only these were found: {commands:?}");
    for command in commands {
        // Asking for help has the arguments before it checked, and opens none of the reader's ports.
        folder.run(&format!("{command} --help"));
        // Applications and settings are checked only when the device boots.
        let words: Vec<_> = command.split(' ').collect();
        let setup = words.windows(2).filter(|pair| ["--app", "--set"].contains(&pair[0]));
        folder.run(&format!("run in {}", setup.collect::<Vec<_>>().concat().join(" ")));
    }
}

#[test]
fn the_recipes_print_what_their_pages_say() {
    let folder = Folder::with_input("");
    fs::create_dir_all(folder.path("docs/recipes")).unwrap();
    for script in inside(&root().join("docs/recipes")) {
        fs::copy(&script, folder.path("docs/recipes").join(script.file_name().unwrap())).unwrap();
    }
    let blocks = pages().into_iter().flat_map(|path| Page::read(&path).code);
    let recipes = Vec::from_iter(blocks.filter(|code| code.contains("run docs/recipes/")));
    assert!(recipes.len() >= 3);
    for step in recipes.iter().flat_map(|recipe| recipe.split("$ gizmo ").skip(1)) {
        let (command, expected) = step.split_once('\n').unwrap();
        let printed = folder.run(command);
        let shown = match expected.strip_suffix("...\n") {
            Some(beginning) => printed.out.starts_with(beginning),
            None => printed.out == expected,
        };
        assert!(shown && printed.err.is_empty(), "{command}:\n{}{}", printed.out, printed.err);
    }
}

#[test]
fn the_pictures_are_what_the_program_draws_and_each_is_on_a_page() {
    let folder = Folder::with_input("");
    let scripts = inside(&root().join("docs/screens"));
    let (success, printed) = finish(folder.command("pictures drawn").args(scripts));
    assert!(success, "{}", printed.err);
    let links = Vec::from_iter(pages().into_iter().flat_map(|path| Page::read(&path).links));
    for drawn in inside(&folder.path("drawn")) {
        let name = format!("images/{}", drawn.file_name().unwrap().display());
        let kept = fs::read_to_string(root().join("docs").join(&name)).unwrap_or_default();
        let is_current = kept.lines().eq(fs::read_to_string(&drawn).unwrap().lines());
        assert!(is_current, "{name} is out of date; run `cargo xtask pictures`");
        assert!(links.iter().any(|link| link.ends_with(&name)), "no page shows {name}");
    }
}
