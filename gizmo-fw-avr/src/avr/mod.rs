//! Start-up and the main loop.

mod adc;
mod board;
mod chip;
mod midi;
mod panel;
mod timer;
mod twi;

use core::mem::MaybeUninit;

use gizmo_shell::{Device, Edition, MainLoop};
use gizmo_storage::Eeprom;

pub use self::board::Arduino;
use self::chip::registers;
pub use self::midi::serve;
use self::panel::Shield;

static mut SHIELD: MaybeUninit<Shield> = MaybeUninit::uninit();

/// # Safety
/// It is called once, and nothing else touches `device`.
#[inline(always)]
pub unsafe fn run(device: *mut Device<Arduino, impl Edition>) -> ! {
    stop_watchdog();
    timer::start();
    midi::start();
    // SAFETY: no critical section is open, and what the interrupts use is set up.
    unsafe { avr_device::interrupt::enable() };

    // A write outlives the reset button, by 3.4 ms at most. MIDI is already passing.
    while !Arduino.is_ready() {}

    let shield = &raw mut SHIELD;
    // SAFETY: the caller's promise, and nothing else names this static.
    let (shield, device) = unsafe { (&mut *shield, &mut *device) };
    let shield = shield.write(Shield::new());
    let mut main_loop = MainLoop::start(device);
    loop {
        main_loop.turn(device, shield);
    }
}

/// A bootloader may leave it running.
fn stop_watchdog() {
    registers!(CPU).mcusr().reset();
    // SAFETY: it writes only WDTCSR, whose two writes must be at most four cycles apart.
    unsafe {
        core::arch::asm!("sts 0x60, {change}", "sts 0x60, r1", change = in(reg) 0x18_u8);
    }
}

/// Never reached: the build turns every panic into an abort, and no input causes one.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        avr_device::asm::nop();
    }
}
