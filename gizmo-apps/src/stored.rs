//! `serde` for what has a stored form, which is checked on the way in.

use core::fmt;
use core::marker::PhantomData;

use midi_wire::Note;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::arp::Pattern;
use crate::drums;
use crate::recorder::Recording;
use crate::sequencer::Sequence;
use crate::thru::Chord;

/// Reads a list of up to `N` items. `serde` itself reads no array longer than 32.
struct UpTo<T, const N: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const N: usize> Visitor<'de> for UpTo<T, N> {
    type Value = heapless::Vec<T, N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of up to {N} numbers")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut list = heapless::Vec::new();
        while let Some(item) = items.next_element()? {
            list.push(item).map_err(|_| Error::invalid_length(N + 1, &self))?;
        }
        Ok(list)
    }
}

fn stored_form<'de, D: Deserializer<'de>, const N: usize>(from: D) -> Result<[u8; N], D::Error> {
    let bytes = from.deserialize_seq(UpTo::<u8, N>(PhantomData))?;
    bytes.into_array().map_err(|few| Error::custom(format_args!("{} bytes of {N}", few.len())))
}

impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.as_bytes())
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        stored_form(from).map(Self::from_bytes)
    }
}

impl Serialize for Recording {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.as_bytes())
    }
}

impl<'de> Deserialize<'de> for Recording {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let bytes = stored_form(from)?;
        // A recorder that has recorded nothing has a blank one.
        let blank = (bytes == *Self::BLANK.as_bytes()).then_some(Self::BLANK);
        blank.or(Self::from_bytes(bytes)).ok_or(Error::custom("the bytes are not a recording"))
    }
}

impl Serialize for drums::Sequence {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        // A new drummer's is not marked yet, and this does that.
        let mut marked = self.clone();
        marked.set_fill_group(self.fill_group());
        to.collect_seq(marked.as_bytes())
    }
}

impl<'de> Deserialize<'de> for drums::Sequence {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::from_bytes(stored_form(from)?)
            .ok_or(Error::custom("the bytes are not a drum sequence"))
    }
}

impl<const BYTES: usize> Serialize for Sequence<BYTES> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        // A new sequencer's has no layout in its first byte yet.
        let mut bytes = *self.as_bytes();
        if !self.is_extended() {
            bytes[0] = bytes[0] & 0xF0 | u8::from(self.layout());
        }
        to.collect_seq(&bytes)
    }
}

impl<'de, const BYTES: usize> Deserialize<'de> for Sequence<BYTES> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::from_bytes(stored_form(from)?).ok_or(Error::custom("the bytes are not a sequence"))
    }
}

impl Serialize for Chord {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.notes())
    }
}

impl<'de> Deserialize<'de> for Chord {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_seq(UpTo::<Note, { Self::CAPACITY }>(PhantomData)).map(Self::from_iter)
    }
}
