//! Moves simulated time from one event to the next.

use gizmo_clock::{Instant, Period};
use gizmo_ui::SAMPLE_INTERVAL;

use super::Simulator;
use super::board::SimBoard;
use crate::app::Laptop;
use crate::board::Board;
use crate::device::PULSE_PATIENCE;
use crate::edition::Edition;
use crate::options;

impl<E: Edition> Simulator<E> {
    /// Does everything that is due before `time`, but not at it: input given at `time` is handled
    /// before a pulse at `time`. Going back does nothing.
    pub fn run_until(&mut self, time: u64) {
        while let Some(next) = self.next_event().filter(|&next| next < time) {
            self.go_to(next);
            self.run_due();
        }
        self.go_to(time.max(self.now()));
    }

    /// When something next happens by itself. Until then, only the picture changes.
    pub fn next_event(&self) -> Option<u64> {
        let (board, device) = (self.board(), &self.device);
        let pulse = board.fast.deadline().filter(|_| !self.conducted);
        let timer = |due: Instant| board.now + u64::from(board.instant().until(due));
        let ahead = |time| Some(time).filter(|&time| time > board.now);
        let times = [
            pulse.map(timer),
            device.pulse_waits().then(|| timer(board.fast.pulse_at.after(PULSE_PATIENCE))),
            self.input.front().map(|_| self.next_arrival),
            ahead(board.port_ready()).filter(|_| board.fast.has_output()),
            ahead(board.eeprom_ready),
            device.needs_samples(&self.readings).then(|| self.next_sample.max(board.now)),
        ];
        // This runs for every pulse, and `flatten` would take most of its time.
        let sooner = |soonest: u64, time: &Option<u64>| soonest.min(time.unwrap_or(u64::MAX));
        let soonest = times.iter().fold(u64::MAX, sooner);
        let soonest = device.deadlines().map(|due| due.map(timer)).iter().fold(soonest, sooner);
        (soonest != u64::MAX).then_some(soonest)
    }

    /// Makes the internal clock give a pulse of this length now, and then wait for the next call.
    /// This keeps the device to a tempo map.
    pub fn conduct(&mut self, pulse_micros: u32) {
        self.conducted = true;
        let (now, fast) = (self.board().instant(), &mut self.device.board().fast);
        fast.metronome.set_period(Period::from_micros(pulse_micros), now);
        fast.metronome.restart(now);
        fast.tick(now);
        self.run_due();
    }

    /// Gives the internal clock back to the tempo setting, after [`conduct`](Self::conduct).
    pub fn stop_conducting(&mut self) {
        self.conducted = false;
        let tempo = self.device.cx.get(options::TEMPO);
        let now = self.board().instant();
        self.device.board().fast.metronome.set_period(tempo.period(), now);
    }

    pub(super) fn board(&self) -> &SimBoard {
        self.device.cx.board()
    }

    /// Hands the device a byte that has just arrived, and leaves its timers alone.
    pub(super) fn deliver(&mut self, byte: u8) {
        self.last_cause = self.now();
        let (now, board) = (self.board().instant(), self.device.board());
        board.fast.set_time(now);
        board.fast.receive(byte);
        board.wake_fast_path();
        self.catch_up();
    }

    /// Reads the controls now, and from now on for as long as that matters.
    pub(super) fn sample(&mut self) {
        self.next_sample = self.now() + u64::from(SAMPLE_INTERVAL);
        self.device.sample(&self.readings);
        self.catch_up();
    }

    /// Does all the work that is waiting, which here takes no time.
    pub(super) fn catch_up(&mut self) {
        self.device.settle();
        loop {
            while self.device.take_input() {}
            self.device.follow_knobs();
            self.device.cx.output.flush();
            if !(self.device.has_chores() && self.device.do_chore()) {
                return;
            }
        }
    }

    pub(super) fn go_to(&mut self, time: u64) {
        self.device.board().now = time;
        let now = self.board().instant();
        self.device.cx.set_time(now);
        if self.device.app.is_busy() {
            self.last_cause = time;
        }
    }

    pub(super) fn run_due(&mut self) {
        let (time, now) = (self.now(), self.board().instant());
        while self.next_arrival <= time
            && let Some(byte) = self.input.pop_front()
        {
            self.next_arrival += self.board().byte_time;
            self.deliver(byte);
        }
        if !self.conducted {
            self.device.board().fast.tick(now);
        }
        self.device.board().wake_fast_path();
        while self.device.poll(now) {}
        self.device.watch_clock();
        if self.next_sample <= time && self.device.needs_samples(&self.readings) {
            self.sample();
        }
        self.catch_up();
    }
}
