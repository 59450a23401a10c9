//! Saving and recalling scenes.

use gizmo_storage::Outcome;
use gizmo_ui::{Rom, rom};

use super::Device;
use crate::app::App;
use crate::board::Board;
use crate::edition::Edition;
use crate::layout::{OPTIONS, Record};
use crate::memory::Summary;
use crate::menu::{Action, Own};
use crate::pages::Prompt;
use crate::scene::{self, Cell, Launch, SceneError};
use crate::settings::{Spec, Style};

const SCENES: Rom<Spec> = rom!(Spec = Spec::range(0, scene::COUNT as i16 - 1).styled(Style::Scene));

#[derive(Debug)]
pub(super) struct Scenes {
    /// What is running, or ran last.
    running: Launch,
    /// The one that was last recalled or saved.
    latest: u8,
    /// These wait for the EEPROM.
    to_recall: Option<u8>,
    to_save: Option<u8>,
}

impl Scenes {
    pub const NEW: Self = Self {
        running: Launch { place: None, slot: None },
        latest: 0,
        to_recall: None,
        to_save: None,
    };
}

impl<B: Board, E: Edition> Device<B, E> {
    #[inline(always)]
    fn scenes(&mut self) -> Option<&mut Scenes> {
        self.extras.first_mut().map(|extras| &mut extras.scenes)
    }

    /// Notes what is running, so that a scene can be saved of it after it has been left.
    #[inline(always)]
    pub(super) fn remember_running(&mut self) {
        let (cx, Some(extras)) = (&self.cx, self.extras.first_mut()) else { return };
        if cx.screen.is_some() {
            extras.scenes.running =
                Launch { place: Some(cx.pages.root_index()), slot: cx.own_slot() };
        }
    }

    pub(super) fn choose_own(&mut self, choice: Own, answer: u8) {
        let (taken, Some(scenes)) = (self.cx.slots().scenes(), self.scenes()) else { return };
        let latest = scenes.latest;
        match choice {
            Own::AskToRecall => self.cx.ask_number(SCENES, latest.into(), Own::Recall as u8),
            Own::AskToSave => {
                let free = (0..scene::COUNT).find(|scene| taken >> scene & 1 == 0);
                self.cx.ask_number(SCENES, free.unwrap_or(latest).into(), Own::Save as u8);
            }
            Own::AskToFree => self.cx.ask_any_slot(Own::Free as u8),
            Own::Recall => self.ask_to_recall(answer),
            Own::Save => {
                scenes.to_save = Some(answer);
                self.cx.offer_prompt(Prompt::Wait);
            }
            Own::Free => self.cx.erase(Record::Slot(answer)),
        }
    }

    /// Whether answering the dial on top would save over a scene, or empty a slot.
    pub(super) fn own_answer_destroys(&self) -> bool {
        let (cx, answer) = (&self.cx, self.cx.question.dial.value() as u8);
        match cx.question.reply.try_into() {
            Ok(Own::Save) => cx.slots().find(answer).is_ok(),
            Ok(Own::Free) => cx.memory.summary(Record::Slot(answer).number()) != Summary::EMPTY,
            _ => false,
        }
    }

    pub(super) fn ask_to_recall(&mut self, scene: u8) {
        self.scenes().into_iter().for_each(|scenes| scenes.to_recall = Some(scene));
    }

    /// Recalls a scene that has been asked for, if it can be now. Returns whether the input must wait,
    /// since what follows is the new scene's to play.
    #[inline(always)]
    pub(super) fn awaits_recall(&mut self) -> bool {
        self.scenes().is_some_and(|scenes| scenes.to_recall.is_some()) && self.try_to_recall()
    }

    #[inline(never)]
    fn try_to_recall(&mut self) -> bool {
        let is_asking = matches!(self.cx.prompt, Prompt::Erase(_) | Prompt::Restore(_));
        if !is_asking && self.cx.memory.holds_document() {
            return false;
        } else if !is_asking && !self.board().is_ready() {
            return true;
        }
        let scene = self.scenes().and_then(|scenes| scenes.to_recall.take()).filter(|_| !is_asking);
        if let Some(Err(error)) = scene.map(|scene| self.recall(scene)) {
            self.cx.notify(error.notice());
        }
        false
    }

