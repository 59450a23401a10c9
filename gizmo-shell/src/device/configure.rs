//! Makes the routing, the clock and the output follow the settings and the page.

use gizmo_apps::{Sink, Voice};
use midi_wire::{Channel, Channels};

use super::Device;
use super::beat::Beat;
use crate::app::App;
use crate::board::Board;
use crate::edition::{Edition, Running};
use crate::options::{self, ClockMode, Out};
use crate::output::{Rack, Routing};
use crate::pages::{Manner, Page, Screen};
use crate::route::{Destinations, Route};
use crate::services::Bypass;
use crate::settings::Value;
use crate::sizes::{EXTRAS, NICETIES, USB};

impl<B: Board, E: Edition> Device<B, E> {
    /// Acts on whatever an event has changed.
    #[inline]
    pub(crate) fn settle(&mut self) {
        while core::mem::take(&mut self.cx.stale) {
            self.configure();
        }
    }

    fn configure(&mut self) {
        self.follow_pages();
        self.configure_output();
        self.configure_clock();
        if E::Rack::IS_FITTED {
            let cx = &mut self.cx;
            let routing = cx.screen.map_or(Routing::Never, |_| self.app.routing());
            let seed = if EXTRAS { cx.random.clone().next_u16() } else { 0 };
            cx.output.configure(routing, &cx.settings, seed, &cx.clock);
        }
        self.configure_route();
        self.app.configure(&mut self.cx);
        if EXTRAS {
            self.configure_beat();
            let (hidden, reads) = (self.items_to_hide(), self.cx.output.chain_in_use().is_some());
            self.extras
                .iter_mut()
                .for_each(|extras| (extras.hidden_items, extras.rack_reads) = (hidden, reads));
        }
    }

    pub(super) fn follow_pages(&mut self) {
        self.remember_running();
        let screen = self.cx.pages.screen();
        if screen.is_none() && self.cx.screen.is_some() {
            self.cx.output.release(Voice::ALL);
            self.cx.memory.cancel_load();
            self.app.leave(&mut self.cx);
            if EXTRAS && self.cx.bypass == Bypass::PlayAlong {
                self.cx.bypass = Bypass::Off;
            }
        }
        self.cx.screen = screen;
        if self.cx.pages.is_at_root() && !self.cx.memory.is_loading() {
            self.app = E::Running::NONE;
        }
    }

    fn configure_output(&mut self) {
        let cx = &mut self.cx;
        let channel = options::out_channel(&cx.settings);
        if core::mem::replace(&mut cx.output.outlet.channel, channel) != channel {
            // A pedal's release would go to the new channel.
            cx.output.release(Voice::ALL_PEDALS);
        }
        cx.output.outlet.muted = cx.bypass == Bypass::Full
            && !cx.screen.is_some_and(|screen| screen.has(Manner::SENDS_IN_BYPASS));
        if EXTRAS {
            cx.output.outlet.keeps_channels.fill(cx.settings.get(options::OUT) == Out::SAME);
            cx.output.outlet.transpose = cx.settings.get(options::TRANSPOSE);
            cx.output.outlet.volume = cx.settings.get(options::VOLUME);
        }
        if let Some(cv) = cx.output.outlet.cv.first_mut() {
            cv.set_mode(cx.settings.get(options::CV));
        }
    }

    fn configure_clock(&mut self) {
        let (now, settings) = (self.cx.now, &self.cx.settings);
        self.cx.clock.set_speed(settings.get(options::SPEED));
        self.cx.clock.set_swing(settings.get(options::SWING));
        let follows = settings.get(options::CLOCK).follows();
        let period = settings.get(options::TEMPO).period();
        self.board().fast_path(|fast| fast.metronome.set_period(period, now));
        if core::mem::replace(&mut self.follows_clock, follows) != follows {
            // The new source knows nothing of a Stop from the old one, and may never send a pulse.
            self.board().fast_path(|fast| fast.set_ticking((!follows).then_some(now)));
            self.follower.interrupt();
            self.beat().into_iter().for_each(Beat::restart);
            self.cx.clock.resume();
            let tick = self.cx.clock.lose();
            if self.cx.screen.is_some() {
                self.app.tick(tick, &mut self.cx);
            }
        }
    }

