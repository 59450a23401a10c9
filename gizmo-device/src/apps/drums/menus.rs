//! The drum sequencer's menus.

use gizmo_apps::drums::{Edit, Layout};
use gizmo_shell::prelude::*;
use gizmo_shell::{EepromSize, Record};
use gizmo_ui::{Table, table};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::editing::Tool;
use super::settings::*;
use super::{CHAIN, DRUMS, Drums};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    /// With the choice that its dial answers with: one of the next eight.
    #[default]
    Ask,
    Pattern,
    Level,
    Route,
    Length,
    Speed,
    Repeats,
    Next,
    FillGroup,
    Load,
    Layout,
    BaseKey,
    Key,
    SoloOrPause,
    Mark,
    /// With a [`Tool`].
    Tool,
    AskUnroll,
    Unroll,
    ClearGroup,
    Undo,
    Chain,
    /// With a [`LinkTool`](super::chain::LinkTool).
    LinkTool,
    LinkPlays,
    LinkPasses,
    AskSave,
    Save,
}

const fn ask(label: Text, then: Choice) -> Item {
    choice!(label => Choice::Ask).answering(then as u8)
}

const fn tool(label: Text, tool: Tool) -> Item {
    choice!(label => Choice::Tool).answering(tool as u8)
}

const COPY: Text = text!("COPY");
const SWAP: Text = text!("SWAP");
const ROTATE: Text = text!("ROTATE");

pub(super) const MAIN: Menu = menu![
    choice!("SOLO|NO SOLO|PAUSE" => Choice::SoloOrPause),
    choice!("MARK" => Choice::Mark),
    Item::submenu(text!("LOCAL"), LOCAL),
    Item::submenu(text!("TRACK"), TRACK),
    Item::submenu(text!("GROUP"), GROUP),
    choice!("CHAIN" => Choice::Chain),
    Item::submenu(text!("PERFORMANCE"), PERFORMANCE),
    choice!("SAVE" => Choice::AskSave),
    Item::dial(CENTER),
    choice!("UNDO" => Choice::Undo),
    options::ITEM,
];

const LOCAL: Menu = menu![
    ask(text!("PATTERN"), Choice::Pattern),
    Item::dial(RANDOMIZE),
    tool(COPY, Tool::CopyRow),
    tool(SWAP, Tool::SwapRows),
    tool(ROTATE, Tool::RotateRow),
];

const TRACK: Menu = menu![
    ask(text!("VELOCITY"), Choice::Level),
    ask(options::OUT.label(), Choice::Route),
    tool(COPY, Tool::CopyTrack),
    tool(SWAP, Tool::SwapTracks),
    tool(text!("DISTRIBUTE"), Tool::Distribute),
    tool(text!("ACCENT"), Tool::Accent),
    tool(text!("GHOST"), Tool::Ghost),
    Item::dial(DEFAULT_LEVEL),
    Item::dial(CURVE),
];

const GROUP: Menu = menu![
    ask(options::LENGTH.label(), Choice::Length),
    ask(text!("SPEED"), Choice::Speed),
    tool(text!("STAMP"), Tool::Stamp),
    tool(COPY, Tool::CopyGroup),
    tool(SWAP, Tool::SwapGroups),
    tool(ROTATE, Tool::RotateGroup),
    choice!("UNROLL" => Choice::AskUnroll),
];

const PERFORMANCE: Menu = menu![
    Item::dial(KEYBOARD),
    ask(text!("REPEAT"), Choice::Repeats),
    ask(text!("NEXT"), Choice::Next),
    Item::dial(STOPS_LATE),
    Item::cycle(MIDDLE_FILLS),
    ask(text!("FILL GROUP"), Choice::FillGroup),
    Item::cycle(BOTH_CHAIN),
];

