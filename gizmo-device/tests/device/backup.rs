//! Backup and restore.

use std::time::Duration;

use gizmo_device::EepromSize::{self, Mega, Uno};
use gizmo_device::backup::{Error, Host, Link};
use gizmo_device::image::{Contents, Image, Record, WriteError};
use gizmo_ui::Button::{self, Back, Select};

use crate::cables::{Cables, Unplugged, memory_of};
use crate::player::Player;

fn contents(image: &Image) -> Vec<Contents> {
    image.records().map(|record| image.read(record)).collect()
}

fn is_asking(player: &Player) -> bool {
    player.shown().contains("HOLD SELECT TO RE")
}

fn agrees(player: &mut Player) -> Result<(), Unplugged> {
    if is_asking(player) {
        player.hold(&[Select]);
    }
    Ok(())
}

fn is_never_asked(player: &mut Player) -> Result<(), Unplugged> {
    assert!(!is_asking(player));
    Ok(())
}

/// A memory with a tempo, an arpeggio and slots of these lengths, all of which depend on `seed`.
fn filled(size: EepromSize, seed: u8, slots: &[usize]) -> Image {
    let mut image = Image::blank(size);
    image.set("tempo", &(60 + seed).to_string()).unwrap();
    image.write(Record::Arpeggio(seed), &[2, 0, 0x10]).unwrap();
    for (slot, &len) in (0..).zip(slots) {
        let data = (0..len).map(|index| (index as u8).wrapping_mul(7) % 200 + seed);
        image.write(Record::Slot(slot), &data.collect::<Vec<_>>()).unwrap();
    }
    image
}

/// A Mega with next to no room left for the journal to borrow.
fn full() -> Image {
    let mut image = filled(Mega, 1, &[388; 9]);
    (0..10).for_each(|index| image.write(Record::Arpeggio(index), &[32; 18]).unwrap());
    image
}

fn damaged(image: &Image, address: usize) -> Image {
    let mut bytes = image.as_bytes().to_vec();
    bytes[address] ^= 4;
    Image::from_bytes(bytes).unwrap()
}

/// A byte of slot 0 on a Mega.
const IN_FIRST_SLOT: usize = 577 + 10;

#[test]
fn the_documented_greeting_gets_the_documented_answer() {
    let hello = [0xF0, 0x7D, 0x47, 0x7A, 1, 0, 1, 0, 0, 0x01, 0x1A, 0x01, 0xF7];
    let answer =
        [0xF0, 0x7D, 0x47, 0x7A, 1, 0x40, 1, 0, 0, 0, 0x10, 0, 1, 0, 0x00, 0x63, 0x69, 0xF7];
    assert_eq!(Player::new().midi(&hello).bytes(), [&hello[..], &answer].concat());
}

/// A request without data, or with data that is already packed.
fn packet(version: u8, kind: u8, record: u8, part: u8, packed: &[u8]) -> Vec<u8> {
    let body = [&[0x7D, 0x47, 0x7A, version, kind, 0, record, part], packed].concat();
    let sum = gizmo_storage::checksum(&body);
    let check = [sum >> 14, sum >> 7 & 0x7F, sum & 0x7F].map(|digit| digit as u8);
    [&[0xF0], &body[..], &check, &[0xF7]].concat()
}

fn answer_to(player: &mut Player, request: &[u8]) -> Option<u8> {
    player.midi(request).wait(200).heard().get(1).map(|(_, answer)| answer[5])
}

#[test]
fn requests_that_are_wrong_or_out_of_turn_change_nothing() {
    let (put, save, erase) = (3, 4, 5);
    let mut player = Player::new();
    assert_eq!(answer_to(&mut player, &packet(2, 0, 0, 0, &[])), Some(0x47));
    assert_eq!(answer_to(&mut player, &packet(1, 0x3F, 0, 0, &[])), Some(0x46));
    assert_eq!(answer_to(&mut player, &packet(1, 0x40, 0, 0, &[])), None);
    assert_eq!(answer_to(&mut player, &packet(1, 0, 0, 0, &[0; 38])), None);
    for kind in [put, save, erase] {
        assert_eq!(answer_to(&mut player, &packet(1, kind, 0, 0, &[])), Some(0x43));
    }

    assert_eq!(answer_to(&mut player, &packet(1, 2, 0, 0, &[])), Some(0x42));
    assert_eq!(answer_to(player.hold(&[Select]), &packet(1, 2, 0, 0, &[])), Some(0x40));
    let wrong = [(put, 11, 1), (put, 20, 0), (put, 11, 127), (save, 11, 0), (save, 11, 1)];
    for (kind, record, part) in wrong {
        assert_eq!(answer_to(&mut player, &packet(1, kind, record, part, &[])), Some(0x46));
    }
    // 21 bytes are too many for an arpeggio.
    assert_eq!(answer_to(&mut player, &packet(1, put, 1, 0, &[1; 24])), Some(0x46));
    // A new greeting takes the agreement away.
    assert_eq!(answer_to(&mut player, &packet(1, 0, 0, 0, &[])), Some(0x40));
    assert_eq!(answer_to(&mut player, &packet(1, erase, 0x7F, 0, &[])), Some(0x43));
    assert_eq!(player.gizmo.eeprom_writes(), 0);
}

