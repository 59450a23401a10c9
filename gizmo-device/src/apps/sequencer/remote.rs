//! What the controllers on the Control channel do.

use gizmo_shell::prelude::*;

use super::StepSequencer;
use super::editing::FromMark;
use super::menus::{Choice, TrackSetting};
use super::settings::PLAY_ALONG;
use crate::apps::shared;

impl StepSequencer {
    pub(super) fn obey_remote(&mut self, controller: u8, cx: &mut Services<impl Home>) {
        let tracks = self.engine.sequence().tracks();
        let (choice, answer) = match controller {
            9 => (Choice::AskChord, 0),
            16 => (Choice::AskSetting, TrackSetting::Length.into()),
            17 => (Choice::AskSetting, TrackSetting::Channel.into()),
            18 => (Choice::AskSetting, TrackSetting::Velocity.into()),
            19 => (Choice::AskSetting, TrackSetting::Fader.into()),
            20 => (Choice::AskPattern, 0),
            27 => return cx.edit(PLAY_ALONG),
            28 => (Choice::AskRepeats, 0),
            29 => (Choice::AskNext, 0),
            30 => (Choice::AskLength, 0),
            31 => (Choice::AskSave, 0),
            64..=75 if controller - 64 < tracks => return self.mute(controller - 64, cx),
            76..=87 if controller - 76 < tracks => return self.select_track(controller - 76, cx),
            88 => return self.solo(cx),
            89 => (Choice::Transpose, 0),
            90 => return self.clear_track(cx),
            91 if self.is_performing() => return self.perform(Gesture::LongMiddleSelect, cx),
            92 => return cx.toggle_click(),
            93 => (Choice::Mark, 0),
            94 => (Choice::FromMark, FromMark::Copy.into()),
            95 => (Choice::FromMark, FromMark::Splat.into()),
            116 => (Choice::FromMark, FromMark::Move.into()),
            117 => (Choice::FromMark, FromMark::Duplicate.into()),
            118 => (Choice::FromMark, FromMark::Swap.into()),
            119 => (Choice::AskShift, 0),
            _ => return shared::open_option(controller, cx),
        };
        self.obey(choice, Answer::of::<u8, _>(answer), cx);
    }
}
