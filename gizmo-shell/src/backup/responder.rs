//! The board's side. It only ever answers, and any request can safely be repeated.

use gizmo_clock::{Instant, SECOND};
use gizmo_storage::{Job, Outcome};
use gizmo_ui::{Gesture, text};
use midi_wire::{Channel, Event};

use super::packet::{ALL_RECORDS, PART, Packet, Reply, Request, SysEx, VERSION, is_signed};
use crate::board::Board;
use crate::layout::LATEST_VERSION;
use crate::output::Home;
use crate::pages::Prompt;
use crate::services::Services;
use crate::sizes::LARGE;

/// A restore is given up once the computer has been silent for this long.
const PATIENCE: u32 = 5 * SECOND;

/// How far a restore has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    None,
    Asking,
    /// The player said no, and is not asked again until the computer starts afresh.
    Declined,
    /// The player said yes, and the device's own saves and loads are finishing.
    Agreed,
    Restoring,
}

/// What an answer needs to know that is not in the [`Services`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct DeviceState {
    pub is_booting: bool,
    /// The one in force, which on a headless board need not be the saved one.
    pub control_channel: Option<Channel>,
}

#[derive(Debug)]
pub(crate) struct Responder {
    stage: Stage,
    /// Whether `sysex` holds a request that is still to be answered.
    has_request: bool,
    /// Whether the device must keep off the EEPROM, and read it afresh afterwards.
    has_eeprom: bool,
    /// Whether a record is being saved or erased.
    has_job: bool,
    /// How many parts of `record` are in the memory's snapshot.
    part_count: u8,
    record: u8,
    last_request: Instant,
    /// The latest job, and the answer that it earned.
    latest: Option<(Job, Reply)>,
    sysex: SysEx,
}

