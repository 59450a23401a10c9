//! Notes through a real JACK server, which the test starts for itself.

use std::process::Command;

use rustix::process::Signal;

use crate::program::{Folder, finish};
use crate::running::{Pty, Running, eventually};

struct Server {
    name: String,
    folder: Folder,
    process: Running,
}

impl Server {
    fn start() -> Self {
        let name = format!("gizmo-test-{}", std::process::id());
        let mut jackd = Command::new("jackd");
        // In synchronous mode, a client that a busy machine makes late loses no event.
        jackd.args(["--no-realtime", "--sync", "--timeout", "100", "--name", &name]);
        jackd.args(["-d", "dummy", "-r", "48000", "-p", "512"]);
        jackd.env("JACK_NO_AUDIO_RESERVATION", "1");
        let server =
            Self { name, folder: Folder::with_input(""), process: Running::start(jackd, None) };
        eventually("jackd", || server.printed("ports").contains("Inputs"));
        server
    }

    fn command(&self, args: &str) -> Command {
        let mut command = self.folder.command(args);
        command.env("JACK_DEFAULT_SERVER", &self.name);
        command
    }

    fn printed(&self, args: &str) -> String {
        let (_, printed) = finish(&mut self.command(args));
        printed.out + &printed.err
    }

    fn open(&self, args: &str) -> Running {
        Running::with_ports(self.command(args))
    }
}

#[test]
fn notes_go_through_jack_and_end_when_a_port_or_the_server_goes() {
    let (server, mut arduino) = (Server::start(), Pty::new());
    let mut bridge = server.open(&format!("bridge {}", arduino.path));
    assert!(server.printed("ports").contains("--from:\n  Gizmo-out:Gizmo Out\n"));
    let missing = server.printed("live --to moog");
    assert!(missing.contains("named 'moog'; the outputs are: 'Gizmo-in:Gizmo In'"), "{missing}");

    // From the serial port to the arpeggiator and back. The note on channel 5 passes.
    let mut live = server.open("live --port gizmo --app arp --set out=2");
    arduino.send([0x94, 40, 90, 0x90, 60, 100, 64, 100]);
    arduino.until([0x94, 40, 90]);
    arduino.until([0x91, 64, 100]);
    assert_eq!(arduino.until([0x91, 60, 100]), [0x81, 64, 64, 0x91, 60, 100]);
    live.signal(Signal::INT);
    arduino.until([0x84, 40]);
    assert_eq!(live.exit_code(), Some(0));

    let mut synth = Pty::new();
    let mut live = server.open(&format!("live --from gizmo --to {}", synth.path));
    arduino.send([0x93, 50, 80]);
    synth.until([0x93, 50, 80]);
    bridge.signal(Signal::KILL);
    assert_eq!(bridge.exit_code(), None);
    synth.until([0x83, 50]);
    live.printed.until("error: the port 'Gizmo-out:Gizmo Out' has gone");
    assert_eq!(live.exit_code(), Some(1));

    let (mut keys, mut synth) = (Pty::new(), Pty::new());
    let _bridge = server.open(&format!("bridge {}", keys.path));
    let mut live = server.open(&format!("live --from gizmo --to {}", synth.path));
    keys.send([0x93, 51, 80]);
    synth.until([0x93, 51, 80]);
    server.process.signal(Signal::TERM);
    synth.until([0x83, 51]);
    live.printed.until("has gone");
    assert_eq!(live.exit_code(), Some(1));
}
