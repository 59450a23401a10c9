//! Waits on a channel, and is on time even where the channel's own timeout is coarse.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// How late a channel's timeout can end. Windows ends one on a tick that comes every 15.6 ms, and
/// only its `thread::sleep` is finer.
const COARSENESS: Duration = Duration::from_millis(if cfg!(windows) { 20 } else { 0 });

/// The longest that a message goes unseen while the channel can't be waited on.
const NAP: Duration = Duration::from_micros(500);

/// The next message, or `None` once `timeout` has passed.
pub(super) fn receive<T>(channel: &Receiver<T>, timeout: Duration) -> Option<T> {
    receive_despite(COARSENESS, channel, timeout)
}

fn receive_despite<T>(coarseness: Duration, channel: &Receiver<T>, timeout: Duration) -> Option<T> {
    let due = Instant::now() + timeout;
    loop {
        match next_wait(due.saturating_duration_since(Instant::now()), coarseness) {
            Wait::Over => return channel.try_recv().ok(),
            Wait::OnChannel(time) => match channel.recv_timeout(time) {
                Err(RecvTimeoutError::Timeout) => {}
                outcome => return outcome.ok(),
            },
            Wait::Asleep(time) => match channel.try_recv() {
                Ok(message) => return Some(message),
                Err(_) => thread::sleep(time),
            },
        }
    }
}

enum Wait {
    OnChannel(Duration),
    Asleep(Duration),
    Over,
}

fn next_wait(left: Duration, coarseness: Duration) -> Wait {
    match left {
        Duration::ZERO => Wait::Over,
        _ if left > coarseness => Wait::OnChannel(left - coarseness),
        _ => Wait::Asleep(left.min(NAP)),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    const ON_WINDOWS: Duration = Duration::from_millis(20);

    #[test]
    fn a_wait_ends_on_time_though_timeouts_end_only_on_ticks() {
        const TICK: u64 = 15_625;
        for (start, length) in (0..60).map(|step| (step * 1777, step * 833)) {
            let (mut now, due) = (start, start + length);
            loop {
                assert!(now <= due, "{} µs late", now - due);
                now = match next_wait(Duration::from_micros(due - now), ON_WINDOWS) {
                    Wait::OnChannel(time) => (now + time.as_micros() as u64).next_multiple_of(TICK),
                    Wait::Asleep(time) => now + time.as_micros() as u64,
                    Wait::Over => break,
                };
            }
            assert_eq!(now, due);
        }
    }

    #[test]
    fn a_message_ends_any_part_of_a_wait_and_nothing_else_does() {
        let (sender, channel) = mpsc::channel();
        for timeout in [0, 10, 30].map(Duration::from_millis) {
            sender.send(timeout).unwrap();
            assert_eq!(receive_despite(ON_WINDOWS, &channel, timeout), Some(timeout));
            let start = Instant::now();
            assert_eq!(receive_despite(ON_WINDOWS, &channel, timeout), None);
            assert!(start.elapsed() >= timeout);
        }
    }
}
