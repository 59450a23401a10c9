//! Reads the text form.

use gizmo_device::image::{Image, Record, Scene};
use gizmo_device::{EepromSize, Gizmo, catalog};
use gizmo_shell::SLOT_BYTES;

use super::table::Node;
use super::{OTHER, OTHER_BITS, SCENES, VERSION, path_of, steps_key};
use crate::input::text;
use crate::memory::document::{self, Document, Part};
use crate::memory::hex;
use crate::problem::{Problem, quoted};
use crate::{limits, suggest};

/// Whether a file is text, and not Intel HEX. No memory is.
pub fn is_text(file: &[u8]) -> bool {
    let is_plain = |c: char| c != '\u{FFFF}' && (!c.is_ascii_control() || "\t\r\n\x1A".contains(c));
    let head = text::decode(&file[..file.len().min(8192)]);
    !hex::is_hex(file)
        && head.contains(|c: char| c.is_ascii_alphabetic())
        && head.chars().all(is_plain)
}

/// The memory in a text, for the board that it names unless `board` is given.
///
/// # Errors
/// At the first line that is wrong.
pub fn from_text(file: &[u8], board: Option<EepromSize>) -> Result<Image, Problem> {
    if file.len() > limits::TEXT_BYTES {
        return Err(Problem::new(limits::TEXT_TOO_BIG));
    }
    let decoded = text::decode(file);
    let lines = text::lines(decoded.trim_matches(['\u{FEFF}', '\x1A']));
    let mut root = Node::parse(&Vec::from_iter(lines).join("\n"))?;
    check_version(&mut root)?;
    let named = root.take("board").map(|node| match &*node.text()?.to_lowercase() {
        "mega" => Ok(EepromSize::Mega),
        "uno" => Ok(EepromSize::Uno),
        other => Err(node.problem(suggest::unknown("board", other, &["mega", "uno"]))),
    });
    let named = named.transpose()?;
    let mut image = Image::blank(board.or(named).unwrap_or(EepromSize::Mega));
    for record in image.records() {
        let node = match record {
            Record::Arpeggio(index) => {
                root.child("arpeggio").and_then(|all| all.child(&index.to_string()))
            }
            Record::Slot(index) => root.child("slot").and_then(|all| all.child(&index.to_string())),
            _ => root.child("options"),
        };
        let Some(node) = node.filter(|node| node.is_table()) else { continue };
        let data = read_record(record, node)?;
        image.write(record, &data).map_err(|error| node.problem(error.to_string()))?;
        let kept = image.read(record).into_data().len();
        if data.iter().skip(kept).any(|&byte| byte != 0) {
            return Err(node.problem(format!("this board has too little room for {record}")));
        }
    }
    root.finish("a memory").map(|()| image)
}

fn check_version(root: &mut Node) -> Result<(), Problem> {
    let missing =
        || Problem::new(format!("this is no Gizmo's memory, which begins 'version = {VERSION}'"));
    let version = root.take("version").ok_or_else(missing)?;
    match version.text()? {
        VERSION => Ok(()),
        other => Err(version
            .problem(format!("this Gizmo reads version {VERSION}, and not {}", quoted(other)))),
    }
}

fn read_record(record: Record, node: &mut Node) -> Result<Vec<u8>, Problem> {
    let other_bits = node.take(OTHER_BITS);
    let mut data = match record {
        Record::Arpeggio(_) => read_document("arpeggio", node)?,
        Record::Slot(_) => read_slot(node)?,
        _ => read_options(node)?,
    };
    let Some(node) = other_bits else { return Ok(data) };
    data.resize(SLOT_BYTES, 0);
    for word in node.text()?.split_whitespace() {
        let pair = word.split_once(':').and_then(|(place, bits)| {
            data.get_mut(place.parse::<usize>().ok()?).zip(u8::from_str_radix(bits, 16).ok())
        });
        let wrong = || {
            node.problem(format!(
                "{} is not a byte's place and its bits, as in 12:80",
                quoted(word)
            ))
        };
        pair.map(|(byte, bits)| *byte ^= bits).ok_or_else(wrong)?;
    }
    Ok(data)
}

