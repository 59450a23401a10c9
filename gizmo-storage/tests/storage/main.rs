//! Tests of the public interface, on chips that can lose power.

mod eeprom;
mod faulty_eeprom;
mod flash;
mod upgrade;

use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
