//! The devices of a run that keeps a song's tracks apart, and what it has to warn of.

use gizmo_files::output::SongSink;
use gizmo_files::play::{Pace, PlayError};
use gizmo_files::problem::{Problem, quoted, shortened};
use gizmo_files::song::{self, Listening, Part, Plan, Song};
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;
use midi_wire::{Channel, Channels};

use super::files::MemoryFile;
use super::run_args::RunArgs;
use super::setup;

pub(super) struct SongRun<'a> {
    pub song: &'a Song<'a>,
    args: &'a RunArgs,
    plan: Plan,
    wishes: &'a [String],
    /// The settings that go to each part's own channel.
    following: Vec<&'static str>,
    /// For each seat, the channels on which its device played.
    played: Vec<Channels>,
}

impl<'a> SongRun<'a> {
    /// `None` if the song needs only `device`, and one cable from it.
    pub fn cast(
        song: &'a Song<'a>,
        wishes: &'a [String],
        device: &Simulator<impl Edition>,
        args: &'a RunArgs,
        to_tracks: bool,
    ) -> Result<Option<Self>, Problem> {
        let plan = if !wishes.is_empty() {
            let control = channels(device, "control").iter().next();
            Plan::for_parts(song, &song::choose(&song.parts, wishes)?, control, !to_tracks)
        } else if to_tracks && song.has_several_note_tracks() {
            let app = args.app.as_deref();
            let listening = Listening {
                channels: app.map_or(Channels::NONE, |_| channels(device, "in")),
                blends: app.is_some_and(|app| app.eq_ignore_ascii_case("arp")),
                plays_slot: args.slot.is_some(),
            };
            Plan::for_whole(song, &listening)
        } else {
            return Ok(None);
        };
        let is_set = |key| setup::set_keys(args).any(|set| set == key);
        let mut following = vec!["in"];
        if !is_set("out") {
            following.push("out");
            // A splitter with no second channel must not find one in another part.
            if !is_set("split.channel") && device.get("split.channel") == device.get("out") {
                following.push("split.channel");
            }
        }
        Ok(Some(Self { song, args, plan, wishes, following, played: Vec::new() }))
    }

    /// A device for each seat.
    pub fn boot<E: Edition>(
        &self,
        memory: Option<&MemoryFile<'_>>,
    ) -> Result<Vec<Simulator<E>>, Problem> {
        let devices = self.plan.seats.iter().map(|seat| {
            let mut args = self.args.clone();
            args.slot = args.slot.filter(|_| seat.takes_slot);
            if let Some(part) = seat.part {
                let channel = self.song.parts[part].channel.number();
                args.settings.extend(self.following.iter().map(|key| format!("{key}={channel}")));
            }
            setup::boot(&args, memory).map(|(device, _)| device)
        });
        devices.collect()
    }

    pub fn play(
        &mut self,
        devices: &mut [Simulator<impl Edition>],
        pace: Pace,
        sink: &mut dyn SongSink,
        progress: &mut dyn FnMut(u64),
    ) -> Result<(), PlayError> {
        let timing = (pace, setup::cable(self.args));
        self.played = song::perform((self.song.file, &self.plan), devices, timing, sink, progress)?;
        Ok(())
    }

