//! A small MIDI controller: two pots on an MCP3008, a key, a mute button, an encoder, and a button
//! that steps through four banks, one channel each.
//!
//! `Controller` is all that a firmware needs. The rest works it through `embedded-hal` mocks.

use embedded_hal::digital::InputPin;
use embedded_hal::spi::SpiDevice;
use embedded_hal_mock::eh1::{digital, serial, spi};
use embedded_hal_nb::{nb, serial::Write};
use gizmo_ui::{Address, BankedKey, Banks, Detents, Encoder, Pot, Switch};
use midi_wire::{Channel, Message, Note, Relative, SerialWriter, U7};

const POTS: [Address; 2] = [Address::new(7, 0), Address::new(10, 0)];
const JOG: Address = Address::new(16, 0);

#[derive(Debug)]
enum Fault {
    Pin,
    Adc,
    Port,
}

struct Controller<Pin, Adc, Port> {
    /// Key, mute, bank, and the encoder's A and B. Each is pulled up, and closes to ground.
    pins: [Pin; 5],
    adc: Adc,
    midi: SerialWriter<Port>,
    banks: Banks,
    bank_button: Switch,
    key: (Switch, BankedKey),
    mute: (Switch, BankedKey),
    encoder: Encoder,
    pots: [(Pot, Option<U7>); 2],
}

impl<Pin: InputPin, Adc: SpiDevice, Port: Write> Controller<Pin, Adc, Port> {
    fn new(pins: [Pin; 5], adc: Adc, port: Port) -> Self {
        Self {
            pins,
            adc,
            midi: SerialWriter::new(port),
            banks: Banks::of_channels(4, 1),
            bank_button: Switch::momentary(),
            key: (Switch::momentary(), BankedKey::new(Address::new(60, 0))),
            mute: (Switch::latching(), BankedKey::new(Address::new(80, 0))),
            encoder: Encoder::new(Detents::Whole),
            pots: Default::default(),
        }
    }

    /// Call this every [`gizmo_ui::SAMPLE_INTERVAL`].
    fn sample(&mut self) -> Result<(), Fault> {
        let mut closed = [false; 5];
        for (closed, pin) in closed.iter_mut().zip(&mut self.pins) {
            *closed = pin.is_low().map_err(|_| Fault::Pin)?;
        }
        let [key, mute, bank, a, b] = closed;

        if self.bank_button.sample(bank) == Some(true) {
            self.banks.next();
        }
        if let Some((to, velocity)) = work(&mut self.key, key, &self.banks) {
            let (channel, note) = (Channel::masked(to.channel), Note::masked(to.number));
            self.send(Message::NoteOn { channel, note, velocity })?;
        }
        if let Some((to, value)) = work(&mut self.mute, mute, &self.banks) {
            self.send(change(to, value))?;
        }
        for value in Relative::TwosComplement.split(self.encoder.sample(a, b).into(), 15) {
            self.send_banked(JOG, value)?;
        }
        (0..POTS.len()).try_for_each(|index| self.sample_pot(index))
    }

    fn sample_pot(&mut self, index: usize) -> Result<(), Fault> {
        let mut words = adc_request(index);
        self.adc.transfer_in_place(&mut words).map_err(|_| Fault::Adc)?;
        let (pot, sent) = &mut self.pots[index];
        let Some(position) = pot.sample(u16::from_be_bytes([words[1] & 3, words[2]])) else {
            return Ok(());
        };
        let value = U7::saturating(Pot::choice(position, 128));
        if sent.replace(value) == Some(value) {
            Ok(())
        } else {
            self.send_banked(POTS[index], value)
        }
    }

    fn send_banked(&mut self, base: Address, value: U7) -> Result<(), Fault> {
        self.banks.address(base).map_or(Ok(()), |to| self.send(change(to, value)))
    }

    fn send(&mut self, message: Message) -> Result<(), Fault> {
        nb::block!(self.midi.write(message)).map_err(|_| Fault::Port)?;
        nb::block!(self.midi.flush()).map_err(|_| Fault::Port)
    }
}

/// If a button has gone on or off, where to say so and with what value.
fn work(button: &mut (Switch, BankedKey), closed: bool, banks: &Banks) -> Option<(Address, U7)> {
    match button.0.sample(closed)? {
        true => Some((button.1.press(banks)?, U7::MAX)),
        false => Some((button.1.release()?, U7::MIN)),
    }
}

fn change(to: Address, value: U7) -> Message {
    let (channel, controller) = (Channel::masked(to.channel), U7::masked(to.number));
    Message::ControlChange { channel, controller, value }
}

const fn adc_request(input: usize) -> [u8; 3] {
    [1, 0x80 | (input as u8) << 4, 0]
}

/// What the player does, which of the five contacts are then closed, where the second pot is, and
/// the bytes that must go out.
const PERFORMANCE: &[(&str, &str, u16, &[u8])] = &[
    ("switch on", "-----", 512, &[]),
    ("press the key", "#----", 512, &[0x90, 60, 127]),
    ("go to bank 2", "#-#--", 512, &[]),
    ("let the key go: its note ends in bank 1", "-----", 512, &[60, 0]),
    ("press mute", "-#---", 512, &[0xB1, 80, 127]),
    ("let it go: it stays on", "-----", 512, &[]),
    ("turn the encoder back", "----#", 512, &[]),
    ("on round", "---##", 512, &[]),
    ("to the detent, too fast to be seen on the way", "-----", 512, &[16, 127]),
    ("nudge the pan pot", "-----", 526, &[10, 65]),
];

/// Each step of the performance lasts long enough for a contact to settle.
const SAMPLES: usize = 20;

fn mock_pin(index: usize) -> digital::Mock {
    let reads = PERFORMANCE.iter().flat_map(|(_, contacts, ..)| {
        let is_closed = contacts.as_bytes()[index] == b'#';
        let state = if is_closed { digital::State::Low } else { digital::State::High };
        vec![digital::Transaction::get(state); SAMPLES]
    });
    digital::Mock::new(&reads.collect::<Vec<_>>())
}

fn mock_adc() -> spi::Mock<u8> {
    let readings = PERFORMANCE.iter().flat_map(|&(_, _, pan, _)| [[(0, 800), (1, pan)]; SAMPLES]);
    let transfers = readings.flatten().flat_map(|(input, reading)| {
        let [high, low] = u16::to_be_bytes(reading);
        [
            spi::Transaction::transaction_start(),
            spi::Transaction::transfer_in_place(adc_request(input).into(), vec![0, high, low]),
            spi::Transaction::transaction_end(),
        ]
    });
    spi::Mock::new(&transfers.collect::<Vec<_>>())
}

/// It panics at any byte that the performance doesn't list.
fn mock_port() -> serial::Mock<u8> {
    let messages = PERFORMANCE.iter().map(|step| step.3).filter(|bytes| !bytes.is_empty());
    let writes = messages
        .flat_map(|bytes| [serial::Transaction::write_many(bytes), serial::Transaction::flush()]);
    serial::Mock::new(&writes.collect::<Vec<_>>())
}

fn main() -> Result<(), Fault> {
    let mut controller = Controller::new(std::array::from_fn(mock_pin), mock_adc(), mock_port());
    for (action, _, _, bytes) in PERFORMANCE {
        (0..SAMPLES).try_for_each(|_| controller.sample())?;
        println!("{action:46} {bytes:02X?}");
    }
    controller.pins.iter_mut().for_each(digital::Mock::done);
    controller.adc.done();
    controller.midi.release().done();
    Ok(())
}

#[test]
fn the_controller_sends_what_the_performance_lists() -> Result<(), Fault> {
    main()
}
