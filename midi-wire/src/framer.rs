//! Finds where messages begin and end, without asking what they mean.

use crate::status;

/// What a byte did to the message in progress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Stray data, a stray F7 or an undefined status.
    Ignored,
    /// Part of a message that needs more.
    Partial,
    /// The last byte of a message.
    Complete,
    SysExStart,
    SysExData,
    SysExEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Expect {
    #[default]
    Status,
    FirstOfTwo,
    SecondOfTwo,
    OnlyByte,
    SysExData,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Framer {
    /// The status of the message in progress, or of the one just completed.
    pub status: u8,
    /// That message's first data byte.
    pub first: u8,
    /// Whether a message has begun and not ended.
    pub open: bool,
    expect: Expect,
}

impl Framer {
    pub const fn new() -> Self {
        Self { status: 0, first: 0, open: false, expect: Expect::Status }
    }

    #[inline]
    pub const fn in_sysex(&self) -> bool {
        matches!(self.expect, Expect::SysExData)
    }

    /// Whether running status holds, and the next message has two data bytes.
    #[inline]
    pub const fn awaits_pair(&self) -> bool {
        matches!(self.expect, Expect::FirstOfTwo) && self.status < status::SYSEX_START
    }

    /// As [`push`](Self::push), for a status that has two data bytes.
    #[inline(always)]
    pub fn begin_pair(&mut self, status: u8) {
        (self.status, self.open, self.expect) = (status, true, Expect::FirstOfTwo);
    }

    /// Takes a data byte if it is the first of two.
    #[inline(always)]
    pub fn take_first_of_two(&mut self, byte: u8) -> bool {
        let is_first = self.expect == Expect::FirstOfTwo;
        if is_first {
            (self.first, self.open, self.expect) = (byte, true, Expect::SecondOfTwo);
        }
        is_first
    }

    /// Takes a data byte if it completes a note-on or a note-off.
    #[inline(always)]
    pub fn take_last_of_note(&mut self) -> bool {
        let is_last = self.expect == Expect::SecondOfTwo && self.status < status::POLY_PRESSURE;
        if is_last {
            (self.open, self.expect) = (false, Expect::FirstOfTwo);
        }
        is_last
    }

    /// `byte` must not be a real-time byte: those never touch the framing.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Step {
        if status::is_data(byte) { self.push_data(byte) } else { self.push_status(byte) }
    }

    #[inline(always)]
    fn push_data(&mut self, byte: u8) -> Step {
        let again = match self.expect {
            Expect::FirstOfTwo => {
                (self.first, self.open, self.expect) = (byte, true, Expect::SecondOfTwo);
                return Step::Partial;
            }
            Expect::SecondOfTwo => Expect::FirstOfTwo,
            Expect::OnlyByte => {
                self.first = byte;
                Expect::OnlyByte
            }
            Expect::SysExData => return Step::SysExData,
            Expect::Status => return Step::Ignored,
        };
        self.open = false;
        self.expect = if self.status < status::SYSEX_START { again } else { Expect::Status };
        Step::Complete
    }

    #[inline(always)]
    fn push_status(&mut self, byte: u8) -> Step {
        let (expect, step) = match status::data_len(byte) {
            2 => (Expect::FirstOfTwo, Step::Partial),
            1 => (Expect::OnlyByte, Step::Partial),
            _ => match byte {
                status::SYSEX_START => (Expect::SysExData, Step::SysExStart),
                status::SYSEX_END if self.in_sysex() => (Expect::Status, Step::SysExEnd),
                status::TUNE_REQUEST => (Expect::Status, Step::Complete),
                _ => (Expect::Status, Step::Ignored),
            },
        };
        (self.status, self.open, self.expect) = (byte, expect != Expect::Status, expect);
        step
    }
}
