//! The chain, in the shell's rack.

use gizmo_apps::effects::chain::{Kind, MAX_STAGES, OpenChain};
use gizmo_apps::effects::echo::Delay;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use gizmo_shell::{Rack, Record};

use super::guests::Guests;
use super::list::OFFERED;
use super::{Effects, settings};
use crate::sizes::{ECHOES, LOOPED, ROUNDED, STAGES};

/// For how many microseconds a run waits for a guest that keeps setting deadlines.
const GUEST_RINGING: u64 = 10_000_000;

pub(super) type Chain<G> = OpenChain<G, ECHOES, LOOPED, ROUNDED, OFFERED, STAGES>;

pub(super) fn has(chain: &Chain<impl Guests>, kind: Kind) -> bool {
    let is_at = |index| chain.status(index).is_some_and(|status| status.kind == kind);
    Kind::set(&[kind]) & OFFERED != 0 && (0..STAGES).any(is_at)
}

impl<G: Guests> Rack for Effects<G> {
    type Chain = Chain<G>;

    const EMPTY: Chain<G> = Chain::new();
    const KEYS: &[&[Key]] = G::KEYS;

    fn follows_apps(settings: &Settings) -> bool {
        settings.get(settings::AFTER)
    }

    fn takes_keys(settings: &Settings) -> bool {
        settings.get(settings::PLAY_ALONG)
    }

    fn conducting_channel(settings: &Settings) -> Option<Channel> {
        settings.get(settings::SCALE_FOLLOW)
    }

    fn conduct(key: Note) -> Option<(Part, i16)> {
        Some((settings::SCALE_ROOT.part(), (key.get() % 12).into()))
    }

    #[inline(always)]
    fn configure(
        chain: &mut Chain<G>,
        settings: &Settings,
        seed: u16,
        out: &mut impl Sink,
    ) -> bool {
        let guests: [_; MAX_STAGES] =
            core::array::from_fn(|index| Some(settings::stage(settings, index as u8)));
        let is_new = chain.configure(&settings::for_chain(settings), &guests, seed, out);
        chain.change_guests(|guest| guest.configure(settings));
        is_new
    }

    fn read_records(
        chain: &mut Chain<G>,
        settings: &Settings,
        mut read: impl FnMut(Record, &mut [u8]),
    ) {
        chain.change_guests(|guest| {
            if let Some((record, bytes)) = guest.document(settings) {
                read(record, bytes);
            }
        });
    }

    fn prepare(chain: &mut Chain<G>, channel: Channel, out: &mut impl Sink) {
        chain.prepare(channel, out);
    }

    fn ends_with_note_on(chain: &Chain<G>) -> bool {
        has(chain, Kind::Rounder)
    }

    fn fan_out(chain: &Chain<G>) -> u16 {
        let stages = (0..STAGES).filter_map(|at| chain.status(at));
        let factors = stages.map(|stage| match stage.kind {
            // A copy on another channel also breaks running status.
            Kind::Double | Kind::Adt | Kind::Drums => 3,
            Kind::Triple | Kind::Triad => 4,
            _ => 1,
        });
        let guests = (0..STAGES).filter_map(|at| chain.guest(at)).map(|(guest, _)| guest.fan_out());
        guests.fold(factors.product::<u16>().min(16), |all, more| (all * u16::from(more)).min(16))
    }

    fn ringing_time(chain: &Chain<G>, settings: &Settings, clock: &Clock) -> Option<u64> {
        let mut guests = (0..STAGES).filter_map(|at| chain.guest(at));
        let guest = guests.any(|(guest, _)| guest.is_ringing()).then_some(GUEST_RINGING);
        if !chain.is_ringing() {
            return guest;
        }
        let chain = settings::for_chain(settings);
        let delay = match chain.echo.delay {
            Delay::Note(speed) => u64::from(clock.period().times(speed.pulses())),
            Delay::Millis(millis) => u64::from(millis) * 1000,
            _ => 0,
        };
        let echoes = chain.stages.iter().filter(|&&kind| kind == Some(Kind::Echo)).count();
        Some(delay * u64::from(chain.echo.repeats) * echoes as u64 + guest.unwrap_or(0))
    }
}
