//! The measure counter.

use gizmo_apps::measure::Counter;
use gizmo_clock::{Instant, SECOND};

fn place(counter: &Counter, beats_per_bar: u8, bars_per_phrase: u8) -> (u32, u8, Option<u8>) {
    let position = counter.position(beats_per_bar, bars_per_phrase);
    (position.phrase, position.bar, position.beat)
}

#[test]
fn a_position_is_read_in_any_metre() {
    let mut counter = Counter::new();
    assert_eq!(place(&counter, 4, 4), (1, 1, None));
    counter.seek(100 * 24 + 6);
    assert_eq!(place(&counter, 4, 4), (7, 2, Some(1)));
    assert_eq!(place(&counter, 3, 32), (2, 2, Some(2)));
    assert_eq!(place(&counter, 16, 1), (7, 1, Some(5)));
    assert_eq!(place(&counter, 0, 0), (101, 1, Some(1)));
    counter.seek(100 * 24);
    assert_eq!(place(&counter, 4, 4), (7, 2, None));
}

#[test]
fn pauses_are_left_out_of_the_time_to_the_microsecond() {
    let (mut counter, at) = (Counter::new(), Instant::from_micros);
    counter.restart(at(10));
    counter.pause(at(999_999));
    counter.pause(at(2 * SECOND));
    counter.resume(at(3 * SECOND));
    counter.resume(at(3 * SECOND + 5));
    assert_eq!(counter.elapsed(at(3 * SECOND + 12)).as_micros(), 1_000_001);
}

#[test]
fn the_stopwatch_outlasts_the_microsecond_counter() {
    let (mut counter, start) = (Counter::new(), Instant::from_micros(u32::MAX - 7));
    counter.restart(start);
    for second in 1..=3 * 3600_u32 {
        let now = start.after(second.wrapping_mul(SECOND));
        if counter.deadline().is_some_and(|due| now.has_reached(due)) {
            counter.advance(now);
        }
        assert_eq!(counter.elapsed(now).as_micros(), u128::from(second) * 1_000_000);
    }
}
