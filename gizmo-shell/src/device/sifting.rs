//! Acts on the messages that the [`Sieve`] takes out.

use gizmo_apps::{Sink, Voice};
use midi_wire::{Channel, Channels, Message, controller};

use super::Device;
use crate::board::Board;
use crate::edition::Edition;
use crate::options;
use crate::output::Rack;
use crate::pages::Prompt;
use crate::services::Bypass;
use crate::sieve::{Catch, Kinds, Selections, Sieve};

#[derive(Debug)]
pub(super) struct Sifting {
    /// Whether [`sift`](Device::sift) can have anything to do.
    is_needed: bool,
    /// Channels whose keys go through the effects or to the Route channel, unheard by any application.
    played_along: Channels,
    selections: Selections,
    sieve: Sieve,
}

impl Sifting {
    pub const NEW: Self = Self {
        is_needed: false,
        played_along: Channels::NONE,
        selections: Selections::NONE,
        sieve: Sieve::EMPTY,
    };
}

impl<B: Board, E: Edition> Device<B, E> {
    /// The keys of `passing` are played along past the device, and those of `relayed` through it.
    #[inline(never)]
    pub(super) fn configure_sieve(
        &mut self,
        control: Option<Channel>,
        passing: Channels,
        relayed: Channels,
    ) {
        let (cx, settings) = (&self.cx, &self.cx.settings);
        let mut sieve = Sieve { control, ..Sieve::EMPTY };
        if control.is_some() {
            sieve.scenes = cx.slots().scenes();
        }
        if cx.bypass != Bypass::Full {
            let channels = settings.get(options::FILTER_CHANNELS);
            if channels != 0 {
                sieve.channels =
                    Channel::all().filter(|channel| channels >> channel.index() & 1 != 0).collect();
            }
            sieve.kinds = Kinds::from_bits_truncate(settings.get(options::FILTER_KINDS));
            for (index, knob) in sieve.knobs.iter_mut().enumerate() {
                *knob = settings.knob(index).map(|knob| (knob.channel, knob.controller));
            }
            if cx.screen.is_some() {
                let channel = settings.get(options::TRIGGER_CHANNEL);
                sieve.trigger =
                    channel.map(|channel| (channel, settings.get(options::TRIGGER_NOTE)));
                sieve.roots =
                    cx.output.chain_in_use().and_then(|_| E::Rack::conducting_channel(settings));
            }
        }
        let (sifts, is_learning) = (!sieve.is_empty(), cx.prompt == Prompt::Learn);
        self.board().fast_path(|fast| fast.set_sieve(&sieve, sifts, passing));

        let Some(own) = self.extras.first_mut().map(|extras| &mut extras.sifting) else { return };
        own.is_needed = sifts || is_learning || control.is_some() || relayed != Channels::NONE;
        let old = core::mem::replace(&mut own.sieve, sieve);
        if core::mem::replace(&mut own.played_along, relayed) != relayed {
            self.release_keys(Voice::ALL_KEYS);
        } else if (old.kinds, old.channels, old.knobs) != (sieve.kinds, sieve.channels, sieve.knobs)
        {
            // A key's release always gets through, but a pedal's may not.
            self.release_keys(Voice::ALL_PEDALS);
        }
    }

    /// Whether the filter drops a system message.
    #[inline(always)]
    pub(super) fn drops(&self, status: u8) -> bool {
        self.extras
            .first()
            .is_some_and(|extras| extras.sifting.is_needed && extras.sifting.sieve.drops(status))
    }

    /// Takes a message, and says whether that is the end of it.
    #[inline(always)]
    pub(super) fn sift(&mut self, message: &Message) -> bool {
        self.extras.first().is_some_and(|extras| extras.sifting.is_needed)
            && self.sift_closely(message)
    }

    #[inline(never)]
    fn sift_closely(&mut self, message: &Message) -> bool {
        let Some(own) = self.extras.first_mut().map(|extras| &mut extras.sifting) else {
            return false;
        };
        let (status, first, _) = message.to_parts();
        let catch = own.sieve.catch(status, first, &mut own.selections);
        let is_played_along =
            message.channel().is_some_and(|channel| own.played_along.contains(channel));
        if let Message::ControlChange { channel, controller, value } = *message
            && catch != Some(Catch::Filtered)
        {
            let learned = if let Some(Catch::Knob(index)) = catch { Some(index) } else { None };
            if self.turn_knob(channel, controller, value, learned) {
                return true;
            } else if Some(channel) == self.control_channel {
                return false;
            }
        }
        self.follow_knobs();
        match (catch, *message) {
            (Some(Catch::Trigger), Message::NoteOn { .. }) => self.trigger(),
            (Some(Catch::Root), Message::NoteOn { note, .. }) => {
                if let Some((setting, value)) = E::Rack::conduct(note) {
                    self.turn_setting(setting.0, value);
                }
            }
            (Some(Catch::Scene), _) => self.ask_to_recall(first),
            // It may end a note that began before the sieve would have taken it.
            (Some(_), Message::NoteOff { channel, note, .. }) => {
                self.release_keys(Voice::key(channel, note))
            }
            (Some(_), _) => {}
            (None, _) if is_played_along => self.play_along(message),
            (None, _) => return false,
        }
        true
    }

    fn play_along(&mut self, message: &Message) {
        if let Message::ControlChange { channel, controller, .. } = *message {
            if controller == controller::ALL_SOUND_OFF {
                self.release_keys(Voice::ALL);
            } else if controller::ends_notes(controller) {
                self.cx.output.release(Voice::keys_on(channel));
            }
        }
        let route = self.cx.screen.is_none().then(|| self.cx.get(options::ROUTE)).flatten();
        self.cx.relay(message, route.or(message.channel()));
    }
}