#[test]
fn a_backup_is_the_memory_byte_for_byte_whatever_it_holds() {
    let foreign = Image::from_bytes((0..1024).map(|index| index as u8).collect()).unwrap();
    let used = filled(Mega, 1, &[388, 40]);
    for board in [Image::blank(Uno), foreign, damaged(&used, IN_FIRST_SLOT), used] {
        let mut cables = Cables::to(&board, is_never_asked);
        assert_eq!((cables.backup(), cables.memory()), (board.clone(), board));
    }
}

#[test]
fn a_save_during_a_backup_is_in_it() {
    let mut cables = Cables::to(&filled(Mega, 1, &[]), |player: &mut Player| {
        if player.gizmo.now() > 1_000_000 && player.get("clock") != "block" {
            player.choose(&["OPTIONS", "CLOCK", "clock block"]);
        }
        Ok(())
    });
    assert_eq!(cables.backup().get("clock").unwrap(), "block");
}

#[test]
fn a_restore_changes_what_differs_and_takes_effect_at_once() {
    for size in [Mega, Uno] {
        let wanted = filled(size, 2, &[64, 33]);
        let mut cables = Cables::to(&filled(size, 1, &[100]), agrees);
        let changed = [1, 2].map(Record::Arpeggio).into_iter().chain([0, 1].map(Record::Slot));
        assert_eq!(
            cables.restore(&wanted),
            Ok([Record::Options].into_iter().chain(changed).collect())
        );
        assert_eq!(contents(&cables.memory()), contents(&wanted));
        assert_eq!(
            (cables.player.shown(), cables.player.get("tempo")),
            ("DONE".into(), "62".into())
        );
        cables.player.set("arp.pattern=2").launch("arp");

        assert_eq!(Cables::to(&cables.memory(), is_never_asked).restore(&wanted), Ok(vec![]));
    }
}

#[test]
fn a_guard_sees_what_will_be_lost_before_the_player_is_asked() {
    let (board, wanted) = (filled(Mega, 1, &[100, 50]), filled(Mega, 2, &[64]));
    let mut cables = Cables::to(&board, is_never_asked);
    assert_eq!(cables.restore_guarded(&wanted, 0).0, Err(Error::Link(Unplugged)));
    assert_eq!(cables.memory(), board);

    let (outcome, shown) = Cables::to(&board, agrees).restore_guarded(&wanted, 1);
    let changes = outcome.unwrap();
    assert_eq!(changes.added, [Record::Arpeggio(2)]);
    assert_eq!(changes.replaced, [Record::Options, Record::Slot(0)]);
    assert_eq!(changes.erased, [Record::Arpeggio(1), Record::Slot(1)]);
    assert_eq!(shown, [(board, changes)]);
}

#[test]
fn a_guard_also_sees_what_the_player_saves_while_the_board_is_read() {
    let mut wanted = Image::blank(Mega);
    wanted.write(Record::Slot(0), &[1]).unwrap();
    for agreements in [1, 2] {
        let mut has_saved = false;
        let mut cables = Cables::to(&Image::blank(Mega), |player: &mut Player| {
            if player.gizmo.now() > 1_000_000 && !std::mem::replace(&mut has_saved, true) {
                player.choose(&["OPTIONS", "CLOCK", "clock block"]);
            }
            agrees(player)
        });
        let (outcome, shown) = cables.restore_guarded(&wanted, agreements);
        let (board, changes) = &shown[1];
        assert_eq!(board.get("clock").unwrap(), "block");
        assert_eq!(changes.erased, [Record::Options]);
        assert_eq!(
            (outcome.is_ok(), cables.memory() != *board),
            (agreements == 2, agreements == 2)
        );
    }
}