    /// The EEPROM must be ready. After an error, nothing has changed.
    pub(crate) fn recall(&mut self, scene: u8) -> Result<(), SceneError> {
        let launch = self.take_settings(scene)?;
        self.cx.show_prompt(Prompt::None);
        self.cx.pages.clear();
        // The route stays as it is meanwhile, so no key slips past between the two scenes.
        self.follow_pages();
        self.cx.set_recalling(true);
        if let Some(place) = launch.place {
            self.launch(place, launch.slot);
        }
        while self.cx.memory.is_loading() && self.work_memory() {}
        self.cx.set_recalling(false);
        self.scenes()
            .into_iter()
            .for_each(|scenes| (scenes.running, scenes.latest) = (launch, scene));
        self.cx.stale = true;
        self.settle();
        if self.board().is_ready() {
            self.let_rack_read();
        }
        Ok(())
    }

    /// Starts an application playing, from the root menu.
    pub(crate) fn launch(&mut self, place: u8, slot: Option<u8>) {
        if let Some(cursor) = self.cx.pages.cursor_mut() {
            *cursor = gizmo_ui::Menu::new();
            (0..place).for_each(|_| cursor.step(u8::MAX));
        }
        self.act(Action::Launch(place));
        self.app.launch(slot, &mut self.cx);
    }

    /// Out of line, so that its buffers are off the stack before any notes end.
    #[inline(never)]
    fn take_settings(&mut self, scene: u8) -> Result<Launch, SceneError> {
        let (record, mut cell) = (self.cx.slots().find(scene)?, [0; size_of::<Cell>()]);
        let cx = &mut self.cx;
        if !cx.memory.read_part(
            record,
            scene::offset(scene),
            cx.output.outlet.board_mut(),
            &mut cell,
        ) {
            return Err(SceneError::Damaged);
        }
        let (launch, mut other) = scene::read(&cell, &cx.settings.live);
        core::mem::swap(&mut cx.settings.live, &mut other);
        self.check(launch).inspect_err(|_| self.cx.settings.live = other)?;
        Ok(launch)
    }

    pub(crate) fn has_unsaved_work(&mut self) -> bool {
        let is_editing = self.cx.pages.is_guarded() && self.cx.memory.own_record == OPTIONS;
        is_editing && self.app.document(false).iter().skip(1).any(|&byte| byte != 0)
    }

    fn check(&mut self, launch: Launch) -> Result<(), SceneError> {
        if self.has_unsaved_work() {
            return Err(SceneError::Unsaved);
        }
        let cx = &self.cx;
        launch.check::<E::Running>(&cx.settings, |record| cx.memory.summary(record.number()))
    }

    #[inline(always)]
    pub(super) fn has_scene_to_save(&self) -> bool {
        self.extras.first().is_some_and(|extras| extras.scenes.to_save.is_some())
    }

    /// The memory must be idle, and the EEPROM ready.
    #[inline(never)]
    pub(super) fn save_scene(&mut self) {
        self.remember_running();
        let Some(scenes) = self.scenes() else { return };
        let (Some(scene), launch) = (scenes.to_save.take(), scenes.running) else { return };
        scenes.latest = scene;
        let cx = &mut self.cx;
        let saved = cx.slots().room_for(scene).and_then(|record| {
            if cx.memory.read_to_snapshot(record, cx.output.outlet.board_mut()) == Outcome::Damaged
            {
                return Err(SceneError::Damaged);
            }
            scene::write(&mut cx.memory.snapshot, scene, launch, &cx.settings.live)?;
            cx.memory.save_snapshot(record);
            Ok(())
        });
        cx.offer_prompt(
            saved.map_or_else(|error| Prompt::Notice(error.notice()), |()| Prompt::Wait),
        );
    }
}
