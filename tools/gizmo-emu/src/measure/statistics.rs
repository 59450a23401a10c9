//! From lists of times to figures.

use std::fmt;
use std::time::Duration;

use crate::Passage;

/// How a delay varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the usual statistics")]
pub struct Spread {
    pub min: Duration,
    pub median: Duration,
    pub p99: Duration,
    pub max: Duration,
}

impl Spread {
    /// # Panics
    /// If there are no delays.
    pub fn of(delays: impl IntoIterator<Item = Duration>) -> Self {
        let mut delays: Vec<_> = delays.into_iter().collect();
        assert!(!delays.is_empty(), "nothing came out");
        delays.sort();
        let at = |percent| delays[(delays.len() - 1) * percent / 100];
        Self { min: at(0), median: at(50), p99: at(99), max: at(100) }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [min, median, p99, max] = [self.min, self.median, self.p99, self.max].map(micros);
        write!(f, "min {min:.0}, median {median:.0}, p99 {p99:.0}, max {max:.0} µs")
    }
}

/// How evenly something repeats, against the even grid that fits it best.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steadiness {
    /// From the earliest to the latest, against the grid.
    pub jitter: Duration,
    /// The grid's tempo error in parts per million. Positive is fast.
    pub ppm: f64,
    /// How many there were.
    pub count: usize,
}

impl Steadiness {
    /// Fits a grid to `times`, which should repeat `per_minute` times a minute.
    ///
    /// # Panics
    /// If there are fewer than two.
    pub fn of(times: &[Duration], per_minute: u32) -> Self {
        let count = times.len();
        assert!(count >= 2, "only {count} came out");
        // Least squares. Counting from the middle makes the slope independent of the offset.
        let middle = (count - 1) as f64 / 2.0;
        let points = || (0..count).map(|n| (n as f64 - middle, micros(times[n] - times[0])));
        let period = points().map(|(n, time)| n * time).sum::<f64>()
            / points().map(|(n, _)| n * n).sum::<f64>();
        let errors = || points().map(|(n, time)| time - n * period);
        let jitter = errors().fold(f64::MIN, f64::max) - errors().fold(f64::MAX, f64::min);
        let ppm = (60e6 / f64::from(per_minute) / period - 1.0) * 1e6;
        Self { jitter: Duration::from_secs_f64(jitter / 1e6), ppm, count }
    }
}

impl fmt::Display for Steadiness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let jitter = micros(self.jitter);
        write!(f, "jitter {jitter:.0} µs, tempo {:+.1} ppm, over {}", self.ppm, self.count)
    }
}

/// What became of messages that should have passed unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delivery {
    /// How many went in.
    pub sent: usize,
    /// How many of those never came out.
    pub lost: usize,
    /// How many came out that had not gone in, or came out of order.
    pub wrong: usize,
}

impl Delivery {
    /// Pairs each message that came out with the next like it that went in.
    pub fn of(input: &[Passage], output: &[Passage]) -> (Self, Vec<(Passage, Passage)>) {
        let (mut unpaired, mut pairs) = (input, Vec::new());
        for out in output {
            let mut earlier = unpaired.iter().take_while(|sent| sent.start <= out.start);
            if let Some(n) =
                earlier.position(|s| s.message.normalized() == out.message.normalized())
            {
                pairs.push((unpaired[n], *out));
                unpaired = &unpaired[n + 1..];
            }
        }
        let (sent, paired) = (input.len(), pairs.len());
        (Self { sent, lost: sent - paired, wrong: output.len() - paired }, pairs)
    }

    /// Whether all came out, and nothing else.
    pub fn is_whole(&self) -> bool {
        self.lost == 0 && self.wrong == 0
    }
}

impl fmt::Display for Delivery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} lost, {} wrong", self.lost, self.sent, self.wrong)
    }
}

fn micros(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}

#[cfg(test)]
mod tests {
    use midi_wire::Message::{Clock, Continue, Start, Stop};

    use super::*;
    use crate::{ms, us};

    #[test]
    fn percentiles_are_of_the_sorted_delays() {
        let spread = Spread::of((0..=200).rev().map(us));
        assert_eq!(spread, Spread { min: us(0), median: us(100), p99: us(198), max: us(200) });
    }

    #[test]
    fn jitter_and_tempo_error_are_told_apart() {
        let late = |n| if n == 50 { us(40) } else { us(0) };
        let times: Vec<_> = (0..=100).map(|n| us(999_900 * n) + late(n)).collect();
        let steadiness = Steadiness::of(&times, 60);
        assert!(steadiness.jitter.abs_diff(us(40)).as_nanos() < 10, "{steadiness}");
        assert!((steadiness.ppm - 100.01).abs() < 0.001, "{steadiness}");
    }

    #[test]
    fn lost_and_invented_messages_are_counted() {
        let at = |start| move |message| Passage { start, end: start, message };
        let (input, output) =
            ([Start, Clock, Stop].map(at(ms(0))), [Start, Continue].map(at(ms(1))));
        assert_eq!(Delivery::of(&input, &output).0, Delivery { sent: 3, lost: 2, wrong: 1 });
    }
}