#[test]
fn a_board_that_never_answers_gets_its_silences_and_then_an_error() {
    /// A serial port that was opened at time 1 s, and when each message went into it.
    struct Dead(Duration, Vec<Duration>);

    impl Link for Dead {
        type Error = Unplugged;

        fn send(&mut self, _: &[u8]) -> Result<(), Unplugged> {
            self.1.push(self.0);
            Ok(())
        }

        fn receive(&mut self) -> Result<Vec<u8>, Unplugged> {
            self.0 += Duration::from_millis(1);
            Ok(Vec::new())
        }

        fn now(&self) -> Duration {
            self.0
        }

        fn reset_at(&self) -> Option<Duration> {
            Some(Duration::from_secs(1))
        }
    }

    let mut port = Dead(Duration::from_millis(1500), Vec::new());
    assert_eq!(Host::new(&mut port, &mut |_| {}).backup(), Err(Error::NoAnswer));
    assert_eq!(port.1[0], Duration::from_secs(3));
    let silences = port.1.windows(2).filter(|pair| pair[1] - pair[0] > Duration::from_secs(9));
    assert_eq!(silences.count(), 1);
}

#[test]
fn the_music_plays_on_through_a_restore() {
    let mut cables = Cables::to(&filled(Mega, 1, &[]), |player: &mut Player| {
        assert!(player.sounding().len() <= 1);
        agrees(player)
    });
    cables.player.launch("arp").midi(&[0x90, 60, 100, 64, 100]);
    cables.restore(&filled(Mega, 2, &[388])).unwrap();
    assert!(cables.player.wait(1000).notes().len() >= 4);
    assert_eq!(cables.player.midi(&[0x80, 60, 0, 64, 0]).wait(500).sounding(), []);
}

#[test]
fn only_a_fresh_long_select_agrees() {
    let board = filled(Mega, 1, &[100]);
    for button in [Back, Select] {
        let mut cables = Cables::to(&board, |player: &mut Player| {
            if is_asking(player) {
                player.gizmo.set_button(Select, false);
                assert!(is_asking(player.wait(200).press(Button::Middle)));
                player.press(button);
            }
            Ok(())
        });
        cables.player.gizmo.set_button(Select, true);
        assert_eq!(cables.restore(&Image::blank(Mega)), Err(Error::NotAgreed));
        assert_eq!((cables.memory(), cables.player.shown()), (board.clone(), "ARPEGGIATOR".into()));
    }
}

#[test]
fn remote_control_agrees_if_the_board_has_a_control_channel() {
    let (mut board, wanted) = (Image::blank(Mega), filled(Mega, 1, &[]));
    let outcome = Cables::to(&board, is_never_asked).restore_with(&wanted, |o| o.remote = true);
    assert_eq!(outcome, Err(Error::NoRemoteControl));

    board.set("control", "16").unwrap();
    let mut cables = Cables::to(&board, |_: &mut Player| Ok(()));
    cables.restore_with(&wanted, |options| options.remote = true).unwrap();
    assert_eq!(contents(&cables.memory()), contents(&wanted));
}

#[test]
fn a_power_cut_at_any_write_leaves_each_record_old_or_new() {
    // The first slot's changes fit the journal only once the last slot has shrunk.
    let (board, mut lengths) = (full(), [388; 9]);
    lengths[8] = 40;
    let mut wanted = board.clone();
    let other = filled(Mega, 2, &lengths);
    for record in [Record::Options, Record::Slot(0), Record::Slot(8)] {
        let Contents::Data(data) = other.read(record) else { unreachable!() };
        wanted.write(record, &data).unwrap();
    }
    wanted.erase(Record::Arpeggio(1)).unwrap();

    let (old, new, mut writes) = (contents(&board), contents(&wanted), 0);
    let mut cables = Cables::to(&board, |player: &mut Player| {
        if std::mem::replace(&mut writes, player.gizmo.eeprom_writes()) != writes {
            for (index, now) in contents(&memory_of(player)).iter().enumerate() {
                assert!(*now == old[index] || *now == new[index], "record {index}, write {writes}");
            }
        }
        agrees(player)
    });
    cables.restore(&wanted).unwrap();
    assert_eq!(contents(&cables.memory()), new);
    assert!(writes > 2 * 388);
}

#[test]
fn the_board_goes_back_to_the_player_when_the_computer_vanishes() {
    let (board, wanted) = (filled(Mega, 1, &[100]), filled(Mega, 2, &[200, 300]));
    let mut cables = Cables::to(
        &board,
        |player: &mut Player| {
            if is_asking(player) { Err(Unplugged) } else { Ok(()) }
        },
    );
    assert_eq!(cables.restore(&wanted), Err(Error::Link(Unplugged)));
    assert_eq!(cables.player.wait(5100).shown(), "ARPEGGIATOR");

    let mut cables = Cables::to(&board, |player: &mut Player| {
        if player.gizmo.eeprom_writes() > 100 { Err(Unplugged) } else { agrees(player) }
    });
    assert_eq!(cables.restore(&wanted), Err(Error::Link(Unplugged)));
    assert_eq!(cables.player.wait(5100).shown(), "STOPPED");
    assert_eq!(cables.player.get("tempo"), "62");
    let slots = [0, 1].map(|slot| cables.memory().read(Record::Slot(slot)));
    assert_eq!(slots, [wanted.read(Record::Slot(0)), Contents::Empty]);

    cables.player.choose(&["OPTIONS", "CLOCK", "clock block"]).wait(500);
    assert_eq!(cables.memory().get("clock").unwrap(), "block");
}

