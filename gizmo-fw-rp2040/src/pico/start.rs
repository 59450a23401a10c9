//! From reset to `main`. `link.x` has the addresses.

use cortex_m::peripheral::SCB;
use rp2040_hal::pac::Interrupt;

use super::{DEVICE_INTERRUPTS, main, midi, run_device};

const EXCEPTIONS: usize = 16;

/// The boot ROM runs this, which sets the flash up and jumps by the two words that follow it.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

// Copies the program to RAM, clears its variables, and points VTOR at its vectors.
core::arch::global_asm!(
    ".section .loader, \"ax\"",
    ".word __stack, load",
    ".global load",
    ".thumb_func",
    "load:",
    "   ldr r0, =__program_in_flash",
    "   ldr r1, =__program",
    "   ldr r2, =__program_end",
    "1: ldmia r0!, {{r3}}",
    "   stmia r1!, {{r3}}",
    "   cmp r1, r2",
    "   bne 1b",
    "   ldr r2, =__bss_end",
    "   movs r3, #0",
    "2: stmia r1!, {{r3}}",
    "   cmp r1, r2",
    "   bne 2b",
    "   ldr r0, =0xE000ED08",
    "   ldr r1, ={vectors}",
    "   str r1, [r0]",
    "   ldr r0, ={main}",
    "   bx r0",
    ".ltorg",
    vectors = sym VECTORS,
    main = sym main,
);

#[unsafe(link_section = ".vectors")]
static VECTORS: [extern "C" fn(); EXCEPTIONS + 32] = {
    let mut vectors = [restart as extern "C" fn(); EXCEPTIONS + 32];
    point(&mut vectors, &midi::INTERRUPTS, midi::serve);
    point(&mut vectors, &DEVICE_INTERRUPTS, run_device);
    vectors
};

const fn point(
    vectors: &mut [extern "C" fn()],
    mut sources: &[Interrupt],
    handler: extern "C" fn(),
) {
    while let [source, rest @ ..] = sources {
        (vectors[EXCEPTIONS + *source as usize], sources) = (handler, rest);
    }
}

/// No input causes a fault. If one ever came, a box that starts again beats one that is dead.
extern "C" fn restart() {
    SCB::sys_reset();
}

/// Never reached: the build turns every panic into a fault.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    SCB::sys_reset()
}
