//! Any setting from a knob: by its NRPN on the Control channel, or by a controller that was learned.

use gizmo_ui::{Gesture, Rom, text};
use midi_wire::{
    Change, Channel, Control, Parameter, ParameterDecoder, U7, U14, Value, controller,
};

use super::input_watch::samples;
use super::{Device, remote};
use crate::board::Board;
use crate::edition::Edition;
use crate::pages::{Page, Prompt};
use crate::settings::{FIRST_NRPN, KNOBS, Knob, Numbered, Spec};

/// How long a high half waits for its low half.
const PATIENCE: u8 = samples(10);

#[derive(Debug)]
pub(super) struct Knobs {
    parameters: ParameterDecoder,
    /// A high half, and for how many more samples it waits. Alone, it would give a value on the way
    /// that was never meant.
    waiting: Option<(Rom<Spec>, U14, u8)>,
    /// Whether a setting has changed that the device has not followed yet. Following takes longer than
    /// a message does, so it waits for a lull or for a message that needs it.
    has_moved: bool,
}

impl Knobs {
    pub const NEW: Self =
        Self { parameters: ParameterDecoder::new(), waiting: None, has_moved: false };

    pub const fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }
}

impl<B: Board, E: Edition> Device<B, E> {
    /// Takes a Control Change, which may be the learned one at this index. Says whether it was a knob's.
    pub(super) fn turn_knob(
        &mut self,
        channel: Channel,
        controller: U7,
        value: U7,
        learned: Option<u8>,
    ) -> bool {
        let is_remote = Some(channel) == self.control_channel;
        if is_remote
            && (controller::is_parameter(controller) || controller::is_channel_mode(controller))
        {
            return self.take_parameter(controller, value);
        } else if controller::is_parameter(controller)
            || controller::is_channel_mode(controller)
            || (is_remote && remote::works_the_panel(controller))
        {
            return false;
        } else if self.cx.prompt == Prompt::Learn && may_be_a_knob(controller) {
            self.learn(Some((channel, controller)));
            return true;
        }
        let knob = learned.and_then(|index| self.cx.settings.knob(index.into()));
        if let Some(spec) = knob.and_then(|knob| Numbered::find(E::SETTINGS, knob.setting)) {
            let Spec { min, max, .. } = spec.get();
            // Each value has an equal share of the travel, and both ends are reached.
            let (span, value) = (u32::from(max.abs_diff(min)), u32::from(value.get()));
            let distance = if span < 128 { (span + 1) * value / 128 } else { span * value / 127 };
            self.turn_setting(spec, min.wrapping_add(distance as i16));
        }
        knob.is_some()
    }

    fn take_parameter(&mut self, controller: U7, value: U7) -> bool {
        let Some(knobs) = self.extras.first_mut().map(|extras| &mut extras.knobs) else {
            return false;
        };
        let (waiting, control) = (knobs.waiting.take(), knobs.parameters.push(controller, value));
        if let Some((spec, value, _)) =
            waiting.filter(|_| controller != controller::DATA_ENTRY_FINE)
        {
            self.enter(spec, value);
        }
        let Some(Control::Parameter(Parameter::NonRegistered(number), change)) = control else {
            return false;
        };
        let number = number.get().checked_sub(FIRST_NRPN);
        let Some(spec) = number.and_then(|number| Numbered::find(E::SETTINGS, number)) else {
            return false;
        };
        match change {
            Change::Set(half @ Value::Coarse(_)) => {
                let waiting = Some((spec, half.get(), PATIENCE));
                self.extras.iter_mut().for_each(|extras| extras.knobs.waiting = waiting);
            }
            Change::Set(whole) => self.enter(spec, whole.get()),
            _ if spec.get().is_set() => {}
            Change::Increment(_) => self.step_setting(spec, 1),
            Change::Decrement(_) => self.step_setting(spec, -1),
        }
        true
    }

