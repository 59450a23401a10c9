//! The descriptors, against appendix B of the USB Device Class Definition for MIDI Devices 1.0. That
//! numbers its jacks otherwise, and draws less current.

use gizmo_emu::{Pico, Player, ms};

type Fields = &'static [(&'static str, u8, u16)];

const CS_INTERFACE: u16 = 0x24;
const CS_ENDPOINT: u16 = 0x25;
const EMBEDDED: u16 = 1;
const EXTERNAL: u16 = 2;
const FROM_DIN: u16 = 1;
const TO_COMPUTER: u16 = 2;
const TO_DIN: u16 = 3;
const FROM_COMPUTER: u16 = 4;

/// Each field's name, size and value. Every descriptor begins with its length, which is left out.
#[rustfmt::skip]
const DEVICE: Fields = &[
    ("bDescriptorType", 1, 1), ("bcdUSB", 2, 0x200), ("bDeviceClass", 1, 0), ("bDeviceSubClass", 1, 0),
    ("bDeviceProtocol", 1, 0), ("bMaxPacketSize0", 1, 64), ("idVendor", 2, 0x1209), ("idProduct", 2, 1),
    ("bcdDevice", 2, 0x10), ("iManufacturer", 1, 1), ("iProduct", 1, 2), ("iSerialNumber", 1, 0),
    ("bNumConfigurations", 1, 1),
];

#[rustfmt::skip]
const CONFIGURATION: [Fields; 13] = [
    &[("bDescriptorType", 1, 2), ("wTotalLength", 2, 0x65), ("bNumInterfaces", 1, 2),
      ("bConfigurationValue", 1, 1), ("iConfiguration", 1, 0), ("bmAttributes", 1, 0x80), ("MaxPower", 1, 250)],
    // AudioControl.
    &[("bDescriptorType", 1, 4), ("bInterfaceNumber", 1, 0), ("bAlternateSetting", 1, 0), ("bNumEndpoints", 1, 0),
      ("bInterfaceClass", 1, 1), ("bInterfaceSubclass", 1, 1), ("bInterfaceProtocol", 1, 0), ("iInterface", 1, 0)],
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 1), ("bcdADC", 2, 0x100),
      ("wTotalLength", 2, 9), ("bInCollection", 1, 1), ("baInterfaceNr", 1, 1)],
    // MIDIStreaming.
    &[("bDescriptorType", 1, 4), ("bInterfaceNumber", 1, 1), ("bAlternateSetting", 1, 0), ("bNumEndpoints", 1, 2),
      ("bInterfaceClass", 1, 1), ("bInterfaceSubclass", 1, 3), ("bInterfaceProtocol", 1, 0), ("iInterface", 1, 0)],
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 1), ("bcdMSC", 2, 0x100),
      ("wTotalLength", 2, 0x41)],
    // Two IN jacks, and two OUT jacks.
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 2), ("bJackType", 1, EXTERNAL),
      ("bJackID", 1, FROM_DIN), ("iJack", 1, 0)],
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 2), ("bJackType", 1, EMBEDDED),
      ("bJackID", 1, FROM_COMPUTER), ("iJack", 1, 0)],
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 3), ("bJackType", 1, EXTERNAL),
      ("bJackID", 1, TO_DIN), ("bNrInputPins", 1, 1), ("baSourceID", 1, FROM_COMPUTER), ("baSourcePin", 1, 1),
      ("iJack", 1, 0)],
    &[("bDescriptorType", 1, CS_INTERFACE), ("bDescriptorSubtype", 1, 3), ("bJackType", 1, EMBEDDED),
      ("bJackID", 1, TO_COMPUTER), ("bNrInputPins", 1, 1), ("baSourceID", 1, FROM_DIN), ("baSourcePin", 1, 1),
      ("iJack", 1, 0)],
    // Bulk OUT, and bulk IN.
    &[("bDescriptorType", 1, 5), ("bEndpointAddress", 1, 0x01), ("bmAttributes", 1, 2), ("wMaxPacketSize", 2, 64),
      ("bInterval", 1, 0), ("bRefresh", 1, 0), ("bSynchAddress", 1, 0)],
    &[("bDescriptorType", 1, CS_ENDPOINT), ("bDescriptorSubtype", 1, 1), ("bNumEmbMIDIJack", 1, 1),
      ("baAssocJackID", 1, FROM_COMPUTER)],
    &[("bDescriptorType", 1, 5), ("bEndpointAddress", 1, 0x81), ("bmAttributes", 1, 2), ("wMaxPacketSize", 2, 64),
      ("bInterval", 1, 0), ("bRefresh", 1, 0), ("bSynchAddress", 1, 0)],
    &[("bDescriptorType", 1, CS_ENDPOINT), ("bDescriptorSubtype", 1, 1), ("bNumEmbMIDIJack", 1, 1),
      ("baAssocJackID", 1, TO_COMPUTER)],
];

fn check(mut bytes: &[u8], descriptors: &[Fields]) {
    for (index, fields) in descriptors.iter().enumerate() {
        let length = 1 + fields.iter().map(|field| u16::from(field.1)).sum::<u16>();
        for &(name, size, value) in [("bLength", 1, length)].iter().chain(*fields) {
            let field = bytes.split_off(..size.into()).unwrap();
            assert_eq!(field, &value.to_le_bytes()[..size.into()], "{name} of descriptor {index}");
        }
    }
    assert_eq!(bytes, []);
}

#[test]
fn the_pico_is_a_usb_midi_device_field_by_field() {
    let mut pico = Pico::new(&[]);
    pico.wait(ms(100));
    pico.plug_in();
    check(&pico.descriptor(1, 0).unwrap(), &[DEVICE]);
    assert_eq!(pico.descriptor(6, 0), None, "a full-speed device has no qualifier");
    check(&pico.descriptor(2, 0).unwrap(), &CONFIGURATION);
    assert_eq!(pico.descriptor(3, 0).unwrap(), [4, 3, 0x09, 0x04]);
    assert_eq!(pico.descriptor(3, 2).unwrap(), b"\x0C\x03G\0i\0z\0m\0o\0");
}
