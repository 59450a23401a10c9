//! An EEPROM in Intel HEX, as avrdude writes it.

use gizmo_device::EepromSize;
use ihex::{ReaderError, Record};

use crate::input::text;
use crate::problem::{Place, Problem};

const ERASED: u8 = 0xFF;
const LINE_BYTES: usize = 32;

/// No memory of either kind begins with a colon.
pub(super) fn is_hex(file: &[u8]) -> bool {
    let start = text::decode(&file[..file.len().min(64)]);
    start.trim_start().starts_with(':')
}

/// The smaller EEPROM that holds every address. Bytes that the file leaves out are erased.
pub(super) fn decode(file: &[u8]) -> Result<Vec<u8>, Problem> {
    let (uno, mega) = (EepromSize::Uno.bytes().into(), EepromSize::Mega.bytes().into());
    let mut bytes = vec![ERASED; uno];
    for (number, line) in (1..).zip(text::lines(&text::decode(file))) {
        let wrong = |message: &str| Problem::at(Place::Line(number), message);
        let too_far = || wrong("this address is past a Mega's EEPROM; is it a copy of the flash?");
        match line.trim() {
            "" => {}
            line => {
                match Record::from_record_string(line).map_err(|error| wrong(explain(error)))? {
                    Record::Data { offset, value } => {
                        let place = usize::from(offset)..usize::from(offset) + value.len();
                        if place.end > uno {
                            bytes.resize(mega, ERASED);
                        }
                        bytes.get_mut(place).ok_or_else(too_far)?.copy_from_slice(&value);
                    }
                    Record::ExtendedSegmentAddress(1..) | Record::ExtendedLinearAddress(1..) => {
                        return Err(too_far());
                    }
                    Record::EndOfFile => return Ok(bytes),
                    _ => {}
                }
            }
        }
    }
    Err(Problem::new("the file is cut short; Intel HEX ends with the line :00000001FF"))
}

/// Erased bytes are written too, so that the file tells its size and replaces all of a board's memory.
pub(super) fn encode(memory: &[u8]) -> String {
    let lines = (0..).step_by(LINE_BYTES).zip(memory.chunks(LINE_BYTES));
    let data = lines.map(|(offset, bytes)| Record::Data { offset, value: bytes.into() });
    let records: Vec<_> = data.chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records)
        .expect("the lines are short, and one ends them")
}

const fn explain(error: ReaderError) -> &'static str {
    match error {
        ReaderError::ChecksumMismatch(..) => "the line is damaged: its checksum is wrong",
        _ => "this is no line of Intel HEX, which is a colon and pairs of hexadecimal digits",
    }
}