/// Steps, groups and tracks.
const LAYOUT_NAMES: Range<u8> = range!(Spec::names(
    16,
    text!(
        "8/10/20|8/13/16|8/15/14|16/6/20|16/8/16|16/11/12|16/15/8|32/3/22|32/4/18|32/6/12|32/9/8|32/12/6|\
        64/2/18|64/3/12|64/5/8|64/10/4"
    )
));
const LAYOUTS: Table<[u8; 2]> = table!(
    [u8; 2] = [
        [8, 20],
        [8, 16],
        [8, 14],
        [16, 20],
        [16, 16],
        [16, 12],
        [16, 8],
        [32, 22],
        [32, 18],
        [32, 12],
        [32, 8],
        [32, 6],
        [64, 18],
        [64, 12],
        [64, 8],
        [64, 4]
    ]
);
const USUAL_LAYOUT: u8 = 5;
const UNROLLS: Range<u8> = range!(Spec::names(6, text!("8|16|32|8 TO ALL|16 TO ALL|32 TO ALL")));

pub(super) fn ask_layout(cx: &mut Services<impl Home>) {
    cx.ask(LAYOUT_NAMES, USUAL_LAYOUT, Choice::Layout);
}

impl Drums {
    /// Acts on a menu item or an answer.
    pub(super) fn obey(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Ask => self.ask(answer.get(), cx),
            Choice::Load => match answer.get() {
                Some(slot) => cx.load(Record::Slot(slot)),
                None => ask_layout(cx),
            },
            Choice::Layout => {
                let [steps, tracks] = LAYOUTS.get(answer.get()).unwrap_or_default();
                self.engine.sequence_mut().reset(Layout::new(steps, tracks));
                cx.ask_note(Choice::BaseKey);
            }
            Choice::BaseKey => self.begin_from(answer.get(), cx),
            Choice::Key => {
                self.engine
                    .sequence_mut()
                    .change_track(self.track, |track| track.key = answer.get());
                cx.close_page();
            }
            Choice::AskUnroll => cx.ask(UNROLLS, 0, Choice::Unroll),
            Choice::Chain if cx.is_open(CHAIN) => {}
            Choice::Chain => cx.open_screen(CHAIN),
            Choice::LinkTool => self.use_link_tool(answer.get(), cx),
            Choice::LinkPlays => self.ask_link_passes(answer.get(), cx),
            Choice::LinkPasses => self.set_link(answer.get(), cx),
            Choice::AskSave => cx.ask_slot_to_save(DRUMS, Choice::Save),
            Choice::SoloOrPause
            | Choice::Mark
            | Choice::Tool
            | Choice::Unroll
            | Choice::ClearGroup
            | Choice::Undo
            | Choice::Save => {
                cx.close_menus();
                self.act_on_grid(choice, answer, cx);
            }
            _ => self.dialled(choice, answer, cx),
        }
    }

    fn act_on_grid(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        let (group, mut tracks) = (self.engine.group(), 0..self.sequence().layout().tracks());
        match choice {
            Choice::SoloOrPause if self.engine.is_performing() => self.engine.pause(cx.out()),
            Choice::SoloOrPause => self.solo(),
            Choice::Mark => self.set_mark(),
            Choice::Tool => self.use_tool(answer.get(), cx),
            Choice::Unroll => {
                let (size, to_all) = (8 << (answer.get::<u8, _>() % 3), answer.get::<u8, _>() >= 3);
                self.edit(self.cursor().map(|step| Edit::Unroll { group, step, size, to_all }), cx);
            }
            // Emptying it again must not take the place of the edit that can be undone.
            Choice::ClearGroup if tracks.all(|track| self.sequence().row(group, track) == 0) => {}
            Choice::ClearGroup => _ = self.edit(Some(Edit::ClearGroup(group)), cx),
            Choice::Undo => self.undo(cx),
            // Only a simulated Mega can have an Uno's memory.
            _ if cx.eeprom_size() == EepromSize::Uno => cx.notify(text!("NOT FOR AN UNO")),
            _ => {
                cx.save_to_slot(answer.get());
                if self.sequence().next_slot() == answer.get() {
                    self.cue_next(cx);
                }
            }
        }
    }
}
