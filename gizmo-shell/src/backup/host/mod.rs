//! The computer's side.

mod changes;
mod error;
mod exchange;
mod plan;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;

use midi_wire::{Channel, controller, status};

pub use self::changes::Changes;
pub use self::error::Error;
use self::exchange::Exchange;
pub use self::exchange::Link;
use self::plan::Step;
use super::packet::{ALL_RECORDS, PART, Packet, Reply, Request};
use crate::edition::Edition;
use crate::image::{Image, Record};
use crate::layout::{EepromSize, FIRST_VERSION, LATEST_VERSION};

/// How long an Arduino must hear nothing after a reset, for its bootloader to start the firmware.
pub const STARTING_TIME: Duration = Duration::from_secs(2);
/// Once a Mega's bootloader has heard a byte, it stays until there have been 9 s without one.
const BOOTLOADER_SILENCE: Duration = Duration::from_secs(10);
/// How often the memory is read before giving up on its ever holding still.
const MOST_READINGS: usize = 6;
const ASKING_PAUSE: Duration = Duration::from_millis(100);
const ASKING_LIMIT: Duration = Duration::from_secs(120);
const LONG_PRESS: Duration = Duration::from_millis(700);
/// The remote control's NRPN for the Select button.
const SELECT: u8 = 4;

/// What a [`Host`] is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// It is reading the whole memory, which it does more than once.
    Reading {
        /// How much of this reading is done.
        percent: u8,
    },
    /// The board has begun to ask the player, who must answer.
    Asking,
    /// It is changing this record.
    Writing(Record),
    /// Nothing has answered. It keeps silent, so that a bootloader gives up, and tries once more.
    Retrying {
        /// How long the silence lasts.
        after: Duration,
    },
}

/// How to restore. The default is the safest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RestoreOptions {
    /// Agrees for the player, by holding Select over the board's Control channel.
    pub remote: bool,
    /// Where the image has a damaged record, leaves the board's alone.
    pub skip_damaged: bool,
    /// Erases a record first if the board has no room for both its versions. An interruption just
    /// then leaves it empty.
    pub erase_if_full: bool,
    /// Restores this record alone.
    pub only: Option<Record>,
}

impl RestoreOptions {
    fn includes(self, record: Record) -> bool {
        self.only.is_none_or(|only| only == record)
    }
}

/// What a board says of itself.
struct Greeting {
    size: EepromSize,
    /// The version of its stored format.
    format: u8,
    /// The latest that its firmware can go over to.
    latest_format: u8,
    control_channel: Option<Channel>,
}

/// Backs a board up, and restores it.
pub struct Host<'a, L, E> {
    exchange: Exchange<'a, L>,
    progress: &'a mut dyn FnMut(Progress),
    edition: PhantomData<E>,
}

impl<'a, L: Link, E: Edition> Host<'a, L, E> {
    /// A host that tells `progress` what it is doing.
    pub fn new(link: &'a mut L, progress: &'a mut dyn FnMut(Progress)) -> Self {
        Self { exchange: Exchange::new(link), progress, edition: PhantomData }
    }

    /// Copies the board's memory byte for byte, even if it is damaged or foreign.
    ///
    /// # Errors
    /// [`Error`].
    pub fn backup(&mut self) -> Result<Image<E>, Error<L::Error>> {
        finish(self.backing_up())
    }

    /// The same, for a home that must not block, such as a web page. Each poll asks the link once for
    /// what has come, and that need not wait.
    ///
    /// # Errors
    /// [`Error`].
    pub async fn backing_up(&mut self) -> Result<Image<E>, Error<L::Error>> {
        let size = self.greet().await?.size;
        let mut earlier = self.read(size).await?;
        // The player may be saving meanwhile. Two readings that agree show one moment.
        for _ in 1..MOST_READINGS {
            let later = self.read(size).await?;
            if later == earlier {
                return Ok(later);
            }
            earlier = later;
        }
        Err(Error::Busy)
    }

    /// Makes the board's records the same as the image's, reads them back, and says which changed.
    /// Slots that only the board has are left alone.
    ///
    /// # Errors
    /// [`Error`]. What can be foreseen is reported before the player is asked.
    pub fn restore(
        &mut self,
        image: &Image<E>,
        options: RestoreOptions,
    ) -> Result<Vec<Record>, Error<L::Error>> {
        let changes = self.restore_guarded(image, options, &mut |_, _| Ok(()))?;
        let mut changed = [changes.restored(), changes.erased].concat();
        changed.sort();
        Ok(changed)
    }

    /// The same, but first shows `guard` the board's memory and what will become of it, so that it
    /// can tell the user and keep a copy. That is before the player is asked, and once more if the
    /// player saves before agreeing. It is not called if there is nothing to change.
    ///
    /// # Errors
    /// [`Error`]. One from `guard` comes as [`Error::Link`], and leaves the board as it was.
    pub fn restore_guarded(
        &mut self,
        image: &Image<E>,
        options: RestoreOptions,
        guard: &mut impl FnMut(&Image<E>, &Changes) -> Result<(), L::Error>,
    ) -> Result<Changes, Error<L::Error>> {
        finish(self.restoring(image, options, guard))
    }

