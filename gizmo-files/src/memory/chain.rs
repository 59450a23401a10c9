//! Which slots an export plays, in order.

use gizmo_device::image::{Contents, Image, Record, Scene};

use super::slot::Slot;
use crate::problem::Problem;

/// The slot `first`, and if the chain is to be `followed`, each that comes next, until one comes
/// round again. Anything that ends it early is added to `warnings`.
pub(super) fn chain(
    image: &Image,
    first: u8,
    followed: bool,
    warnings: &mut Vec<Problem>,
) -> Result<Vec<(u8, Slot)>, Problem> {
    let slot = load(image, first).map_err(|why| Problem::new(format!("slot {first} {why}")))?;
    let mut slots = vec![(first, slot)];
    while let Some((last, before)) = slots.last()
        && let Some(next) = before.next_slot()
    {
        let ending = match load(image, next) {
            _ if !followed => "; --chain follows it".into(),
            _ if slots.iter().any(|&(index, _)| index == next) => {
                ", which has been played, so the file ends there".into()
            }
            Ok(slot) if slot.names() == before.names() => {
                slots.push((next, slot));
                continue;
            }
            Ok(_) => format!(", where the chain ends because it holds no {}", before.names().1),
            Err(why) => format!(", where the chain ends because it {why}"),
        };
        warnings.push(Problem::new(format!("slot {last} goes on to slot {next}{ending}")));
        break;
    }
    Ok(slots)
}

/// The error is to follow the slot's name.
fn load(image: &Image, index: u8) -> Result<Slot, String> {
    let slots = image.size().slots();
    match image.read(Record::Slot(index)) {
        _ if index >= slots => Err(format!("isn't one of 0-{}", slots - 1)),
        Contents::Empty => Err("is empty; 'gizmo memory show' lists the slots".into()),
        Contents::Damaged => Err("is damaged".into()),
        Contents::Data(data) if Scene::held_by(&data).is_some() => Err("holds scenes".into()),
        Contents::Data(data) => Slot::new(&data).ok_or_else(|| "is of a later version".into()),
    }
}
