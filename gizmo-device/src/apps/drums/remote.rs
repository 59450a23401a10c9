//! What the controllers on the Control channel do.

use gizmo_apps::drums::Coming;
use gizmo_shell::prelude::*;

use super::editing::Tool;
use super::settings::KEYBOARD;
use super::{Choice, Drums};
use crate::apps::shared;

impl Drums {
    pub(super) fn obey_remote(&mut self, controller: u8, value: U7, cx: &mut Services<impl Home>) {
        let is_performing = self.engine.is_performing();
        match controller {
            9 => self.toggle_coming(Coming::NextSequence),
            16 => self.ask(Choice::Speed, cx),
            17 => self.ask(Choice::Route, cx),
            18 => self.ask(Choice::Level, cx),
            19 => self.ask(Choice::Length, cx),
            20 => self.ask(Choice::Pattern, cx),
            22 if value != U7::MIN => self.fill(),
            22 => {}
            25 => self.obey(Choice::AskSave, Answer::of(0_u8), cx),
            27 => cx.edit(KEYBOARD),
            28 => self.ask(Choice::Repeats, cx),
            29 => self.ask(Choice::Next, cx),
            30 => self.obey(Choice::Chain, Answer::of(0_u8), cx),
            31 if !is_performing => self.turn_to_group(u16::from(value.get()) << 3),
            64..=83 if controller - 64 < self.sequence().layout().tracks() => {
                self.select_track(controller - 64)
            }
            84 => Self::ask_key(cx),
            85 | 86 if !is_performing => self.step_group(controller == 86),
            87 => self.mute(),
            88 => self.solo(),
            89 => self.obey(Choice::ClearGroup, Answer::of(0_u8), cx),
            90 => self.clear_row(cx),
            91 => self.toggle_next_transition(),
            92 => cx.toggle_click(),
            93 => self.set_mark(),
            94 => self.use_tool(Tool::CopyRow, cx),
            95 => self.use_tool(Tool::SwapRows, cx),
            112 => self.use_tool(Tool::CopyTrack, cx),
            113 => self.use_tool(Tool::SwapTracks, cx),
            114 => self.use_tool(Tool::CopyGroup, cx),
            115 => self.use_tool(Tool::SwapGroups, cx),
            116 => self.use_tool(Tool::Stamp, cx),
            117 => self.use_tool(Tool::Accent, cx),
            118 => self.use_tool(Tool::RotateRow, cx),
            119 if self.engine.is_started() => self.engine.pause(cx.out()),
            119 => self.start(cx),
            _ => shared::open_option(controller, cx),
        }
    }
}