    /// The same, without blocking, like [`backing_up`](Self::backing_up).
    ///
    /// # Errors
    /// [`Error`].
    pub async fn restoring(
        &mut self,
        image: &Image<E>,
        options: RestoreOptions,
        guard: &mut impl FnMut(&Image<E>, &Changes) -> Result<(), L::Error>,
    ) -> Result<Changes, Error<L::Error>> {
        plan::check(image, options)?;
        let Greeting { size, format, latest_format, control_channel } = self.greet().await?;
        let has_options = size == EepromSize::Mega && options.includes(Record::Options);
        let needed = if has_options { image.version_needed() } else { FIRST_VERSION };
        if !(FIRST_VERSION..=LATEST_VERSION).contains(&format) || latest_format < needed {
            return Err(Error::OtherVersion);
        }
        let shown = self.read(size).await?;
        let steps = plan::plan(&shown, image, options)?;
        if steps.is_empty() {
            return Ok(Changes::default());
        }
        let remote =
            options.remote.then(|| control_channel.ok_or(Error::NoRemoteControl)).transpose()?;
        guard(&shown, &Changes::of(&steps, &shown, image)).map_err(Error::Link)?;
        self.ask(remote).await?;

        // The player may have saved since, but can't from now on.
        let board = self.read(size).await?;
        let steps = plan::plan(&board, image, options)?;
        let changes = Changes::of(&steps, &board, image);
        if board != shown {
            guard(&board, &changes).map_err(Error::Link)?;
        }
        for step in &steps {
            self.take(step).await?;
        }
        let wrong = plan::differences(&self.read(size).await?, image, options)?;
        if let Some(record) = wrong.iter().find_map(Step::record) {
            return Err(Error::NotKept(record));
        }
        self.exchange.demand(&Packet::new(Request::End, 0, 0)).await?;
        Ok(changes)
    }

    /// Says hello to a board that may still be in its bootloader.
    async fn hail(&mut self) -> Result<Packet, Error<L::Error>> {
        let (link, hello) = (&self.exchange.link, Packet::new(Request::Hello, 0, 1));
        let started = link.reset_at().map_or(Duration::ZERO, |reset| reset + STARTING_TIME);
        self.exchange.pause(started.saturating_sub(link.now())).await?;
        match self.exchange.demand(&hello).await {
            Err(Error::NoAnswer) => {
                (self.progress)(Progress::Retrying { after: BOOTLOADER_SILENCE });
                self.exchange.pause(BOOTLOADER_SILENCE).await?;
                self.exchange.demand(&hello).await
            }
            outcome => outcome,
        }
    }

    async fn greet(&mut self) -> Result<Greeting, Error<L::Error>> {
        match *self.hail().await?.data.as_slice() {
            [high, low, format, control, ref later @ ..] => {
                let size = EepromSize::from_bytes(u16::from_be_bytes([high, low]).into());
                let control_channel = Channel::from_number(control);
                let latest_format = later.first().copied().unwrap_or(format);
                Ok(Greeting {
                    size: size.ok_or(Error::OtherVersion)?,
                    format,
                    latest_format,
                    control_channel,
                })
            }
            _ => Err(Error::OtherVersion),
        }
    }

    async fn read(&mut self, size: EepromSize) -> Result<Image<E>, Error<L::Error>> {
        let (pages, mut bytes) = (usize::from(size.bytes()) / PART, Vec::new());
        for page in 0..pages {
            (self.progress)(Progress::Reading { percent: (100 * page / pages) as u8 });
            bytes.extend(
                self.exchange
                    .demand(&Packet::new(Request::Read, 0, page as u8))
                    .await?
                    .data
                    .as_slice(),
            );
        }
        Image::from_bytes(bytes).map_err(|_| Error::Unexpected(Reply::Ok.into()))
    }

    async fn ask(&mut self, remote: Option<Channel>) -> Result<(), Error<L::Error>> {
        let (limit, mut announced) = (self.exchange.link.now() + ASKING_LIMIT, false);
        while self.exchange.link.now() < limit {
            let kind = self.exchange.request(&Packet::new(Request::Ask, 0, 0)).await?.kind;
            match kind.try_into() {
                Ok(Reply::Ok) => return Ok(()),
                Ok(Reply::Asking) => {}
                _ => return Err(Error::Unexpected(kind)),
            }
            if remote.is_none() && !core::mem::replace(&mut announced, true) {
                (self.progress)(Progress::Asking);
            }
            self.exchange.pause(ASKING_PAUSE).await?;
            if let Some(channel) = remote {
                self.work_select(channel, 127)?;
                self.exchange.pause(LONG_PRESS).await?;
                self.work_select(channel, 0)?;
            }
        }
        Err(Error::NotAgreed)
    }

    fn work_select(&mut self, channel: Channel, value: u8) -> Result<(), Error<L::Error>> {
        let changes = [
            (controller::NRPN_HIGH, 0),
            (controller::NRPN_LOW, SELECT),
            (controller::DATA_ENTRY, value),
        ];
        changes.into_iter().try_for_each(|(controller, value)| {
            let message = [status::CONTROL_CHANGE | channel.index(), controller.get(), value];
            self.exchange.link.send(&message).map_err(Error::Link)
        })
    }

    async fn take(&mut self, step: &Step) -> Result<(), Error<L::Error>> {
        if let Some(record) = step.record() {
            (self.progress)(Progress::Writing(record));
        }
        let last = match step {
            Step::EraseAll => Packet::new(Request::Erase, ALL_RECORDS, 0),
            Step::Erase(record) => Packet::new(Request::Erase, record.number(), 0),
            Step::Save(record, data) => {
                let parts = data.len().div_ceil(PART).max(1);
                for part in 0..parts {
                    let mut put = Packet::new(Request::Put, record.number(), part as u8);
                    put.data.extend(data.iter().skip(part * PART).take(PART).copied());
                    self.exchange.demand(&put).await?;
                }
                Packet::new(Request::Save, record.number(), parts as u8)
            }
        };
        match self.exchange.demand(&last).await {
            Err(Error::Unexpected(kind)) if kind == u8::from(Reply::NotKept) => {
                Err(Error::NotKept(step.record().unwrap_or(Record::Options)))
            }
            answer => answer.map(drop),
        }
    }
}

/// The link does the waiting.
fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(outcome) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return outcome;
        }
    }
}
