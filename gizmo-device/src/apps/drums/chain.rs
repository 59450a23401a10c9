//! The screen and the menu on which the chain is edited.

use gizmo_apps::drums::{Coming, Edit, Sequence, Transition};
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::{Choice, Drums};
use crate::apps::shared::CANT;

/// What can be done with the transition on show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum LinkTool {
    #[default]
    Edit,
    Mark,
    Add,
    Delete,
    Copy,
    Swap,
    Move,
    Go,
}

const fn tool(label: Text, tool: LinkTool) -> Item {
    choice!(label => Choice::LinkTool).answering(tool as u8)
}

const MENU: Menu = menu![
    tool(text!("EDIT"), LinkTool::Edit),
    tool(text!("MARK"), LinkTool::Mark),
    tool(text!("ADD"), LinkTool::Add),
    tool(text!("DELETE"), LinkTool::Delete),
    tool(text!("COPY"), LinkTool::Copy),
    tool(text!("SWAP"), LinkTool::Swap),
    tool(text!("MOVE"), LinkTool::Move),
    tool(text!("GO"), LinkTool::Go),
];

/// What a transition plays. The random ones are numbered by their groups less one, and then come the groups.
const PLAYS: Range<u8> =
    range!(Spec::names(19, text!("END|R2|R3|R4|1|2|3|4|5|6|7|8|9|10|11|12|13|14|15")));
const FIRST_GROUP: u8 = 4;
const PASSES: Range<u8> =
    range!(Spec::names(16, text!("LOOP|1|2|3|4|5|6|7|8|9|12|16|24|32|64|BIG LOOP")));

/// Its places in those two lists.
pub(super) fn places_of(transition: Transition) -> (u8, u8) {
    match transition {
        Transition::Group(group, _) | Transition::BigLoop(group) => {
            (FIRST_GROUP + group, transition.to_byte() >> 4)
        }
        Transition::Random(groups, passes) => (groups - 1, passes),
        _ => (0, 1),
    }
}

impl Drums {
    pub(super) fn chain_gesture(&mut self, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Middle => self.link = (self.link + 1) % Sequence::TRANSITIONS,
            Gesture::Select => cx.open_menu(MENU),
            _ => {}
        }
    }

    /// The group of the transition on show, if it has just one.
    pub(super) fn linked_group(&self) -> Option<u8> {
        places_of(self.sequence().transition(self.link)).0.checked_sub(FIRST_GROUP)
    }

    pub(super) fn use_link_tool(&mut self, tool: LinkTool, cx: &mut Services<impl Home>) {
        let (link, mark, sequence) = (self.link, self.marked_link, self.sequence());
        cx.close_menus();
        let edit = match tool {
            LinkTool::Edit => {
                cx.ask(PLAYS, places_of(sequence.transition(link)).0, Choice::LinkPlays);
                return cx
                    .narrow(u8::from(link == 0)..=FIRST_GROUP + sequence.layout().groups() - 1);
            }
            LinkTool::Mark => return self.marked_link = Some(link),
            LinkTool::Go => return self.go_to_link(cx),
            LinkTool::Add => {
                Some(Edit::InsertTransition(link, Transition::Group(self.engine.group(), 1)))
            }
            LinkTool::Delete => Some(Edit::DeleteTransition(link)),
            LinkTool::Copy => {
                mark.map(|mark| Edit::InsertTransition(link, sequence.transition(mark)))
            }
            LinkTool::Swap => mark.map(|mark| Edit::SwapTransitions(mark, link)),
            LinkTool::Move => mark.map(|mark| Edit::MoveTransition(mark, link)),
        };
        if self.edit(edit, cx) {
            self.marked_link = None;
        }
    }

    pub(super) fn ask_link_passes(&mut self, plays: u8, cx: &mut Services<impl Home>) {
        self.new_link = plays;
        if plays == 0 {
            return self.set_link(0, cx);
        }
        cx.ask(PASSES, places_of(self.sequence().transition(self.link)).1, Choice::LinkPasses);
        if plays < FIRST_GROUP {
            cx.narrow(0..=4);
        }
    }

    pub(super) fn set_link(&mut self, passes: u8, cx: &mut Services<impl Home>) {
        let transition = match self.new_link {
            0 => Transition::End,
            random @ ..FIRST_GROUP => Transition::Random(random + 1, passes),
            group => Transition::from_byte(passes << 4 | (group - FIRST_GROUP)),
        };
        self.edit(Some(Edit::SetTransition(self.link, transition)), cx);
    }

    fn go_to_link(&mut self, cx: &mut Services<impl Home>) {
        match self.linked_group() {
            _ if self.sequence().transition(self.link) == Transition::End => {
                return cx.notify(CANT);
            }
            _ if self.engine.is_performing() => {
                self.engine.set_coming(Some(Coming::Transition(self.link)))
            }
            Some(group) => self.engine.set_group(group, false),
            None => return cx.notify(CANT),
        }
        cx.close_page();
        cx.close_menus();
    }
}
