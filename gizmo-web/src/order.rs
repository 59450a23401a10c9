//! What the desk and the player tell each other, by way of the page.

use gizmo_device::image::Record;
use serde::{Deserialize, Serialize};

/// A [`Record`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Place {
    Options,
    Arpeggio(u8),
    Slot(u8),
}

impl Place {
    pub const fn of(record: Record) -> Self {
        match record {
            Record::Arpeggio(index) => Self::Arpeggio(index),
            Record::Slot(index) => Self::Slot(index),
            _ => Self::Options,
        }
    }

    pub const fn record(self) -> Record {
        match self {
            Self::Options => Record::Options,
            Self::Arpeggio(index) => Record::Arpeggio(index),
            Self::Slot(index) => Record::Slot(index),
        }
    }
}

/// One with no bytes is empty.
pub type Records = Vec<(Place, Vec<u8>)>;

/// An application, and the slot that it plays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Running {
    pub app: Option<String>,
    pub slot: Option<u8>,
    /// It has work that was entered on the panel, and is in no slot.
    pub is_unsaved: bool,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Order {
    /// The page's own key, and with velocity 0 its release.
    Key(u8, u8),
    Pedal(bool),
    /// Whole messages from a keyboard.
    Midi(Vec<u8>),
    /// That keyboard has gone.
    Unplug,
    /// Counted from the left, as is a pot.
    Button(usize, bool),
    Pot(usize, u16),
    /// The desk's revision, the records that it has changed, and any new settings in force.
    Load(u32, Records, Option<Vec<u8>>),
    /// Begins afresh at a bar line, with a script that goes round until someone plays.
    Demonstrate(Running, String),
    /// Likewise, with the file that follows. Of a song, only this part goes through the device.
    Play(Running, Option<usize>),
    Recall(u8),
    Stop,
}

/// What the desk needs to know of the device.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub struct State {
    /// That of the latest [`Order::Load`].
    pub revision: u32,
    pub memory: Vec<u8>,
    pub settings: Vec<u8>,
    pub running: Running,
}
