//! A recording: presses and releases, in which a release names a voice and not a key.

use gizmo_apps::passes::repeats_at;
use gizmo_apps::recorder::{Event, Recording, Refused};
use gizmo_clock::PULSES_PER_MEASURE;
use midi_wire::{Note, U7};

use super::{Conversion, Converted};

const FIRST_EVENT: usize = 4;
const VOICES: usize = 16;
const RELEASE: u16 = 0x8000;
const TIME_BITS: u32 = 11;

pub(super) fn convert(slot: &[u8], conversion: &Conversion) -> Converted {
    let length = usize::from(u16::from_le_bytes([slot[1], slot[2]]));
    let events = slot[FIRST_EVENT..].get(..length);
    let mut rest = events.ok_or(format!("it claims {length} bytes of notes"))?;
    let (mut recording, mut voices) = (Recording::new(), [None; VOICES]);
    while !rest.is_empty() {
        let head = u16::from_be_bytes(take(&mut rest)?);
        let (voice, pulse) = (usize::from(head >> TIME_BITS) % VOICES, head % (1 << TIME_BITS));
        if let Some(note) = voices[voice].take() {
            push(&mut recording, Event::new(pulse, note, U7::MIN))?;
        }
        if head & RELEASE == 0 {
            let [key, velocity] = take(&mut rest)?;
            let (note, velocity) = (Note::new(key).zip(U7::new(velocity)))
                .ok_or(format!("it has key {key} at velocity {velocity}"))?;
            if velocity != U7::MIN {
                push(&mut recording, Event::new(pulse, note, velocity))?;
                voices[voice] = Some(note);
            }
        }
        // Even a release on the bar line begins another measure there.
        recording.extend_to((pulse / u16::from(PULSES_PER_MEASURE)) as u8 + 1);
    }
    if conversion.is_later() {
        let (repeats, next) = (repeats_at(slot[3] & 0x0F), conversion.next_slot(slot[3])?);
        recording.set_ending(Some(repeats), next).map_err(|_| "it has too many notes")?;
    }
    Ok(recording.as_bytes().into())
}

fn take(rest: &mut &[u8]) -> Result<[u8; 2], &'static str> {
    let (&pair, after) = rest.split_first_chunk().ok_or("its last note is cut short")?;
    *rest = after;
    Ok(pair)
}

fn push(recording: &mut Recording, event: Event) -> Result<(), String> {
    match recording.push(event) {
        // The original never reached it either.
        Ok(()) | Err(Refused::TooLate) => Ok(()),
        Err(Refused::OutOfOrder) => Err("its notes are out of order".into()),
        Err(_) => Err("it has too many notes".into()),
    }
}
