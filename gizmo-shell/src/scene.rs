//! How scenes are stored: three to a slot. `docs/storage.md` describes them byte by byte.

use gizmo_apps::bits;
use gizmo_ui::{Rom, Text, text};

use crate::layout::{FIRST_SLOT, OPTIONS_BYTES};
use crate::memory::{Content, Summary};
use crate::options;
use crate::settings::{Area, Spec};

/// How many scenes there are.
pub(crate) const COUNT: u8 = 9;
/// What a slot of them is.
pub(crate) const CONTENT: Content = Content::new(b'C', text!("SCENES"));

const IN_A_SLOT: u8 = 3;
/// The low half of the first byte of the slot that has scenes 0 to 2.
const FIRST_KIND: u8 = 11;
const SETTINGS_BYTES: usize = Area::SCENE_MARK.end as usize / 8;
const IS_PLAIN: u8 = 0x80;
/// These are the box's, not a song's.
const LEFT_OUT: [Rom<Spec>; 3] =
    [options::CONTROL.spec(), options::BRIGHTNESS.spec(), options::MENU_DELAY.spec()];
const OWN_BYTES: core::ops::Range<usize> =
    Area::POWER_UP.start as usize / 8..Area::PORTS.end as usize / 8;

/// A scene as it is stored.
pub(crate) type Cell = [u8; 1 + SETTINGS_BYTES];
type Options = [u8; OPTIONS_BYTES];

/// Why a scene can't be recalled or saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SceneError {
    /// There is no such scene.
    Empty,
    /// The slot that has it fails its check, or one that may have it does.
    Damaged,
    /// Its application is not in this edition.
    UnknownApp,
    /// The slot or arpeggio that it plays is empty.
    NeedsEmpty,
    /// That is damaged, or of another kind.
    NeedsOther,
    /// It would replace a document that has never been saved.
    Unsaved,
    /// No slot is free for it.
    Full,
    /// Nearly every setting has been changed, and a guest's too.
    TooBig,
}

impl SceneError {
    pub(crate) const fn notice(self) -> Text {
        match self {
            Self::Empty => text!("NO SUCH SCENE"),
            Self::Damaged => text!("SCENE DAMAGED"),
            Self::UnknownApp => text!("ITS APPLICATION IS MISSING"),
            Self::NeedsEmpty => text!("ITS SLOT IS EMPTY"),
            Self::NeedsOther => text!("ITS SLOT HOLDS SOMETHING ELSE"),
            Self::Unsaved => text!("SAVE OR LEAVE FIRST"),
            Self::Full => text!("FULL: FREE A SLOT"),
            Self::TooBig => text!("SCENE TOO BIG"),
        }
    }
}

impl core::fmt::Display for SceneError {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(match self {
            Self::Empty => "the memory has no such scene",
            Self::Damaged => "it is missing, and a slot that may have held it is damaged",
            Self::UnknownApp => "its application is not in this build",
            Self::NeedsEmpty => "the slot or arpeggio that it plays is empty",
            Self::NeedsOther => {
                "the slot or arpeggio that it plays is damaged, or holds something else"
            }
            Self::Unsaved => "it would replace work that has never been saved",
            Self::Full => "every slot is full, and one must be freed for it",
            Self::TooBig => "it has too many changed settings to fit",
        })
    }
}

impl core::error::Error for SceneError {}

/// What a scene runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Launch {
    /// The application's place in the root menu.
    pub place: Option<u8>,
    pub slot: Option<u8>,
}

/// The scenes in a slot that begins with this byte, a bit for each, if it is a slot of scenes.
pub(crate) fn held_by(Summary(first): Summary) -> Option<u16> {
    let bank = (first & 0x0F).wrapping_sub(FIRST_KIND);
    (bank < COUNT / IN_A_SLOT).then(|| u16::from(first >> 4 & 0b111) << (bank * IN_A_SLOT))
}

/// The slots of a memory, by their first bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slots<'a>(pub &'a [u8]);

