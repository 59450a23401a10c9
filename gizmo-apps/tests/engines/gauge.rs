//! The gauge's tempo meter. The device's tests cover its readings.

use gizmo_apps::gauge::TempoMeter;
use gizmo_clock::{Instant, Tempo};
use midi_wire::Message;

#[test]
fn every_tempo_is_measured_through_jitter_and_across_the_wrap_of_time() {
    for bpm in 1..=999 {
        let (mut meter, start) = (TempoMeter::new(), Instant::from_micros(u32::MAX - 500_000));
        let times =
            (0..).map(|clock| (clock * 2_500_000 / u64::from(bpm) + clock % 3 * 200) as u32);
        for time in times.take_while(|&time| time < 6_000_000) {
            meter.advance(start.after(time));
            meter.observe(&Message::Clock, start.after(time));
        }
        assert_eq!(meter.tempo(), Tempo::new(bpm));
        meter.advance(meter.deadline().unwrap());
        assert_eq!((meter.tempo(), meter.deadline()), (None, None));
    }
}