    /// The beginning of a title: `Flute, Oboe in `, or nothing if no part was chosen.
    pub fn chosen_names(&self) -> String {
        let name = |(_, part): (_, &Part)| {
            shortened(if part.name.is_empty() { part.instrument() } else { &part.name })
        };
        match &self.chosen().map(name).collect::<Vec<_>>()[..] {
            [] => String::new(),
            names @ ([_] | [_, _]) => format!("{} in ", names.join(", ")),
            names => format!("{} parts of ", names.len()),
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Problem> {
        let has_parts = self.chosen().next().is_some();
        let is_idle = self.args.app.is_none() && self.args.settings.is_empty();
        let idle = "--part did nothing, because notes pass unchanged while no application runs; \
                    choose one with --app";
        let in_is_set = setup::set_keys(self.args).any(|key| key == "in");
        let ignored = "in did nothing, because with --part each device listens to its part";
        let remarks = [is_idle.then_some(idle), in_is_set.then_some(ignored)];
        let remarks = remarks.into_iter().flatten().filter(move |_| has_parts);
        remarks
            .map(Problem::new)
            .chain(self.stray_drums())
            .chain(self.silenced())
            .chain(self.trespass())
    }

    /// "bass" is also some of "Bass Drum".
    fn stray_drums(&self) -> Option<Problem> {
        let (index, _) = self.chosen().find(|(_, part)| part.is_drums())?;
        let parts = &self.song.parts;
        let is_mixed = |wish: &&String| {
            let fitting = song::choose(parts, std::slice::from_ref(wish)).unwrap_or_default();
            fitting.contains(&index) && fitting.iter().any(|&other| !parts[other].is_drums())
        };
        let wish = quoted(self.wishes.iter().find(is_mixed)?);
        Some(Problem::new(format!(
            "{wish} also chose part {}, which is drums; numbers choose one part each",
            index + 1
        )))
    }

    fn silenced(&self) -> Option<Problem> {
        let mut played = self.chosen().zip(&self.played);
        let ((index, _), _) = played.find(|&(_, &channels)| channels == Channels::NONE)?;
        let app = self.args.app.as_deref()?;
        Some(Problem::new(format!("part {} is now silent: {app} played no notes", index + 1)))
    }

    /// Notes on another part's channel sound with that part's instrument.
    fn trespass(&self) -> Option<Problem> {
        self.chosen().zip(&self.played).find_map(|((index, part), played)| {
            let (other, owner) = self.song.parts.iter().enumerate().find(|(_, other)| {
                other.channel != part.channel
                    && played.contains(other.channel)
                    && self.song.cables[other.track] == self.song.cables[part.track]
            })?;
            Some(Problem::new(format!(
                "part {} now has notes on channel {}, which part {} uses too",
                index + 1,
                owner.channel.number(),
                other + 1
            )))
        })
    }

    fn chosen(&self) -> impl Iterator<Item = (usize, &Part)> {
        let indexes = self.plan.seats.iter().filter_map(|seat| seat.part);
        indexes.map(|index| (index, &self.song.parts[index]))
    }
}

/// The device whose memory is kept: the first that saved anything, or else `plain`. A warning says
/// if another saved something different.
pub(super) fn saver<'a, E: Edition>(
    devices: &'a [Simulator<E>],
    plain: &'a Simulator<E>,
) -> (&'a Simulator<E>, Option<Problem>) {
    let mut savers = devices.iter().filter(|device| device.eeprom() != plain.eeprom());
    let first = savers.next().unwrap_or(plain);
    let message = "the devices saved different things, and --eeprom keeps only the first one's; \
                   run one --part at a time";
    (first, savers.any(|other| other.eeprom() != first.eeprom()).then(|| Problem::new(message)))
}

/// `in=omni` on a band's song makes one instrument of it, drums and all.
pub(super) fn folded(
    song: &Song<'_>,
    args: &RunArgs,
    device: &Simulator<impl Edition>,
) -> Option<Problem> {
    let app = args.app.as_ref().filter(|_| channels(device, "in") == Channels::ALL)?;
    (song.parts.len() > 1).then(|| {
        Problem::new(format!(
            "in=omni gave {app} all {} parts as one; to keep them apart, choose with --part from {}",
            song.parts.len(),
            song::listed(&song.parts)
        ))
    })
}

pub(super) fn merged_ports(song: &Song<'_>) -> Option<Problem> {
    let clash = song.parts.iter().find(|part| {
        song.parts.iter().any(|other| other.channel == part.channel && other.port != part.port)
    })?;
    Some(Problem::new(format!(
        "parts on different ports now share channel {}; a .mid output keeps them apart",
        clash.channel.number()
    )))
}

fn channels(device: &Simulator<impl Edition>, key: &str) -> Channels {
    match device.get(key).as_deref() {
        Ok("omni") => Channels::ALL,
        value => {
            let channel = value.ok().and_then(|value| Channel::from_number(value.parse().ok()?));
            channel.map_or(Channels::NONE, Channels::only)
        }
    }
}
