//! The emulator against the data sheets, by way of a small C program of known behaviour.
#![cfg(feature = "simavr")]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use gizmo_emu::{BYTE_TIME, Board, Button, Emulator, Image, Part, Player, Pot, Signal, ms, us};

static IMAGES: LazyLock<[Image; 2]> = LazyLock::new(|| {
    [(Board::Uno, "atmega328p"), (Board::Mega, "atmega2560")].map(|(board, chip)| {
        let elf = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("probe-{chip}.elf"));
        let mut gcc = Command::new("avr-gcc");
        gcc.args([
            &format!("-mmcu={chip}"),
            "-DF_CPU=16000000",
            "-Os",
            "tests/models/probe.c",
            "-o",
        ]);
        assert!(gcc.arg(&elf).status().expect("avr-gcc is installed").success());
        Image::load(board, &elf).unwrap()
    })
});

/// Both boards, each about to run a probe.
fn probe(name: u8) -> impl Iterator<Item = Emulator> {
    IMAGES.iter().map(move |image| {
        let mut board = Emulator::with_eeprom(image, &[0x17]);
        board.wait(ms(1));
        board.midi(&[name]);
        board
    })
}

fn answer(board: &mut Emulator) -> Vec<u8> {
    board.wait(ms(20));
    board.log().output.bytes(ms(0))
}

fn words(board: &mut Emulator) -> Vec<u16> {
    answer(board).as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes)).collect()
}

