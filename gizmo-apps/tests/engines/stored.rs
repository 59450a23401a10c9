//! Settings and stored forms through `serde`.
#![cfg(feature = "serde")]

use gizmo_apps::arp::{self, Pattern};
use gizmo_apps::effects::chain;
use gizmo_apps::recorder::Recorder;
use gizmo_apps::sequencer::{Layout, Sequence, Sequencer};
use gizmo_apps::thru;
use midi_wire::Note;
use serde::Serialize;
use serde::de::DeserializeOwned;

fn read<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json_core::from_str(json).ok().map(|(value, _)| value)
}

fn copy<T: Serialize + DeserializeOwned>(value: &T) -> Option<T> {
    let mut json = [0; 2000];
    let len = serde_json_core::to_slice(value, &mut json).unwrap();
    read(str::from_utf8(&json[..len]).unwrap())
}

#[test]
fn settings_come_back_and_those_left_out_are_defaults() {
    let (mut chain, mut thru) = (chain::Settings::default(), thru::Settings::default());
    chain.stages[1] = Some(chain::Kind::Echo);
    thru.chord = [60, 64].map(Note::masked).into_iter().collect();
    assert_eq!((copy(&chain), copy(&thru)), (Some(chain), Some(thru)));
    let arp = read::<arp::Settings>(r#"{"order":"Down"}"#).unwrap();
    assert_eq!((arp.order, arp.length), (arp::Order::Down, 100));
    assert_eq!(read::<gizmo_apps::effects::scale::Degrees>("0"), None);
}

#[test]
fn stored_forms_come_back_and_others_are_refused() {
    let (sequence, pattern) = (<Sequence>::new(Layout::Steps48), Pattern::from_bytes([7; 18]));
    assert_eq!((copy(&sequence), copy(&pattern)), (Some(sequence), Some(pattern)));
    assert_eq!(copy(<Sequencer>::new().sequence()), Some(Sequence::new(Layout::Steps16)));
    assert_eq!(copy(Recorder::new().recording()).as_ref(), Some(Recorder::new().recording()));
    assert_eq!(read::<Pattern>("[1,2]"), None);
    assert_eq!(read::<Sequence>(&format!("{:?}", [6; 388])), None);
}
