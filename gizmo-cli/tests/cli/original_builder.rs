//! Builds the EEPROM of an original Gizmo.

const SLOT: usize = 388;

/// A Mega's options after a reset, up to the envelope's first stage, and from its mode on.
#[rustfmt::skip]
const MEGA_DEFAULTS: [(usize, &[u8]); 3] = [
    (22, &[3, 2, 4, 0, 1, 1]),
    (36, &[255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255, 0, 255]),
    (53, &[127, 0, 64, 0, 0, 100, 0, 128, 0, 128, 0, 1, 0, 5, 0, 3, 0, 1, 60, 128]),
];

#[derive(Clone)]
pub struct Original {
    pub bytes: Vec<u8>,
    slots: usize,
}

impl Original {
    /// Just reset, with junk in every empty slot and arpeggio.
    fn reset(size: usize, slots: usize, options: usize) -> Self {
        let mut memory = Self { bytes: vec![0xFF; size], slots };
        memory.bytes[..slots * SLOT + 180].fill(0xA7);
        (0..slots).for_each(|slot| _ = memory.put(slot * SLOT, &[45]));
        (0..10).for_each(|index| _ = memory.arpeggio(index, 0, &[]));
        memory.options(0, &vec![0; options]).options(0, &[120]);
        memory
    }

    pub fn mega() -> Self {
        let mut memory = Self::reset(4096, 9, 94);
        MEGA_DEFAULTS.iter().for_each(|(offset, bytes)| _ = memory.options(*offset, bytes));
        memory.options(87, &[4, 4, 0, 0, 0, 1]);
        memory
    }

    /// Of version 11.
    pub fn later_mega() -> Self {
        let mut memory = Self::reset(4096, 9, 117);
        (0..9).for_each(|slot| _ = memory.put(slot * SLOT, &[46]));
        memory.options(26, &[3, 2, 4, 0, 1, 1, 0, 100, 128, 0, 1, 0, 3, 8]);
        memory.options(49, MEGA_DEFAULTS[1].1).options(66, &[127, 0, 64]).options(74, &[128]);
        memory
            .options(79, &[1, 60, 128])
            .options(96, &[4, 4])
            .options(107, &[5])
            .options(114, &[60]);
        memory
    }

    /// A slot's or an arpeggio's bytes, as version 11 sends them.
    pub fn dump(&self, address: usize, length: usize) -> Vec<u8> {
        let halves = self.bytes[address..][..length].iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let sum = halves.clone().fold(0, u8::wrapping_add) % 128;
        let header = b"\xF0\x7DGIZMO\0".iter().copied().chain([u8::from(length != SLOT)]);
        header.chain(halves).chain([sum, 0xF7]).collect()
    }

    pub fn uno() -> Self {
        let mut memory = Self::reset(1024, 2, 35);
        memory.options(18, &[3, 2, 4, 0, 1, 1]).options(29, &[100, 0, 128, 0, 128]);
        memory
    }

    pub fn put(&mut self, address: usize, bytes: &[u8]) -> &mut Self {
        self.bytes[address..][..bytes.len()].copy_from_slice(bytes);
        self
    }

    pub fn options(&mut self, offset: usize, bytes: &[u8]) -> &mut Self {
        self.put(self.slots * SLOT + 180 + offset, bytes)
    }

    pub fn arpeggio(&mut self, index: usize, root: u8, steps: &[u8]) -> &mut Self {
        let pairs = steps.chunks(2).map(|pair| pair[0] | pair.get(1).unwrap_or(&7) << 4);
        let bytes: Vec<_> = [steps.len() as u8, root].into_iter().chain(pairs).collect();
        self.put(self.slots * SLOT + index * 18, &bytes)
    }

    /// Every track is empty, with the settings of a new one.
    pub fn sequence(&mut self, slot: usize, format: u8, chain: u8) -> &mut Self {
        self.put(slot * SLOT, &[36, format, chain]);
        let new = if self.slots == 9 {
            mega_notes(0, 17, 101, 0, 1, 8, 15)
        } else {
            uno_notes(0, 17, 101, 0, 8)
        };
        (0..192 / self.steps(slot)).for_each(|track| _ = self.track(slot, track, &new, &[]));
        self
    }

    /// `settings` are each a width and a value. A step is its number and its two bytes.
    pub fn track(
        &mut self,
        slot: usize,
        track: usize,
        settings: &[(u8, u8)],
        steps: &[(usize, u8, u8)],
    ) -> &mut Self {
        let mut bytes = vec![0; 2 * self.steps(slot)];
        for &(step, first, second) in steps {
            (bytes[2 * step], bytes[2 * step + 1]) = (first, second);
        }
        let bits = settings
            .iter()
            .flat_map(|&(width, value)| (0..width).rev().map(move |bit| value >> bit & 1));
        bytes.iter_mut().zip(bits).for_each(|(byte, bit)| *byte |= bit << 7);
        self.put(slot * SLOT + 4 + track * bytes.len(), &bytes)
    }

    /// An event is a time, a voice, and a key and velocity unless it is a release.
    pub fn recording(&mut self, slot: usize, events: &[(u16, u16, &[u8])]) -> &mut Self {
        let mut bytes = Vec::new();
        for &(time, voice, note) in events {
            bytes.extend((u16::from(note.is_empty()) << 15 | voice << 11 | time).to_be_bytes());
            bytes.extend(note);
        }
        let [low, high] = (bytes.len() as u16).to_le_bytes();
        self.put(slot * SLOT, &[35, low, high]).put(slot * SLOT + 4, &bytes)
    }

    /// As avrdude writes it.
    pub fn hex(&self) -> String {
        let lines = self.bytes.chunks(32).zip((0_u16..).step_by(32)).map(|(data, address)| {
            let record = [&[32], &address.to_be_bytes()[..], &[0], data].concat();
            let sum = record.iter().fold(0_u8, |sum, &byte| sum.wrapping_sub(byte));
            let digits: String = record.iter().map(|byte| format!("{byte:02X}")).collect();
            format!(":{digits}{sum:02X}\n")
        });
        lines.chain([":00000001FF\n".into()]).collect()
    }

    fn steps(&self, slot: usize) -> usize {
        [16, 24, 32, 48, 64, 96][usize::from(self.bytes[slot * SLOT + 1] % 8)]
    }
}

pub fn mega_notes(
    mute: u8,
    out: u8,
    length: u8,
    velocity: u8,
    transpose: u8,
    fader: u8,
    pattern: u8,
) -> Vec<(u8, u8)> {
    vec![
        (1, 0),
        (1, mute),
        (5, out),
        (7, length),
        (7, velocity),
        (1, transpose),
        (5, fader),
        (4, pattern),
    ]
}

pub fn mega_control(kind: u8, out: u8) -> Vec<(u8, u8)> {
    vec![(1, 1), (3, kind), (7, 101), (7, 0), (5, out)]
}

pub fn uno_notes(mute: u8, out: u8, length: u8, velocity: u8, fader: u8) -> Vec<(u8, u8)> {
    vec![(1, mute), (5, out), (7, length), (8, velocity), (5, fader)]
}