#[test]
fn a_bad_cable_only_makes_it_slower() {
    for spoils in [5, 7, 13] {
        let wanted = filled(Uno, 2, &[374, 64]);
        let mut cables = Cables { spoils, ..Cables::to(&filled(Uno, 1, &[]), agrees) };
        cables.restore(&wanted).unwrap();
        assert_eq!(contents(&cables.backup()), contents(&wanted));
    }
}

#[test]
fn foreign_memory_is_replaced_only_after_the_board_has_said_so() {
    let (board, wanted) = (Image::from_bytes(vec![36; 4096]).unwrap(), filled(Mega, 1, &[50]));
    let mut cables = Cables::to(&board, |player: &mut Player| {
        assert!(!is_asking(player) || player.shown().starts_with("OLD MEMORY"));
        agrees(player)
    });
    cables.restore(&wanted).unwrap();
    assert_eq!(contents(&cables.memory()), contents(&wanted));
    assert_eq!(cables.player.gizmo.warnings(), []);
}

#[test]
fn what_cannot_be_restored_is_refused_before_the_player_is_asked() {
    let full = full();
    let mut changed = full.clone();
    changed.write(Record::Slot(4), &[0xEE; 388]).unwrap();
    let cases = [
        (&full, Image::from_bytes(vec![36; 4096]).unwrap(), Error::Foreign),
        (&full, damaged(&full, IN_FIRST_SLOT), Error::Damaged(vec![Record::Slot(0)])),
        (&full, changed.clone(), Error::NoRoom(vec![Record::Slot(4)])),
        (
            &Image::blank(Uno),
            filled(Mega, 1, &[375]),
            Error::TooBig(WriteError::TooLong(Record::Slot(0))),
        ),
        (
            &Image::blank(Uno),
            filled(Mega, 1, &[9; 3]),
            Error::TooBig(WriteError::NoSuchRecord(Record::Slot(2))),
        ),
    ];
    for (board, wanted, error) in cases {
        let mut cables = Cables::to(board, is_never_asked);
        assert_eq!((cables.restore(&wanted), &cables.memory()), (Err(error), board));
    }

    let mut cables = Cables::to(&full, agrees);
    let outcome = cables.restore_with(&damaged(&changed, IN_FIRST_SLOT), |options| {
        (options.erase_if_full, options.skip_damaged) = (true, true);
    });
    assert_eq!(
        (outcome, contents(&cables.memory())),
        (Ok(vec![Record::Slot(4)]), contents(&changed))
    );
}

#[test]
fn an_unos_backup_leaves_a_megas_other_slots_alone() {
    let board = filled(Mega, 1, &[9; 3]);
    let mut cables = Cables::to(&board, agrees);
    cables.restore(&Image::blank(Uno)).unwrap();
    let slots = [1, 2].map(|slot| cables.memory().read(Record::Slot(slot)));
    assert_eq!(slots, [Contents::Empty, board.read(Record::Slot(2))]);
}

#[test]
fn a_second_gizmo_in_the_chain_is_noticed() {
    struct Chain(Player, Player);

    impl Link for Chain {
        type Error = Unplugged;

        fn send(&mut self, message: &[u8]) -> Result<(), Unplugged> {
            self.0.midi(message);
            Ok(())
        }

        fn receive(&mut self) -> Result<Vec<u8>, Unplugged> {
            Ok(self.1.midi(&self.0.wait(2).bytes()).wait(2).bytes())
        }

        fn now(&self) -> Duration {
            Duration::from_micros(self.0.gizmo.now())
        }
    }

    let mut chain = Chain(Player::on_real_cable(), Player::on_real_cable());
    assert_eq!(Host::new(&mut chain, &mut |_| {}).backup(), Err(Error::SeveralBoards));
}

#[test]
fn scenes_and_options_that_need_the_later_format_go_to_a_board_and_back() {
    let mut wanted = crate::scenes::set_list();
    wanted.set("start.scene", "4").unwrap();
    let mut cables = Cables::to(&filled(Mega, 1, &[100]), agrees);
    cables.restore(&wanted).unwrap();
    let copy = cables.backup();
    assert_eq!((contents(&copy), copy.as_bytes()[2]), (contents(&wanted), 0x2D));
    // The board keeps its format, and takes an older memory as well.
    cables.restore(&full()).unwrap();
    assert_eq!(contents(&cables.memory()), contents(&full()));
}
