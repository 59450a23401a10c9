//! How well pulses that were timed by a wall clock kept to their period.

use std::time::{Duration, Instant};

/// The 99th percentiles of a run, in microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Punctuality {
    /// How far a pulse is behind the grid that the most punctual one is on.
    pub lateness: f64,
    /// How far the time between two pulses is from the period.
    pub jitter: f64,
}

impl Punctuality {
    /// `arrivals` must hold two pulses or more, with none missing.
    pub fn of(arrivals: &[Instant], period: Duration) -> Self {
        let micros = |time: Duration| time.as_nanos() as f64 / 1e3;
        let offset = |(n, &at): (u32, &Instant)| micros(at - arrivals[0]) - micros(n * period);
        let offsets: Vec<_> = (0..).zip(arrivals).map(offset).collect();
        let earliest = offsets.iter().copied().fold(0.0, f64::min);
        Self {
            lateness: percentile(99, offsets.iter().map(|offset| offset - earliest)),
            jitter: percentile(99, offsets.windows(2).map(|pair| (pair[1] - pair[0]).abs())),
        }
    }
}

/// The middle one of some figures.
pub fn median(figures: impl IntoIterator<Item = f64>) -> f64 {
    percentile(50, figures)
}

fn percentile(percent: usize, figures: impl IntoIterator<Item = f64>) -> f64 {
    let mut sorted = Vec::from_iter(figures);
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() * percent).div_ceil(100) - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_start_counts_as_late_and_the_worst_in_a_hundred_is_left_out() {
        let (start, period) = (Instant::now(), Duration::from_millis(5));
        let arrival = |pulse| {
            let late = [700, 300, 200].get(pulse as usize).copied().unwrap_or(0);
            start + pulse * period + Duration::from_micros(late)
        };
        let arrivals: Vec<_> = (0..101).map(arrival).collect();
        // The gaps are 400, 100 and 200 µs short.
        assert_eq!(
            Punctuality::of(&arrivals, period),
            Punctuality { lateness: 300.0, jitter: 200.0 }
        );
    }
}
