use embedded_hal_mock::eh1::serial::{Mock, Transaction};
use embedded_hal_nb::serial::ErrorKind;
use midi_wire::{Channel, Event, Message, SerialReader, SerialWriter, U7};

const PROGRAM: Message = Message::ProgramChange { channel: Channel::FIRST, program: U7::MAX };

#[test]
fn the_reader_waits_for_a_status_after_an_error() {
    let overrun = nb::Error::Other(ErrorKind::Overrun);
    let mut reader = SerialReader::new(Mock::new(&[
        Transaction::read(0xC0),
        Transaction::read_error(nb::Error::WouldBlock),
        Transaction::read(127),
        Transaction::read_error(overrun),
        Transaction::read_many([5, 0xC0, 127]),
    ]));
    assert_eq!(reader.read(), Err(nb::Error::WouldBlock));
    assert_eq!(reader.read(), Ok(Event::Message(PROGRAM)));
    assert_eq!(reader.read(), Err(overrun));
    assert_eq!(reader.read(), Ok(Event::Message(PROGRAM)));
    reader.release().done();
}

#[test]
fn the_writer_finishes_one_message_before_it_takes_another() {
    let busy = || Transaction::write_error(127, nb::Error::WouldBlock);
    let mut writer = SerialWriter::new(Mock::new(&[
        Transaction::write(0xC0),
        busy(),
        busy(),
        Transaction::write_many([127, 127]),
        Transaction::flush(),
    ]));
    assert_eq!(writer.write(PROGRAM), Ok(()));
    assert_eq!(writer.write(PROGRAM), Err(nb::Error::WouldBlock));
    assert_eq!(writer.write(PROGRAM), Ok(()));
    assert_eq!(writer.flush(), Ok(()));
    writer.release().done();
}

#[test]
fn the_writer_repeats_the_status_after_an_error() {
    let fault = nb::Error::Other(ErrorKind::Other);
    let mut writer = SerialWriter::new(Mock::new(&[
        Transaction::write_many([0xC0, 127]),
        Transaction::write_error(127, fault),
        Transaction::write_many([0xC0, 127]),
    ]));
    assert_eq!([PROGRAM; 3].map(|message| writer.write(message)), [Ok(()), Err(fault), Ok(())]);
    writer.release().done();
}
