//! Where each setting is stored never moves.

use gizmo_device::image::{Image, Record};
use gizmo_device::sim::{Cable, Simulator};
use gizmo_device::{EepromSize, catalog};

/// The first bit of each, and of the five that extend some. It ends before the next begins.
const FIRST_BITS: &str = "
0 tempo, 10 speed, 14 swing, 21 length, 28 in, 33 out, 38 control, 43 clock, 46 click,
54 click.velocity, 61 brightness, 65 transpose, 72 volume, 75 divide, 79 menu-delay, 83 cv,
85 arp.pattern, 89 arp.octaves, 92 arp.velocity, 100 arp.latch, 101 sequencer.play-along,
106 sequencer.echo, 107 sequencer.clock-control, 108 recorder.repeat, 109 gauge.raw,
110 controller.left.type, 114 controller.left.number, 128 controller.right.type,
132 controller.right.number, 146 controller.middle.type, 150 controller.middle.number,
164 controller.middle.first, 179 controller.middle.second, 194 controller.select.type,
198 controller.select.number, 212 controller.select.first, 227 controller.select.second,
242 effects.chain, 258 effects.after, 259 triad.kind, 261 triad.bass, 262 triad.pedal,
269 echo.delay, 284 echo.repeats, 287 echo.decay, 294 echo.transpose, 299 looper.length,
300 looper.pedal, 307 rounder.quartertone, 308 rounder.split, 315 rounder.bend-range,
320 scale.root, 324 scale.kind, 328 arp.catch, 334 arp.double,
335 arp.arm-clock, 336 wave.type, 340 wave.number, 354 wave.mode,
356 wave.sync, 357 wave.value1, 364 wave.length1, 372 wave.value2, 379 wave.length2,
387 wave.value3, 394 wave.length3, 402 wave.value4, 409 wave.length4, 417 wave.value5,
424 wave.length5, 432 wave.value6, 439 wave.length6, 447 wave.value7, 454 wave.length7,
462 wave.value8, 469 wave.length8, 477 random.type, 481 random.number, 495 random.mode,
498 random.range, 505 random.initial, 512 random.length, 520 random.sync,
521 controller.screen, 523 controller.middle.held, 524 controller.select.held, 525 wave.mode,
529 arp.keyboard, 534 recorder.play-along, 539 sequencer.schedule, 540 sequencer.stop,
541 sequencer.right-pot, 542 sequencer.held-ties, 543 sequencer.muted-keys,
544 split.a, 551 split.b, 559 split.channel, 563 split.mode,
576 thru.extra, 581 thru.distribute, 585 thru.debounce, 593 thru.merge, 598 thru.block,
599 thru.chord, 663 thru.allocate, 664 drums.curve, 665 drums.velocity, 668 drums.center,
672 drums.randomize, 679 drums.keyboard, 684 drums.middle, 685 drums.both, 686 drums.stop,
688 synth.model, 696 measure.beats, 700 measure.bars, 705 measure.show,
712 arp.pattern, 716 echo.delay, 720 effects.chain, 736 arp.rhythm, 737 effects.play-along,
738 scale.follow, 743 scale.user, 754 zone.low, 761 zone.high, 768 zone.channel, 773 chord.size,
774 chord.inversion, 776 euclid.hits, 782 euclid.steps, 787 euclid.rotate, 792 chance.percent,
799 humanize.velocity, 805 humanize.time, 811 humanize.pitch, 816 velocity.low, 823 velocity.high,
830 velocity.curve, 832 hold.mode, 834 hold.length, 839 map1.from, 842 map1.from-number,
849 map1.to, 852 map1.to-number, 866 map1.low, 873 map1.high, 880 map2.from, 883 map2.from-number,
890 map2.to, 893 map2.to-number, 907 map2.low, 914 map2.high, 921 lfo.cc, 928 lfo.shape,
931 lfo.period, 936 lfo.depth, 943 lfo.center, 950 lfo.reset, 951 sequencer.rest-note,
959 sequencer.tie-note, 967 speed, 971 filter.kinds,
984 filter.channels, 1000 trigger.channel, 1005 trigger.note, 1013 groove, 1016 groove.amount,
1120 start.scene, 1124 auto-return, 1129 route, 1280 ports.din, 1282 ports.usb, 1284 ports.own,";

#[test]
fn each_bit_of_the_options_belongs_to_the_setting_that_it_always_did() {
    let places = FIRST_BITS.split(',').filter_map(|place| place.trim().split_once(' '));
    let places: Vec<(usize, _)> = places.map(|(bit, key)| (bit.parse().unwrap(), key)).collect();
    let ours = || catalog::keys().filter(|key| !key.name().starts_with("example."));
    for key in ours() {
        let place = places.iter().find(|&&(_, name)| name == key.name());
        let (first, _) = place.expect("a new setting needs its place above");
        assert_eq!(usize::from(key.nrpns()[0]), 1000 + first, "{}", key.name());
    }

    let changed_by = |bit: usize| {
        let (mut image, mut options) = (Image::blank(EepromSize::Mega), [0; 161]);
        options[bit / 8] = 1 << (bit % 8);
        image.write(Record::Options, &options).unwrap();
        let gizmo = Simulator::boot(image.into_bytes(), Cable::Instant, 0).unwrap();
        let changed = ours().filter(|key| gizmo.get(key.name()).unwrap() != key.default_value());
        changed.map(|key| key.name()).collect::<Vec<_>>()
    };
    let mut found = Vec::new();
    for bit in 0..1288 {
        let &(_, owner) = places.iter().rfind(|&&(first, _)| first <= bit).unwrap();
        // A bit that puts a value out of range changes nothing.
        for key in changed_by(bit) {
            assert_eq!(key, owner, "bit {bit}");
            found.push(key);
        }
    }
    found.dedup();
    assert!(found.into_iter().eq(places.iter().map(|&(_, key)| key)));
}
