//! The processor: simavr's instruction decoder, behind `shim.c`.
#![expect(unsafe_code, reason = "this is the binding to C")]

use std::ffi::{c_char, c_void};

use crate::Board;
use crate::time::Cycle;

/// The I/O registers, as the processor sees them. A panic in here aborts the process.
pub trait Bus {
    /// A read may withdraw an interrupt request, but never raises one or sets an alarm.
    fn read(&mut self, now: Cycle, address: u16) -> u8;

    /// Only the bits in `mask` are written; the others hold what a read gave. Returns the cycles
    /// for which the processor stalls.
    fn write(&mut self, now: Cycle, address: u16, value: u8, mask: u8) -> u8;
}

/// Why [`Cpu::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
#[expect(dead_code, reason = "the shim makes these")]
pub enum Stop {
    /// The time is up, or a register was written.
    Paused,
    /// An interrupt is requested, and can be taken now.
    Interruptible,
    /// It is in a loop of one instruction, which is where a Rust panic ends.
    Halted,
    /// It came back to the reset vector, as an interrupt with no handler does.
    Restarted,
    /// It reached outside RAM or flash.
    Crashed,
}

#[repr(C)]
struct RawBus {
    context: *mut c_void,
    read: unsafe extern "C" fn(*mut c_void, Cycle, u16) -> u8,
    write: unsafe extern "C" fn(*mut c_void, Cycle, u16, u8, u8) -> u8,
}

impl RawBus {
    /// It may be used only while `bus` stays borrowed.
    fn new<B: Bus>(bus: &mut B) -> Self {
        unsafe extern "C" fn read<B: Bus>(bus: *mut c_void, now: Cycle, address: u16) -> u8 {
            // SAFETY: `bus` is the exclusive borrow that the running processor holds.
            unsafe { &mut *bus.cast::<B>() }.read(now, address)
        }
        unsafe extern "C" fn write<B: Bus>(
            bus: *mut c_void,
            now: Cycle,
            address: u16,
            value: u8,
            mask: u8,
        ) -> u8 {
            // SAFETY: as for `read`.
            unsafe { &mut *bus.cast::<B>() }.write(now, address, value, mask)
        }
        Self { context: (&raw mut *bus).cast(), read: read::<B>, write: write::<B> }
    }
}

unsafe extern "C" {
    fn cpu_new(
        chip: *const c_char,
        flash: *const u8,
        flash_size: usize,
        ram: *const u8,
        ram_size: usize,
    ) -> *mut c_void;
    fn cpu_copy(to: *mut c_void, from: *const c_void);
    fn cpu_free(cpu: *mut c_void);
    fn cpu_run(cpu: *mut c_void, bus: &RawBus, until: Cycle, is_requested: bool) -> Stop;
    fn cpu_reset(cpu: *mut c_void, address: u32);
    fn cpu_run_bootloader(cpu: *mut c_void, bus: &RawBus, until: Cycle) -> Stop;
    fn cpu_run_to_access(cpu: *mut c_void, bus: &RawBus) -> bool;
    fn cpu_interrupt(cpu: *mut c_void, vector: u8);
    fn cpu_cycle(cpu: *const c_void) -> Cycle;
    fn cpu_last_wdr(cpu: *const c_void) -> Cycle;
    fn cpu_pc(cpu: *const c_void) -> u32;
    fn cpu_lowest_sp(cpu: *const c_void) -> u16;
}

/// Owns what `cpu_new` returned, which stays valid until it is dropped.
pub struct Cpu(*mut c_void);

// SAFETY: the shim keeps nothing of a processor's outside it.
unsafe impl Send for Cpu {}

impl Cpu {
    /// A processor at its reset vector, with each byte of RAM taken from `garbage`.
    pub fn new(board: Board, flash: &[u8], garbage: impl FnMut() -> u8) -> Self {
        let facts = board.facts();
        assert!(flash.len() <= 1 << 24, "no AVR has so much flash");
        let ram: Vec<u8> = std::iter::repeat_with(garbage).take(facts.ram.len()).collect();
        // SAFETY: the shim copies both slices. `flash` fits the shim's flash, and `ram` is the
        // size of its RAM.
        Self(unsafe {
            cpu_new(facts.chip.as_ptr(), flash.as_ptr(), flash.len(), ram.as_ptr(), ram.len())
        })
    }

    /// Goes on from where `other` is, which must have the same flash.
    pub fn take_state_of(&mut self, other: &Self) {
        // SAFETY: both processors are valid, and the shim checks that their RAM is of one size.
        unsafe { cpu_copy(self.0, other.0) }
    }

    /// Runs to the first instruction that starts at or after `until`, or stops earlier.
    /// `is_requested` is the level of the interrupt line.
    pub fn run<B: Bus>(&mut self, bus: &mut B, until: Cycle, is_requested: bool) -> Stop {
        let bus = RawBus::new(bus);
        // SAFETY: the processor is valid, and uses the bus only during this call.
        unsafe { cpu_run(self.0, &bus, until, is_requested) }
    }

    /// Resets the processor, and has it start at this byte address.
    pub fn reset(&mut self, address: u32) {
        assert!(address < 1 << 22, "no AVR has so much flash");
        // SAFETY: the processor is valid, and the shim's flash has room for any such address.
        unsafe { cpu_reset(self.0, address) }
    }

    /// As [`run`](Self::run), without interrupts. [`Stop::Restarted`] is the jump to the firmware.
    pub fn run_bootloader(&mut self, bus: &mut impl Bus, until: Cycle) -> Stop {
        // SAFETY: the processor is valid, and uses the bus only during this call.
        unsafe { cpu_run_bootloader(self.0, &RawBus::new(bus), until) }
    }

    /// When it last ran a `WDR` instruction.
    pub fn last_watchdog_reset(&self) -> Cycle {
        // SAFETY: the processor is valid.
        unsafe { cpu_last_wdr(self.0) }
    }

    /// Runs until it has read or written a register, or for a second, and says whether interrupts
    /// are then on.
    pub fn run_to_access(&mut self, bus: &mut impl Bus) -> bool {
        // SAFETY: the processor is valid, and uses the bus only during this call.
        unsafe { cpu_run_to_access(self.0, &RawBus::new(bus)) }
    }

    /// Enters a handler. Call it only when interrupts are on.
    pub fn interrupt(&mut self, vector: u8) {
        // A push into the I/O registers would use a bus that is no longer borrowed.
        assert!(self.lowest_stack_pointer() >= 0x140, "the stack has run into the registers");
        // SAFETY: the processor is valid, and the push stays in RAM.
        unsafe { cpu_interrupt(self.0, vector) }
    }

    pub fn now(&self) -> Cycle {
        // SAFETY: the processor is valid.
        unsafe { cpu_cycle(self.0) }
    }

    /// The byte address of the next instruction.
    pub fn program_counter(&self) -> u32 {
        // SAFETY: the processor is valid.
        unsafe { cpu_pc(self.0) }
    }

    pub fn lowest_stack_pointer(&self) -> u16 {
        // SAFETY: the processor is valid.
        unsafe { cpu_lowest_sp(self.0) }
    }
}

impl Drop for Cpu {
    fn drop(&mut self) {
        // SAFETY: the processor is valid, and is not used again.
        unsafe { cpu_free(self.0) }
    }
}