impl Slots<'_> {
    /// The record that is for this scene and its two neighbours.
    fn bank(self, scene: u8) -> Option<u8> {
        self.last(|first| first & 0x0F == FIRST_KIND + scene / IN_A_SLOT)
    }

    fn last(self, is_it: impl Fn(u8) -> bool) -> Option<u8> {
        self.0.iter().rposition(|&first| is_it(first)).map(|slot| FIRST_SLOT + slot as u8)
    }

    /// A bit for each scene that there is.
    pub fn scenes(self) -> u16 {
        self.0.iter().filter_map(|&first| held_by(Summary(first))).fold(0, |all, some| all | some)
    }

    /// The record that has a scene.
    pub fn find(self, scene: u8) -> Result<u8, SceneError> {
        let has_it =
            |first| scene < COUNT && held_by(Summary(first)).unwrap_or(0) >> scene & 1 != 0;
        self.last(has_it).ok_or_else(|| {
            let may_be_lost = scene < COUNT && self.bank(scene).is_none();
            match may_be_lost && self.0.contains(&Summary::DAMAGED.0) {
                true => SceneError::Damaged,
                false => SceneError::Empty,
            }
        })
    }

    /// The record to save a scene in. Scenes fill the slots from the last, and songs from the first.
    pub fn room_for(self, scene: u8) -> Result<u8, SceneError> {
        self.bank(scene).or(self.last(|first| first == Summary::EMPTY.0)).ok_or(SceneError::Full)
    }
}

/// Where a scene begins in its slot.
pub(crate) const fn offset(scene: u8) -> usize {
    1 + (scene % IN_A_SLOT) as usize * size_of::<Cell>()
}

/// Puts a scene into the bytes of its slot, which are all zeros if that is new.
pub(crate) fn write(
    slot: &mut [u8],
    scene: u8,
    launch: Launch,
    settings: &Options,
) -> Result<(), SceneError> {
    let mut settings = *settings;
    keep_own(&mut settings, &[]);
    let cell = slot.get_mut(offset(scene)..).and_then(<[u8]>::first_chunk_mut);
    let [first, stored @ ..]: &mut Cell = cell.ok_or(SceneError::Full)?;
    let counted = |number: Option<u8>| number.map_or(0, |number| number + 1);
    if counted(launch.place) > 0x0F {
        return Err(SceneError::UnknownApp);
    }
    *first = counted(launch.place) << 4 | counted(launch.slot);
    stored.fill(0);
    if pack(&settings, &mut stored[..SETTINGS_BYTES - 1]).is_none() {
        let (plain, beyond) = settings.split_at_checked(SETTINGS_BYTES).unwrap_or((&settings, &[]));
        if beyond.iter().any(|&byte| byte != 0) {
            return Err(SceneError::TooBig);
        }
        stored.iter_mut().zip(plain).for_each(|(place, byte)| *place = *byte);
        stored[SETTINGS_BYTES - 1] |= IS_PLAIN;
    }
    slot[0] |= (FIRST_KIND + scene / IN_A_SLOT) | 0x10 << (scene % IN_A_SLOT);
    Ok(())
}

/// What a scene runs, and its settings, with the box's own as they are `now`.
pub(crate) fn read([first, stored @ ..]: &Cell, now: &Options) -> (Launch, Options) {
    let mut settings = [0; OPTIONS_BYTES];
    if stored[SETTINGS_BYTES - 1] & IS_PLAIN != 0 {
        settings.iter_mut().zip(stored).for_each(|(place, byte)| *place = *byte);
        bits::write(&mut settings, Area::SCENE_MARK.start, 1, 0);
    } else {
        let mut stored = stored.iter().copied();
        for group in settings.chunks_mut(8) {
            let present = stored.next().unwrap_or(0);
            for (_, place) in (0..8).zip(group).filter(|(bit, _)| present >> bit & 1 != 0) {
                *place = stored.next().unwrap_or(0);
            }
        }
    }
    keep_own(&mut settings, now);
    (Launch { place: (first >> 4).checked_sub(1), slot: (first & 0x0F).checked_sub(1) }, settings)
}

/// For each eight bytes: a bit for each that is not 0, and then those. `None` if that doesn't fit.
fn pack(settings: &Options, packed: &mut [u8]) -> Option<()> {
    let mut len = 0;
    for group in settings.chunks(8) {
        let present = len;
        len += 1;
        for (bit, &byte) in (0..8).zip(group).filter(|(_, byte)| **byte != 0) {
            *packed.get_mut(len)? = byte;
            packed[present] |= 1 << bit;
            len += 1;
        }
    }
    Some(())
}

/// Gives the box's own settings the values that `from` has, or their defaults.
fn keep_own(settings: &mut Options, from: &[u8]) {
    for spec in LEFT_OUT.map(Rom::get) {
        bits::write(settings, spec.offset, spec.mask, bits::read(from, spec.offset));
    }
    for (index, own) in settings.iter_mut().enumerate().take(OWN_BYTES.end).skip(OWN_BYTES.start) {
        *own = from.get(index).copied().unwrap_or(0);
    }
}