impl Responder {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            stage: Stage::None,
            has_request: false,
            has_eeprom: false,
            has_job: false,
            part_count: 0,
            record: 0,
            last_request: Instant::ZERO,
            latest: None,
            sysex: SysEx::new(),
        }
    }

    /// Takes what the input's parser found.
    #[inline]
    pub fn hear(&mut self, event: &Event) {
        match event {
            Event::Message(_) => {}
            _ if self.has_request => {}
            Event::SysExStart => self.sysex.clear(),
            Event::SysExData(byte) => _ = self.sysex.push(byte.get()),
            Event::SysExEnd => self.has_request = is_signed(&self.sysex),
        }
    }

    /// Whether [`work`](Self::work) has anything to do.
    #[inline]
    pub fn is_busy(&self) -> bool {
        self.has_request || self.has_job || self.owes_eeprom()
    }

    pub const fn has_eeprom(&self) -> bool {
        self.has_eeprom
    }

    /// Whether it is waiting for the computer, which [`watch`](Self::watch) may give up on.
    pub fn is_waiting(&self) -> bool {
        self.stage != Stage::None
    }

    /// Does one short piece. The EEPROM must be ready.
    pub fn work(&mut self, cx: &mut Services<impl Home>, state: DeviceState) {
        if core::mem::take(&mut self.has_request) {
            if let Some(request) = Packet::default().decode(&self.sysex)
                && request.is_request()
            {
                self.last_request = cx.now;
                self.reply(request, cx, state);
            }
        } else if self.has_job {
            if let Some(outcome) = cx.memory.poll_restoring(cx.output.outlet.board_mut()) {
                self.has_job = false;
                self.latest = self.latest.map(|(job, _)| (job, verdict(outcome)));
            }
        } else if self.owes_eeprom() {
            self.has_eeprom = false;
            cx.memory.rescan();
        }
    }

    /// Keeps the prompt in step with the restore, and notices a computer that has gone. Returns
    /// whether the question has just appeared.
    pub fn watch(&mut self, cx: &mut Services<impl Home>) -> bool {
        if self.is_waiting() && cx.now.since(self.last_request) > PATIENCE {
            self.stop(Stage::None, cx);
        }
        let prompt = Prompt::Restore(match self.stage {
            Stage::None | Stage::Declined => return false,
            Stage::Asking if cx.memory.is_foreign() => text!("OLD MEMORY: HOLD SELECT TO REPLACE"),
            Stage::Asking => text!("HOLD SELECT TO RESTORE"),
            Stage::Agreed | Stage::Restoring => text!("RESTORING"),
        });
        let shows = cx.prompt != prompt && may_cover(cx.prompt);
        if shows {
            cx.show_prompt(prompt);
        }
        shows && self.stage == Stage::Asking
    }

    /// A button was worked on the prompt.
    pub fn gesture(&mut self, gesture: Gesture, cx: &mut Services<impl Home>) {
        match (self.stage, gesture) {
            (Stage::Asking, Gesture::LongSelect) => self.stage = Stage::Agreed,
            (Stage::Asking, Gesture::Select) | (_, Gesture::Back) => self.stop(Stage::Declined, cx),
            _ => {}
        }
    }

    fn owes_eeprom(&self) -> bool {
        self.has_eeprom && self.stage != Stage::Restoring
    }

    /// A record that is being saved is still finished.
    fn stop(&mut self, next: Stage, cx: &mut Services<impl Home>) {
        if let Prompt::Restore(_) = cx.prompt {
            match self.stage {
                Stage::Restoring => cx.notify(text!("STOPPED")),
                _ => cx.show_prompt(Prompt::None),
            }
        }
        (self.stage, self.latest, self.part_count) = (next, None, 0);
    }

    /// The request becomes its own answer, which spares an Uno's stack a second packet.
    fn reply(&mut self, request: &mut Packet, cx: &mut Services<impl Home>, state: DeviceState) {
        let asked = Request::try_from(request.kind).ok();
        let kind = match asked {
            _ if request.version != VERSION => Reply::OtherVersion,
            _ if state.is_booting || self.has_job || self.owes_eeprom() => Reply::Busy,
            Some(Request::Hello) => self.greet(request, cx, state),
            Some(Request::Read) => read(request, cx.board_mut()),
            Some(Request::Ask) => self.ask(cx),
            Some(Request::End) => self.end(cx),
            Some(Request::Put | Request::Save | Request::Erase)
                if self.stage != Stage::Restoring =>
            {
                Reply::NotAgreed
            }
            Some(Request::Put) => self.put(request, cx),
            Some(Request::Save) if self.holds(request.record, request.part) => {
                self.run(Job::Save(request.record), cx)
            }
            Some(Request::Erase) if request.record == ALL_RECORDS => self.run(Job::EraseAll, cx),
            Some(Request::Erase) => self.run(Job::Erase(request.record), cx),
            _ => Reply::Invalid,
        };
        if kind != Reply::Ok || !matches!(asked, Some(Request::Hello | Request::Read)) {
            request.data.clear();
        }
        (request.version, request.kind) = (VERSION, kind.into());
        request.encode(&mut self.sysex);
        let board = cx.board_mut();
        // If the wire is full, the computer asks again.
        let _ = board.fast_path(|fast| fast.outputs.answer(self.sysex.as_slice()));
        board.wake_fast_path();
    }

    fn greet(
        &mut self,
        reply: &mut Packet,
        cx: &mut Services<impl Home>,
        state: DeviceState,
    ) -> Reply {
        // One computer's leave to restore must not pass to the next.
        self.stop(Stage::None, cx);
        let [high, low] = cx.board().eeprom_size().bytes().to_be_bytes();
        reply.data.clear();
        let control = state.control_channel.map_or(0, Channel::number);
        reply.data.extend([high, low, cx.memory.version(), control]);
        if LARGE && reply.part == 1 {
            reply.data.extend([LATEST_VERSION]);
        }
        Reply::Ok
    }

    fn ask(&mut self, cx: &Services<impl Home>) -> Reply {
        let is_free = may_cover(cx.prompt) && !cx.memory.is_busy(cx.board());
        match self.stage {
            Stage::None if is_free => self.stage = Stage::Asking,
            Stage::Agreed if is_free => (self.stage, self.has_eeprom) = (Stage::Restoring, true),
            _ => {}
        }
        match self.stage {
            Stage::None | Stage::Agreed => Reply::Busy,
            Stage::Asking => Reply::Asking,
            Stage::Declined => Reply::NotAgreed,
            Stage::Restoring => Reply::Ok,
        }
    }

    fn end(&mut self, cx: &mut Services<impl Home>) -> Reply {
        let was_restoring = self.stage == Stage::Restoring;
        self.stop(Stage::None, cx);
        if was_restoring && may_cover(cx.prompt) {
            cx.notify(text!("DONE"));
        }
        Reply::Ok
    }

    /// Whether exactly this many parts of this record have come, and at least one.
    fn holds(&self, record: u8, part_count: u8) -> bool {
        part_count > 0 && (self.record, self.part_count) == (record, part_count)
    }

    fn put(&mut self, request: &Packet, cx: &mut Services<impl Home>) -> Reply {
        let (record, part, data) = (request.record, request.part, request.data.as_slice());
        let start = usize::from(part) * PART;
        let capacity = cx.eeprom_size().capacity(record);
        let fits = capacity.is_some_and(|capacity| start + data.len() <= capacity.into());
        let is_in_turn = part == 0 || self.holds(record, part) || self.holds(record, part + 1);
        cx.memory.has_checkpoint.fill(false);
        let Some(rest) = cx.memory.snapshot.get_mut(start..).filter(|_| fits && is_in_turn) else {
            return Reply::Invalid;
        };
        rest.fill(0);
        rest.iter_mut().zip(data).for_each(|(place, byte)| *place = *byte);
        (self.record, self.part_count, self.latest) = (record, part + 1, None);
        Reply::Ok
    }

    /// Begins a job, or says how it went if it was the latest.
    fn run(&mut self, job: Job, cx: &mut Services<impl Home>) -> Reply {
        if let Some((_, answer)) = self.latest.filter(|&(latest, _)| latest == job) {
            return answer;
        }
        self.has_job = cx.memory.begin_restoring(job);
        self.latest = self.has_job.then_some((job, Reply::Busy));
        Reply::Busy
    }
}

/// The device's own questions, and its wait for the memory, come first.
const fn may_cover(prompt: Prompt) -> bool {
    matches!(prompt, Prompt::None | Prompt::Notice(_) | Prompt::Restore(_))
}

fn read(reply: &mut Packet, board: &mut impl Board) -> Reply {
    let start = u16::from(reply.part) * PART as u16;
    if start >= board.eeprom_size().bytes() {
        return Reply::Invalid;
    }
    reply.data.clear();
    reply.data.extend((start..start + PART as u16).map(|address| board.read(address)));
    Reply::Ok
}

const fn verdict(outcome: Outcome) -> Reply {
    match outcome {
        Outcome::Written => Reply::Ok,
        Outcome::NoRoom => Reply::NoRoom,
        Outcome::NotKept => Reply::NotKept,
        Outcome::Foreign => Reply::Foreign,
        _ => Reply::Invalid,
    }
}
