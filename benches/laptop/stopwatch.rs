//! Runs benchmarks under criterion, and then against each other.

use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};

/// For criterion to measure each benchmark, and again for each in the race.
const TIME: Duration = Duration::from_secs(1);

pub struct Stopwatch(Criterion);

impl Stopwatch {
    pub fn new() -> Self {
        let brief = Criterion::default()
            .sample_size(10)
            .warm_up_time(TIME / 5)
            .measurement_time(TIME)
            .nresamples(2000);
        Self(brief.configure_from_args())
    }

    /// The seconds that each piece of work takes at best, or `None` if the command line leaves it
    /// out. They take turns, so that a busy spell on the machine slows them all alike.
    pub fn race<const N: usize>(
        &mut self,
        group: &str,
        amount: Throughput,
        entries: [(&str, impl Fn()); N],
    ) -> [Option<f64>; N] {
        let mut group = self.0.benchmark_group(group);
        group.throughput(amount).sampling_mode(SamplingMode::Flat);
        let mut fastest = entries.each_ref().map(|(name, work)| {
            let mut time = None;
            group.bench_function(*name, |bencher| {
                time = Some(Duration::MAX);
                bencher.iter(work);
            });
            time
        });
        group.finish();

        let end = Instant::now() + TIME * fastest.iter().flatten().count() as u32;
        while Instant::now() < end {
            for ((_, work), fastest) in entries.iter().zip(&mut fastest) {
                if let Some(fastest) = fastest {
                    let started = Instant::now();
                    work();
                    *fastest = started.elapsed().min(*fastest);
                }
            }
        }
        fastest.map(|time| Some(time?.as_secs_f64()))
    }
}
