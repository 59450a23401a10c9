//! Makes the routing, the clock and the output follow the settings and the page.

use gizmo_apps::{Sink, Voice};
use gizmo_clock::{NoteSpeed, Tempo};
use midi_wire::Channels;

use super::Device;
use crate::apps::Running;
use crate::context::Bypass;
use crate::options::{self, ClockMode};
use crate::pages::{Page, Screen};
use crate::route::{Route, channels_of};
use crate::{Board, EXTRAS};

impl<B: Board> Device<B> {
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
        #[cfg(feature = "effects")]
        {
            let cx = &mut self.cx;
            let routing = cx.screen.map(|_| self.app.routing()).unwrap_or_default();
            cx.output.configure(routing, &cx.settings, &cx.clock);
        }
        self.configure_route();
        self.app.configure(&mut self.cx);
    }

    fn follow_pages(&mut self) {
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
            self.app = Running::None;
        }
    }

    fn configure_output(&mut self) {
        let cx = &mut self.cx;
        let channel = cx.settings.channel(options::OUT);
        if core::mem::replace(&mut cx.output.channel, channel) != channel {
            // A pedal's release would go to the new channel.
            cx.output.release(Voice::ALL_PEDALS);
        }
        cx.output.muted = cx.bypass == Bypass::Full
            && !cx.screen.is_some_and(|screen| screen.has(Screen::SENDS_IN_BYPASS));
        if EXTRAS {
            cx.output.transpose = cx.settings.get(options::TRANSPOSE) as i8;
            cx.output.volume = cx.settings.byte(options::VOLUME);
        }
        #[cfg(feature = "cv")]
        cx.output.cv.set_mode(cx.settings.byte(options::CV));
    }

    fn configure_clock(&mut self) {
        let (now, settings) = (self.cx.now, &self.cx.settings);
        self.cx
            .clock
            .set_speed(NoteSpeed::from_index(settings.byte(options::SPEED)).unwrap_or_default());
        self.cx.clock.set_swing(settings.byte(options::SWING));
        let follows = ClockMode(settings.byte(options::CLOCK)).follows();
        let bpm = settings.get(options::TEMPO) as u16;
        if core::mem::replace(&mut self.bpm, bpm) != bpm {
            let period = Tempo::saturating(bpm).period();
            self.board().fast_path(|fast| fast.metronome.set_period(period, now));
        }
        if core::mem::replace(&mut self.follows_clock, follows) != follows {
            // The new source knows nothing of a Stop from the old one, and may never send a pulse.
            self.board().fast_path(|fast| fast.set_ticking((!follows).then_some(now)));
            self.follower.interrupt();
            self.cx.clock.resume();
            let tick = self.cx.clock.lose();
            if self.cx.screen.is_some() {
                self.app.tick(tick, &mut self.cx);
            }
        }
    }

    /// A new Control channel waits for Select, or a remote control that dials it would cut itself
    /// off.
    #[inline(always)]
    fn control_setting(&self) -> u8 {
        let (cx, question) = (&self.cx, &self.cx.question);
        let is_dialled =
            matches!(cx.pages.top(), Page::Dial) && question.spec == options::CONTROL.spec;
        let control = match question.original {
            Some(original) if is_dialled => original as u8,
            _ => cx.settings.byte(options::CONTROL),
        };
        if B::IS_HEADLESS && control == 0 { midi_wire::Channel::COUNT } else { control }
    }

    fn configure_route(&mut self) {
        let (cx, settings) = (&self.cx, &self.cx.settings);
        let (mode, control) = (ClockMode(settings.byte(options::CLOCK)), self.control_setting());
        let mut heard = channels_of(settings.byte(options::IN));
        let mut route = Route { follows_clock: mode.follows(), ..Route::OPEN };
        let asking = matches!(cx.pages.top(), Page::AskNote);
        if let Some(screen) = if asking { Some(Screen::new(0)) } else { cx.screen } {
            let mut kept = heard;
            self.app.channels(&mut heard, &mut kept, cx);
            if cx.bypass == Bypass::Off {
                let unless = |flag| if screen.has(flag) { Channels::NONE } else { kept };
                route.kept = unless(Screen::PASSES_NOTES);
                route.kept_controls = unless(Screen::PASSES_CONTROLS);
            } else if EXTRAS && cx.bypass == Bypass::PlayAlong && !asking {
                route.played_along = core::mem::take(&mut heard);
            }
        }
        #[cfg(feature = "synth")]
        {
            route.kept_programs = route.kept_controls;
        }
        route.kept_controls = route.kept_controls.union(channels_of(control));
        let mut divide = 1;
        if cx.bypass != Bypass::Full {
            (route.keeps_clock, route.generates_clock) = (!mode.passes(), mode.generates());
            if EXTRAS {
                divide = settings.byte(options::DIVIDE);
            }
        }
        self.board().fast_path(|fast| fast.set_route(route, divide));
        self.board().wake_fast_path();

        // The release of a key or the pedal may no longer reach the application.
        let control = midi_wire::Channel::from_number(control);
        if (heard, control) != (self.heard, self.control_channel) {
            (self.heard, self.control_channel) = (heard, control);
            self.release_keys(Voice::ALL_KEYS);
        }
    }
}
