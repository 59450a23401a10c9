//! A drum sequence as text, and as a song that ends.

use gizmo_apps::drums::{Route, Sequence, Speed, Transition};
use gizmo_apps::passes::Pattern;
use midi_wire::names;

/// A summary, and the lines below it: the chain, the tracks, and the grid of each group that has a hit.
pub(super) fn listing(drums: &Sequence) -> (String, Vec<String>) {
    let layout = drums.layout();
    let mut summary = format!(
        "drums, {} groups of {} steps and {} tracks",
        layout.groups(),
        layout.steps(),
        layout.tracks()
    );
    summary.extend((drums.repeats() != 0).then(|| format!(", played x{}", drums.repeats())));
    summary.extend(drums.next_slot().map(|next| format!(", then slot {next}")));
    let links = Vec::from_iter(chain(drums).map(|transition| transition.to_string()));
    let mut lines = vec![
        format!("chain: {}", links.join(", ")),
        format!("fill: group {}", drums.fill_group() + 1),
    ];
    let is_used = |&track: &u8| (0..layout.groups()).any(|group| drums.row(group, track) != 0);
    lines.extend((0..layout.tracks()).filter(is_used).map(|track| track_settings(drums, track)));
    for group in (0..layout.groups()).filter(|&group| used_tracks(drums, group).next().is_some()) {
        let speed = match drums.speed(group) {
            Speed::Double => ", speed x2",
            Speed::Quadruple => ", speed x4",
            Speed::Half => ", speed x1/2",
            _ => "",
        };
        lines.push(format!("group {}: {} steps{speed}", group + 1, drums.length(group)));
        lines.extend(used_tracks(drums, group).map(|track| row(drums, group, track)));
    }
    (summary, lines)
}

fn track_settings(drums: &Sequence, track: u8) -> String {
    let settings = drums.track(track);
    let route = match settings.route {
        Route::Off => ", out off".into(),
        Route::Channel(channel) => format!(", out {}", channel.number()),
        Route::Choke => ", choke".into(),
        Route::SelfChoke => ", self choke".into(),
        Route::Accent(levels) => format!(", accent {levels:+}"),
        _ => String::new(),
    };
    let (key, muted) = (settings.key, if settings.is_muted { ", muted" } else { "" });
    format!(
        "track {}: {} ({}), velocity {}{route}{muted}",
        track + 1,
        names::note(key),
        key.get(),
        settings.level
    )
}

fn row(drums: &Sequence, group: u8, track: u8) -> String {
    let steps = Vec::from_iter(
        (0..drums.length(group)).map(|step| if drums.hit(group, track, step) { 'x' } else { '.' }),
    );
    let beats = Vec::from_iter(steps.chunks(4).map(String::from_iter));
    let pattern = Some(drums.pattern(group, track)).filter(|&pattern| pattern != Pattern::ALWAYS);
    format!(
        "  {:>2} {}{}",
        track + 1,
        beats.join(" "),
        pattern.map_or(String::new(), |pattern| format!("  {pattern}"))
    )
}

/// A copy whose performance ends by itself, and how many quarters of the clock's steps that takes at most.
///
/// An endless transition has `passes`, or enough to hear its patterns. The song ends with the first of those,
/// unless it `goes_on` to the last transition that has a hit, and has its own repeats.
pub(super) fn finite(drums: &Sequence, passes: Option<u16>, goes_on: bool) -> (Sequence, u32) {
    let mut links = Vec::from_iter(chain(drums));
    let is_heard = |&link: &Transition| {
        groups_of(drums, link).any(|group| used_tracks(drums, group).next().is_some())
    };
    let last = if goes_on {
        links.iter().rposition(is_heard)
    } else {
        links.iter().position(|link| link.is_endless())
    };
    links.truncate(last.map_or(if goes_on { 1 } else { links.len() }, |last| last + 1));

    let (mut song, mut quarters) = (drums.clone(), 0);
    (0..Sequence::TRANSITIONS).for_each(|index| song.set_transition(index, Transition::End));
    for (index, &link) in (0..).zip(&links) {
        let varies = groups_of(drums, link).any(|group| {
            used_tracks(drums, group).any(|track| drums.pattern(group, track) != Pattern::ALWAYS)
        });
        let wanted = passes.unwrap_or(if varies { 4 } else { 1 });
        let count = wanted.try_into().unwrap_or(u8::MAX);
        // The file's own end cuts off a last loop.
        let is_cut = !goes_on && matches!(link, Transition::Group(_, 0) | Transition::Random(_, 0));
        song.set_transition(
            index,
            match link {
                Transition::Group(group, 0) if !is_cut => Transition::Group(group, count),
                Transition::Random(groups, 0) if !is_cut => Transition::Random(groups, count),
                Transition::BigLoop(group) => Transition::Group(group, 1),
                other => other,
            },
        );
        let passes = match song.transition(index) {
            Transition::Group(_, passes @ 1..) | Transition::Random(_, passes @ 1..) => {
                passes.into()
            }
            _ => u32::from(wanted),
        };
        let lengths = groups_of(drums, link)
            .map(|group| u32::from(drums.length(group)) * u32::from(drums.speed(group).quarters()));
        quarters += passes * lengths.max().unwrap_or(0);
    }
    let repeats = if goes_on { drums.repeats().max(1) } else { 1 };
    song.set_repeats(repeats);
    song.set_next_slot(None);
    (song, quarters * u32::from(repeats))
}

fn chain(drums: &Sequence) -> impl Iterator<Item = Transition> {
    (0..).map(|index| drums.transition(index)).take_while(|&link| link != Transition::End)
}

fn groups_of(drums: &Sequence, link: Transition) -> std::ops::Range<u8> {
    match link {
        Transition::Group(group, _) | Transition::BigLoop(group) => group..group + 1,
        Transition::Random(groups, _) => 0..groups.min(drums.layout().groups()),
        _ => 0..0,
    }
}

fn used_tracks(drums: &Sequence, group: u8) -> impl Iterator<Item = u8> {
    (0..drums.layout().tracks()).filter(move |&track| drums.row(group, track) != 0)
}