    /// Gives up on a low half. It is called with every sample of the panel.
    pub(super) fn watch_knobs(&mut self) {
        let Some(knobs) = self.extras.first_mut().map(|extras| &mut extras.knobs) else { return };
        match knobs.waiting.take() {
            Some((spec, value, 0)) => self.enter(spec, value),
            waiting => knobs.waiting = waiting.map(|(spec, value, left)| (spec, value, left - 1)),
        }
    }

    /// An NRPN's value is the setting's own number, or counts from its lowest if that is negative.
    fn enter(&mut self, setting: Rom<Spec>, value: U14) {
        let spec = setting.get();
        if !spec.is_set() {
            let number = value.get() as i16 + spec.min.min(0);
            return self.turn_setting(setting, number.min(spec.max).max(spec.min));
        }
        let member = 1 << value.high().get().min(spec.last() as u8);
        let others = self.cx.settings.value_of(setting) & !member;
        self.turn_setting(setting, if value.low() == U7::MIN { others } else { others | member });
    }

    fn step_setting(&mut self, spec: Rom<Spec>, by: i16) {
        let Spec { min, max, .. } = spec.get();
        self.turn_setting(spec, (self.cx.settings.value_of(spec) + by).min(max).max(min));
    }

    /// Changes a setting without saving it. A dial that shows it follows.
    pub(super) fn turn_setting(&mut self, spec: Rom<Spec>, value: i16) {
        let cx = &mut self.cx;
        if cx.settings.value_of(spec) == value {
            return;
        }
        cx.settings.set(spec, value);
        self.extras.iter_mut().for_each(|extras| extras.knobs.has_moved = true);
        if cx.pages.top() == Page::Dial
            && cx.question.spec == spec
            && cx.question.original.is_some()
        {
            cx.question.dial.set(value);
            cx.restart_scrolling();
        }
    }

    #[inline(always)]
    pub(super) fn knob_has_moved(&self) -> bool {
        self.extras.first().is_some_and(|extras| extras.knobs.has_moved)
    }

    #[inline(always)]
    pub(crate) fn follow_knobs(&mut self) {
        if self
            .extras
            .first_mut()
            .is_some_and(|extras| core::mem::take(&mut extras.knobs.has_moved))
        {
            self.cx.stale = true;
            self.settle();
        }
    }

    pub(super) fn begin_learning(&mut self) {
        (self.cx.question.is_fleeting, self.cx.stale) = (false, true);
        self.cx.extras.iter_mut().for_each(|extras| extras.shortcut = None);
        self.cx.show_prompt(Prompt::Learn);
    }

    /// Select takes the setting's knob away, and Back leaves it as it is.
    pub(super) fn learning_gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Select => self.learn(None),
            Gesture::Back => self.cx.show_prompt(Prompt::None),
            _ => {}
        }
    }

    /// A setting has one knob at most, and a knob one setting.
    fn learn(&mut self, control: Option<(Channel, U7)>) {
        let (setting, cx) = (self.cx.question.spec.get().offset, &mut self.cx);
        let is_replaced = |knob: Knob| {
            knob.setting == setting || Some((knob.channel, knob.controller)) == control
        };
        for index in 0..KNOBS {
            if cx.settings.knob(index).is_some_and(is_replaced) {
                cx.settings.keep_knob(index, None);
            }
        }
        cx.show_prompt(Prompt::None);
        if let Some((channel, controller)) = control {
            match (0..KNOBS).find(|&index| cx.settings.knob(index).is_none()) {
                Some(free) => {
                    cx.settings.keep_knob(free, Some(Knob { channel, controller, setting }))
                }
                None => return cx.notify(text!("FULL: FORGET A KNOB FIRST")),
            }
        }
        cx.memory.save_options();
        cx.stale = true;
    }
}

/// A foot on the pedal or a change of sound must not be learned by accident.
fn may_be_a_knob(number: U7) -> bool {
    !controller::holds_notes(number)
        && !matches!(number, controller::BANK_SELECT | controller::BANK_SELECT_FINE)
}