fn read_options(node: &mut Node) -> Result<Vec<u8>, Problem> {
    let mut image = Image::blank(EepromSize::Mega);
    read_settings(node, &mut image)?;
    Ok(image.read(Record::Options).into_data())
}

/// Takes all that is left in a table, and tries it on `image`.
fn read_settings(node: &mut Node, image: &mut Image) -> Result<Vec<(String, String)>, Problem> {
    let mut settings: Vec<(String, String)> = Vec::new();
    for (key, node) in node.take_values() {
        if catalog::key(&key).is_err() {
            let hint = suggest::did_you_mean(&key, catalog::keys().map(catalog::Key::name));
            return Err(node.problem(format!("unknown setting {}{hint}", quoted(&key))));
        } else if settings.iter().any(|other| other.0 == key) {
            return Err(node.problem(format!("{key} comes twice")));
        }
        image.set(&key, node.text()?).map_err(|error| node.problem(error.to_string()))?;
        settings.push((key, node.text()?.into()));
    }
    Ok(settings)
}

fn read_slot(node: &mut Node) -> Result<Vec<u8>, Problem> {
    let kinds = [&document::KINDS[..], &[SCENES, OTHER]].concat();
    let missing = format!("a slot needs a kind: {}", kinds.join(", "));
    let kind = node.take("kind").ok_or_else(|| node.problem(missing))?;
    match &*kind.text()?.to_lowercase() {
        OTHER => Ok(Vec::new()),
        SCENES => read_scenes(node),
        name if kinds.contains(&name) => read_document(name, node),
        name => Err(kind.problem(suggest::unknown("kind", name, &kinds))),
    }
}

fn read_scenes(node: &mut Node) -> Result<Vec<u8>, Problem> {
    let (mut data, mut first) = (Vec::new(), None);
    for number in 0..Scene::COUNT {
        let Some(node) = node.child("scene").and_then(|all| all.child(&number.to_string())) else {
            continue;
        };
        if *first.get_or_insert(number) / 3 != number / 3 {
            return Err(node.problem("a slot holds scenes 0-2, 3-5 or 6-8; give this one another"));
        }
        let mut scene = Scene::default();
        if let Some(app) = node.take("app") {
            let (name, apps) = (app.text()?.to_lowercase(), Vec::from_iter(catalog::apps()));
            if !apps.contains(&&*name) {
                return Err(app.problem(suggest::unknown("application", &name, &apps)));
            }
            scene.app = Some(name);
        }
        if let Some(slot) = node.take("slot") {
            scene.slot = Some(slot.text()?.parse().map_err(|_| slot.problem("a slot is 0 to 8"))?);
        }
        scene.settings = read_settings(node, &mut Image::blank(EepromSize::Mega))?;
        scene.write::<Gizmo>(&mut data, number).map_err(|error| node.problem(error.to_string()))?;
    }
    Ok(data)
}

fn read_document(kind: &str, node: &mut Node) -> Result<Vec<u8>, Problem> {
    let Some(mut document) = document::new(kind) else { return Ok(Vec::new()) };
    read_part(&mut *document, Part::Whole, node)?;
    for part in document.parts().into_iter().skip(1) {
        let (path, key) = path_of(part);
        let Some(table) = path.iter().try_fold(&mut *node, |table, key| table.child(key)) else {
            continue;
        };
        match key.map(|key| (table.take(&key), key)) {
            None => read_part(&mut *document, part, table)?,
            Some((Some(mut line), key)) if line.is_table() => {
                read_part(&mut *document, part, &mut line)?;
                line.finish(&format!("line {key} of {}", path.join(" ")))?;
            }
            Some((Some(line), _)) => {
                document.set_line(part, line.text()?).map_err(|why| line.problem(why))?
            }
            Some((None, _)) => {}
        }
    }
    Ok(document.bytes().into())
}

fn read_part(document: &mut dyn Document, part: Part, node: &mut Node) -> Result<(), Problem> {
    for name in document.names(part) {
        if let Some(value) = node.take(name) {
            document.set(part, name, value.text()?).map_err(|why| value.problem(why))?;
        }
    }
    let line = document.steps(part).and_then(|_| node.take(steps_key(document, part)));
    line.map_or(Ok(()), |line| {
        document.set_line(part, line.text()?).map_err(|why| line.problem(why))
    })
}
