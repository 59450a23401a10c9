//! Setting up, and the device's own interrupt.

mod flash;
mod i2c;
mod memory;
mod midi;
mod panel;
mod start;
mod timer;
mod usb;

use core::cell::Cell;

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::NVIC;
use gizmo_device::Device;
use gizmo_shell::MainLoop;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::{OutputDriveStrength, Pins};
use rp2040_hal::pac::{CorePeripherals, Interrupt, Peripherals};
use rp2040_hal::uart::{DataBits, StopBits, UartConfig, UartPeripheral};
use rp2040_hal::usb::UsbBus;
use rp2040_hal::{Adc, Clock, I2C, Sio, Timer, Watchdog, clocks};

use self::i2c::PostedI2c;
use self::memory::{Keeper, Pico};
use self::panel::Controls;
use self::timer::Alarm;
use self::usb::UsbMidi;

const CRYSTAL_HERTZ: u32 = 12_000_000;

const DEVICE_INTERRUPTS: [Interrupt; 3] =
    [midi::SERVED, Interrupt::TIMER_IRQ_1, Interrupt::USBCTRL_IRQ];
/// The others have 0, which is the highest.
const DEVICE_PRIORITY: u8 = 0x80;

struct Instrument {
    device: Device<Pico>,
    main_loop: MainLoop,
    panel: Controls,
    usb: UsbMidi,
}

/// It is taken out while it runs.
static INSTRUMENT: Mutex<Cell<Option<&mut Instrument>>> = Mutex::new(Cell::new(None));

extern "C" fn main() -> ! {
    let mut keeper = set_up().expect("the chip starts, and this runs once");
    loop {
        cortex_m::asm::wfi();
        keeper.keep_changes();
    }
}

#[inline(never)]
fn set_up() -> Option<Keeper> {
    let (mut chip, mut core) = (Peripherals::take()?, CorePeripherals::take()?);
    let (resets, watchdog) = (&mut chip.RESETS, &mut Watchdog::new(chip.WATCHDOG));
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HERTZ,
        chip.XOSC,
        chip.CLOCKS,
        chip.PLL_SYS,
        chip.PLL_USB,
        resets,
        watchdog,
    )
    .ok()?;
    let pins = Pins::new(chip.IO_BANK0, chip.PADS_BANK0, Sio::new(chip.SIO).gpio_bank0, resets);
    Timer::new(chip.TIMER, resets, &clocks);
    timer::start();

    let (mut out, input) =
        (pins.gpio0.into_function(), pins.gpio1.into_pull_up_input().into_function());
    out.set_drive_strength(OutputDriveStrength::TwelveMilliAmps);
    let format = UartConfig::new(31_250.Hz(), DataBits::Eight, None, StopBits::One);
    let port = UartPeripheral::new(chip.UART0, (out, input), resets);
    // The fast path decides at the last moment what goes next.
    port.enable(format, clocks.peripheral_clock.freq()).ok()?.set_fifos(false);
    midi::start();

    let keeper = Keeper::load()?;
    let (sda, scl) = (pins.gpio4.reconfigure(), pins.gpio5.reconfigure());
    I2C::i2c0(chip.I2C0, sda, scl, 400.kHz(), resets, &clocks.system_clock);
    let panel = Controls::new(
        [pins.gpio10.into_dyn_pin(), pins.gpio11.into_dyn_pin(), pins.gpio12.into_dyn_pin()],
        [pins.gpio14.into_dyn_pin(), pins.gpio15.into_dyn_pin(), pins.gpio16.into_dyn_pin()],
        [pins.gpio26.into_dyn_pin(), pins.gpio27.into_dyn_pin(), pins.gpio28.into_dyn_pin()],
        Adc::new(chip.ADC, resets),
        PostedI2c::new(),
    )?;
    let usb = UsbMidi::new(UsbBus::new(
        chip.USBCTRL_REGS,
        chip.USBCTRL_DPRAM,
        clocks.usb_clock,
        true,
        resets,
    ))?;

    let mut device = Device::new(Pico, 0);
    let main_loop = MainLoop::start(&mut device);
    let instrument =
        cortex_m::singleton!(: Instrument = Instrument { device, main_loop, panel, usb });
    interrupt::free(|cs| INSTRUMENT.borrow(cs).set(instrument));
    for source in DEVICE_INTERRUPTS {
        // SAFETY: no critical section depends on masks or priorities.
        unsafe {
            core.NVIC.set_priority(source, DEVICE_PRIORITY);
            NVIC::unmask(source);
        }
    }
    NVIC::pend(midi::SERVED);
    Some(keeper)
}

/// Turns the main loop until it has nothing to do, and sets the alarm for when it will.
extern "C" fn run_device() {
    let Some(instrument) = interrupt::free(|cs| INSTRUMENT.borrow(cs).take()) else { return };
    let Instrument { device, main_loop, panel, usb } = instrument;
    if memory::take_failure() {
        device.report_failed_save();
    }
    loop {
        NVIC::unpend(midi::SERVED);
        usb.receive();
        while midi::with_junction(|junction| junction.poll(timer::now())) {
            midi::wake();
        }
        usb.send();
        let rest = main_loop.turn_or_rest(device, panel).map(|until| panel.shorten(until));
        if rest.is_some_and(|until| Alarm::Device.set(until)) {
            break;
        }
    }
    interrupt::free(|cs| INSTRUMENT.borrow(cs).set(Some(instrument)));
}