fn gaps(times: impl Iterator<Item = Duration>) -> Vec<Duration> {
    times.collect::<Vec<_>>().windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn signals(board: &Emulator) -> Vec<Signal> {
    board.log().signals.iter().map(|signal| signal.value).collect()
}

#[test]
fn a_byte_takes_ten_bits_and_leaves_on_the_bit_clock() {
    for mut board in probe(0) {
        board.midi(&[1, 2, 3]);
        assert_eq!(answer(&mut board), [1, 2, 3]);
        let log = board.log();
        assert_eq!(gaps(log.output.0.iter().map(|byte| byte.at)), [BYTE_TIME; 2]);
        // It is received 7/16 of a bit before its end, and waits up to one bit to leave.
        let delay = log.output.0[0].at - log.input.0[1].at;
        assert!((us(306)..us(340)).contains(&delay), "{delay:?}");
    }
}

#[test]
fn an_unread_receiver_keeps_two_bytes_and_the_latest() {
    for mut board in probe(b'o') {
        board.midi(&[1, 2, 3, 4, 5]);
        assert_eq!(answer(&mut board), [1, 2, 5, 0x08]);
        assert_eq!(board.log().overruns.iter().map(|lost| lost.value).collect::<Vec<_>>(), [3, 4]);
    }
}

#[test]
fn a_framing_error_marks_its_own_byte() {
    for mut board in probe(0) {
        board.midi_with_framing_error(1);
        board.midi(&[2]);
        assert_eq!(answer(&mut board), [1, 0x10, 2]);
    }
}

#[test]
fn a_fast_sender_gains_a_byte_in_a_hundred() {
    for mut board in probe(0) {
        board.set_sender_speed(1.01);
        board.midi(&[0; 102]);
        board.wait(ms(40));
        let input = &board.log().input.0;
        assert!((input[102].at - input[1].at).abs_diff(100 * BYTE_TIME) < us(1));
    }
}

#[test]
fn i2c_reaches_the_display_and_the_dacs_at_400_khz() {
    for mut board in probe(b'i') {
        assert_eq!(board.screen().rows, [0; 8]);
        let [data_status, address_status, cycles] = words(&mut board)[..] else { panic!() };
        assert_eq!((data_status, address_status), (0x28, 0x18));
        // Start, four bytes of nine bits, and stop, at 40 cycles a bit, and the program's own time.
        assert!((38 * 40..38 * 40 + 200).contains(&cycles), "{cycles}");
        assert_eq!(board.screen().rows, [0x0001, 0, 0, 0, 0, 0, 0, 0x8000]);
        assert_eq!(board.screen().brightness, 3);
        assert_eq!(signals(&board), [Signal::DacB(4095), Signal::DacA(0x666)]);
    }
}

#[test]
fn a_missing_part_does_not_acknowledge() {
    for mut board in probe(b'i') {
        board.connect(Part::Display, false);
        board.connect(Part::DacB, false);
        assert_eq!(words(&mut board)[..2], [0x30, 0x20]);
        assert_eq!(board.screen().rows, [0; 8]);
        assert_eq!(signals(&board), [Signal::DacA(0x666)]);
    }
}

#[test]
fn a_jammed_bus_finishes_nothing_until_it_is_let_go() {
    for mut board in probe(b'i') {
        board.jam_i2c(true);
        assert_eq!(answer(&mut board), []);
        board.jam_i2c(false);
        assert_eq!(words(&mut board)[0], 0x28);
    }
}

#[test]
fn a_conversion_takes_13_clocks_and_the_first_25() {
    for mut board in probe(b'a') {
        board.pot(Pot::Left, 1023);
        board.pot(Pot::Right, 300);
        let [first, left, second, right] = words(&mut board)[..] else { panic!() };
        assert_eq!((left, right), (1023, 300));
        assert!((25 * 128..26 * 128 + 16).contains(&first), "{first}");
        assert!((13 * 128..14 * 128 + 16).contains(&second), "{second}");
    }
}

#[test]
fn an_eeprom_write_takes_3400_microseconds() {
    for mut board in probe(b'e') {
        board.wait(ms(10));
        assert_eq!(board.eeprom()[4..8], [0xFF, 0x17, 0x42, 0xFF]);
        let gaps = gaps(board.log().eeprom_writes.iter().map(|write| write.at));
        assert!(matches!(gaps[..], [gap] if (us(3400)..us(3403)).contains(&gap)), "{gaps:?}");
    }
}

#[test]
fn a_power_cut_tears_the_byte_being_written() {
    for mut board in probe(b'e') {
        board.wait(ms(5));
        assert_eq!(board.cut_power(0x99)[4..8], [0xFF, 0x17, 0x99, 0xFF]);
    }
}

#[test]
fn a_button_needs_its_pull_up_and_outputs_are_logged() {
    for mut board in probe(b'p') {
        board.wait(ms(2));
        board.button(Button::Back, true);
        assert_eq!(answer(&mut board), [0, 1, 0]);
        assert_eq!(signals(&board), [Signal::RedLed(true), Signal::Gate(true)]);
    }
}

#[test]
fn a_moving_compare_point_keeps_time_across_overflows() {
    for mut board in probe(b't') {
        board.wait(ms(100));
        assert_eq!(gaps(board.log().output.clocks(ms(0)).into_iter()), [us(3200); 31]);
    }
}

#[test]
fn writing_one_clears_that_timer_flag_alone() {
    for mut board in probe(b'f') {
        assert_eq!(answer(&mut board), [0b111, 0b101, 0b100]);
    }
}

#[test]
fn a_raised_interrupt_comes_back_after_each_instruction() {
    for (mut board, entry_and_return) in probe(b'l').zip([4 + 4, 5 + 5]) {
        let [quiet, interrupted] = words(&mut board)[..] else { panic!() };
        // Once after each `nop`, with three cycles for the vector's `jmp`.
        assert_eq!(interrupted - quiet, 2 * (entry_and_return + 3));
    }
}

#[test]
fn the_peak_of_the_stack_counts_bytes_that_were_never_written() {
    for ((mut board, image), ram) in probe(b's').zip(&*IMAGES).zip([2048, 8192]) {
        board.wait(ms(1));
        assert!((300..320).contains(&board.peak_stack()), "{}", board.peak_stack());
        assert_eq!(image.static_ram() + board.untouched_ram() + board.peak_stack(), ram);
    }
}

#[test]
fn each_kind_of_crash_is_named() {
    for (name, cause) in [
        (b'S', "overflowed"),
        (b'H', "halted"),
        (b'R', "restarted"),
        (b'W', "outside its memory"),
        (b'U', "0xc6: the transmit buffer is full"),
    ] {
        for mut board in probe(name) {
            let panic = catch_unwind(AssertUnwindSafe(|| board.wait(ms(20)))).unwrap_err();
            let message = panic.downcast_ref::<String>().unwrap();
            assert!(message.contains(cause), "{message}");
        }
    }
}
