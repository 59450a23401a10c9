//! Times `gizmo live` beside a bare loop that only sleeps and sends, for `cargo xtask bench`.
//!
//! The arguments are a folder for the table, and a `gizmo` that was built for JACK. A JACK server is
//! started under the name in `JACK_DEFAULT_SERVER`.

use std::error::Error;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use gizmo_benches::punctuality::{Punctuality, median};
use gizmo_benches::{Table, Target};
use midi_wire::status::CLOCK;
use midir::os::unix::VirtualInput;
use midir::{MidiInput, MidiOutput};
use serialport::{SerialPort, TTYPort};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Output = Box<dyn FnMut(&[u8]) + Send>;

/// 500 BPM, for many pulses in little time.
const PULSE: Duration = Duration::from_millis(5);
const PLAYING: &str = "--app arp --set clock=generate --set tempo=500";
const CHORD: [u8; 7] = [0x90, 60, 100, 64, 100, 67, 100];

const ROUNDS: usize = 9;
const PULSES: usize = 500;
/// Pulses that are left out while a sender starts up.
const WARM_UP: usize = 40;
const PATIENCE: Duration = Duration::from_secs(10);

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    let ([folder, gizmo], Ok(server)) = (&*args, env::var("JACK_DEFAULT_SERVER")) else {
        return Err("run this with `cargo xtask bench`".into());
    };
    let terminal = compare(gizmo, &Synth::on_terminal()?)?;
    let _server = start_jack(&server)?;
    let jack = compare(gizmo, &Synth::on_jack()?)?;

    let mut table = Table::new(&["Pseudo-terminal", "JACK"]);
    let mut rows = |name: &str, figure: fn(&Punctuality) -> f64| {
        let ways =
            [&terminal, &jack].map(|senders| senders.each_ref().map(|all| all.map(|p| figure(&p))));
        let ways = ways.map(|senders| senders.map(median));
        for (sender, who) in ["`gizmo live`", "a bare loop"].into_iter().enumerate() {
            let figures = ways.map(|both| Some(both[sender]));
            table.row(&format!("{name} of {who}, p99"), Target::None, (0, "µs"), figures);
        }
        let ratios = ways.map(|[live, bare]| Some(live / bare));
        table.row(&format!("{name} against the bare loop"), Target::AtMost(1.5), (2, "×"), ratios);
    };
    rows("Lateness", |run| run.lateness);
    rows("Jitter", |run| run.jitter);
    Ok(fs::write(Path::new(folder).join("live.md"), table.to_string())?)
}

/// The rounds of `gizmo live` and of the bare loop. They take turns, so both meet the same noise.
fn compare(gizmo: &str, synth: &Synth) -> Result<[[Punctuality; ROUNDS]; 2]> {
    let mut rounds = [[Punctuality::default(); ROUNDS]; 2];
    let [live, bare] = &mut rounds;
    for (live, bare) in live.iter_mut().zip(bare) {
        (*live, *bare) = (play_live(gizmo, synth)?, play_bare(synth)?);
    }
    Ok(rounds)
}

fn play_live(gizmo: &str, synth: &Synth) -> Result<Punctuality> {
    let (mut keys, _cable, path) = terminal()?;
    let mut live = Command::new(gizmo);
    live.args(["live", "--from", &path, "--to", &synth.port]).args(PLAYING.split(' '));
    let _live = Program::start(&mut live)?;
    synth.pulses.recv_timeout(PATIENCE)?;
    keys.write_all(&CHORD)?;
    synth.listen()
}

fn play_bare(synth: &Synth) -> Result<Punctuality> {
    let mut send = (synth.connect)(&synth.port)?;
    thread::scope(|scope| {
        scope.spawn(move || {
            let start = Instant::now();
            for pulse in 0..(2 * WARM_UP + PULSES) as u32 {
                thread::sleep((pulse * PULSE).saturating_sub(start.elapsed()));
                send(&[CLOCK]);
            }
        });
        synth.listen()
    })
}

/// A port, and the time of each pulse that reaches it.
struct Synth {
    port: String,
    connect: fn(&str) -> Result<Output>,
    pulses: Receiver<Instant>,
    _open: Box<dyn std::any::Any>,
}

impl Synth {
    fn on_terminal() -> Result<Self> {
        let ((mut far, near, port), (heard, pulses)) = (terminal()?, mpsc::channel());
        far.set_timeout(PATIENCE)?;
        thread::spawn(move || {
            let mut bytes = [0; 64];
            while let Ok(count) = far.read(&mut bytes) {
                hear(&bytes[..count], &heard);
            }
        });
        let connect = |path: &str| -> Result<Output> {
            let mut file = fs::OpenOptions::new().write(true).open(path)?;
            Ok(Box::new(move |bytes| file.write_all(bytes).expect("the terminal is open")))
        };
        Ok(Self { port, connect, pulses, _open: Box::new(near) })
    }

    fn on_jack() -> Result<Self> {
        let (heard, pulses) = mpsc::channel();
        let open = MidiInput::new("Synth")?
            .create_virtual("In", move |_, bytes, ()| hear(bytes, &heard), ())
            .map_err(|error| error.to_string())?;
        let connect = |name: &str| -> Result<Output> {
            let client = MidiOutput::new("Bare")?;
            let port = client.find_port_by_id(name).ok_or("the synth's port has gone")?;
            let mut open = client.connect(&port, "Out").map_err(|error| error.to_string())?;
            Ok(Box::new(move |bytes| open.send(bytes).expect("JACK is running")))
        };
        Ok(Self { port: "Synth:In".into(), connect, pulses, _open: Box::new(open) })
    }

    fn listen(&self) -> Result<Punctuality> {
        // What is waiting is from the round before.
        self.pulses.try_iter().for_each(drop);
        let arrivals = (0..WARM_UP + PULSES).map(|_| self.pulses.recv_timeout(PATIENCE));
        let arrivals = arrivals.collect::<std::result::Result<Vec<_>, _>>()?;
        Ok(Punctuality::of(&arrivals[WARM_UP..], PULSE))
    }
}

fn hear(bytes: &[u8], pulses: &mpsc::Sender<Instant>) {
    let now = Instant::now();
    bytes.iter().filter(|&&byte| byte == CLOCK).for_each(|_| _ = pulses.send(now));
}

/// The two ends of a pseudo-terminal, and the path of the second.
fn terminal() -> Result<(TTYPort, TTYPort, String)> {
    let (far, near) = TTYPort::pair()?;
    let path = near.name().ok_or("a terminal has no name")?;
    Ok((far, near, path))
}

fn start_jack(name: &str) -> Result<Program> {
    let mut jackd = Command::new("jackd");
    // In synchronous mode, a client that a busy machine makes late loses no event.
    jackd.args(["--no-realtime", "--sync", "--name", name]).env("JACK_NO_AUDIO_RESERVATION", "1");
    let server = Program::start(jackd.args("-d dummy -r 48000 -p 128".split(' ')))?;
    let started = Instant::now();
    while MidiInput::new("Waiting").is_err() && started.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(200));
    }
    Ok(server)
}

/// A child that is asked to stop when it is dropped, so that it leaves JACK in order.
struct Program(Child);

impl Program {
    fn start(command: &mut Command) -> Result<Self> {
        Ok(Self(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?))
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process};
        let _ = kill_process(Pid::from_child(&self.0), Signal::TERM);
        let _ = self.0.wait();
    }
}