    /// Notes must end where they began, so this takes several calls if the wire is full.
    #[inline(always)]
    pub(super) fn follow_ports(&mut self) {
        if !USB {
            return;
        }
        let [din, usb, own] =
            [options::DIN_TO, options::USB_TO, options::OWN_TO].map(|it| self.cx.get(it));
        let moves = self
            .board()
            .fast_path(|fast| fast.outputs.usb().is_some_and(|it| it.destinations.own != own));
        if moves {
            self.cx.output.release(Voice::ALL);
        }
        if !(moves && self.cx.output.outlet.is_owing()) {
            let wanted = Destinations { din, usb, own };
            self.board().fast_path(|fast| fast.outputs.set_destinations(wanted));
        }
    }

    /// A new Control channel waits for Select, or a remote control that dials it would cut itself
    /// off.
    #[inline(always)]
    fn control_setting(&self) -> u8 {
        let (cx, question) = (&self.cx, &self.cx.question);
        let is_dialled =
            matches!(cx.pages.top(), Page::Dial) && question.spec == options::CONTROL.spec();
        let control = match question.original {
            Some(original) if is_dialled => original as u8,
            _ => cx.settings.value_of(options::CONTROL.spec()) as u8,
        };
        if B::IS_HEADLESS && control == 0 { Channel::COUNT } else { control }
    }

    fn configure_route(&mut self) {
        let (cx, settings) = (&self.cx, &self.cx.settings);
        let (mode, control) = (settings.get(options::CLOCK), self.control_setting());
        let mut heard = settings.get(options::IN);
        let mut route = Route { follows_clock: mode.follows(), ..Route::OPEN };
        let (mut passing, mut relayed) = (Channels::NONE, Channels::NONE);
        let asking = matches!(cx.pages.top(), Page::AskNote);
        if let Some(screen) = if asking { Some(Screen::new(0)) } else { cx.screen } {
            let mut kept = heard;
            self.app.channels(&mut heard, &mut kept, cx);
            if cx.bypass == Bypass::Off {
                let unless = |flag| if screen.has(flag) { Channels::NONE } else { kept };
                route.kept = unless(Manner::PASSES_NOTES);
                route.kept_controls = unless(Manner::PASSES_CONTROLS);
            } else if EXTRAS && cx.bypass == Bypass::PlayAlong && !asking {
                match cx.output.chain_in_use().is_some() && E::Rack::takes_keys(settings) {
                    true => (route.kept, route.kept_controls, relayed) = (heard, heard, heard),
                    false => passing = heard,
                }
                heard = Channels::NONE;
            }
        } else if EXTRAS && cx.bypass == Bypass::Off && settings.get(options::ROUTE).is_some() {
            (route.kept, route.kept_controls, relayed) = (heard, heard, heard);
        }
        if NICETIES {
            route.kept_programs = route.kept_controls;
        }
        route.kept_controls = route.kept_controls.union(Channels::from_number(control.into()));
        let mut divide = 1;
        if cx.bypass != Bypass::Full || (EXTRAS && mode == ClockMode::Merge) {
            (route.keeps_clock, route.generates_clock) = (!mode.passes(), mode.generates());
            if EXTRAS {
                divide = settings.get(options::DIVIDE);
            }
        }
        self.board().fast_path(|fast| fast.set_route(route, divide));
        self.board().wake_fast_path();

        // The release of a key or the pedal may no longer reach the application.
        let control = Channel::from_number(control);
        if (heard, control) != (self.heard, self.control_channel) {
            (self.heard, self.control_channel) = (heard, control);
            self.release_keys(Voice::ALL_KEYS);
        }
        if EXTRAS {
            self.configure_sieve(control, passing, relayed);
        }
    }
}
