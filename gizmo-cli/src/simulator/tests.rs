//! The simulator as a player works it, in simulated time.

use gizmo_device::sim::{Cable, Simulator};
use gizmo_files::input::Input;
use gizmo_files::play::Pace;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::layout::Layout;
use super::repeats::Repeats;
use super::{Desk, draw};
use crate::live::{Origin, Session};
use gizmo_files::words::Brief;

struct Player {
    desk: Desk,
    session: Session<'static, gizmo_device::Gizmo>,
    /// What has gone out, as in `700 note off C4`.
    heard: Vec<String>,
    repeats: Option<Repeats>,
}

impl Player {
    /// On the root menu, where notes pass.
    fn new() -> Self {
        static NOTHING: Input<'_> = Input::Raw(&[]);
        let session = Session::new(Simulator::new(Cable::Instant), &NOTHING, Pace::Device);
        Self { desk: Desk::default(), session, heard: Vec::new(), repeats: None }
    }

    /// With a terminal that reports releases, and repeats as presses.
    fn on_windows() -> Self {
        Self { repeats: Some(Repeats::default()), ..Self::new() }
    }

    fn wait(&mut self, millis: u64) -> &mut Self {
        let end = self.session.now() + millis * 1000;
        loop {
            self.desk.act(&mut self.session);
            for sent in self.session.take_traffic().iter().filter(|t| t.origin == Origin::Device) {
                let message = gizmo_files::output::short_message(&sent.bytes).unwrap();
                self.heard.push(format!("{} {}", sent.time / 1000, Brief(message)));
            }
            if self.session.now() == end {
                return self;
            }
            self.session.advance(self.desk.deadline().min(end));
        }
    }

    fn event(&mut self, event: Event) -> &mut Self {
        let event = match &mut self.repeats {
            Some(repeats) => repeats.mark(event),
            None => event,
        };
        self.desk.handle(&event, &mut self.session);
        self.wait(0)
    }

    fn key(&mut self, letter: char, kind: KeyEventKind) -> &mut Self {
        let code = KeyCode::Char(letter);
        self.event(Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind)))
    }

    fn types(&mut self, letters: &str) -> &mut Self {
        letters.chars().fold(self, |player, letter| player.key(letter, KeyEventKind::Press))
    }

    /// Works the mouse where `label` begins on the screen, or some columns on.
    fn mouse(&mut self, kind: MouseEventKind, label: &str, further: u16) -> &mut Self {
        let screen = self.screen();
        let found =
            (0..).zip(&screen).find_map(|(row, line)| Some((row, &line[..line.find(label)?])));
        let (row, before) = found.unwrap();
        let column = self.desk.layout.area.x + before.chars().count() as u16 + further;
        self.event(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn screen(&mut self) -> Vec<String> {
        let buffer = draw::draw(&self.desk, &mut self.session);
        let line =
            |row: ratatui::layout::Rect| row.positions().map(|at| buffer[at].symbol()).collect();
        buffer.area.rows().map(line).collect()
    }
}

const DOWN: MouseEventKind = MouseEventKind::Down(MouseButton::Left);
const UP: MouseEventKind = MouseEventKind::Up(MouseButton::Left);

#[test]
fn without_releases_a_chord_lasts_until_the_next_or_times_out() {
    let mut player = Player::new();
    player.types("a").wait(20).types("d").wait(280).types("g").wait(2000);
    let chord = ["0 note on C4", "20 note on E4", "300 note off C4", "300 note off E4"];
    assert_eq!(player.heard, [&chord[..], &["300 note on G4", "1000 note off G4"]].concat());
}

#[test]
fn a_repeating_key_holds_its_whole_chord() {
    let mut player = Player::new();
    player.types("ad").wait(500);
    (0..50).for_each(|_| _ = player.types("d").wait(30));
    player.wait(1000);
    let again = ["500 note off E4", "500 note on E4"];
    assert_eq!(player.heard[2..], [&again[..], &["2120 note off C4", "2120 note off E4"]].concat());
}

#[test]
fn on_windows_a_held_key_acts_once() {
    let mut player = Player::on_windows();
    player.desk.piano.toggle_sticky();
    player.types("xxxx").key('x', KeyEventKind::Release).types("a").wait(500);
    (0..5).for_each(|_| _ = player.types("a").wait(200));
    player.key('A', KeyEventKind::Release).wait(500).types("aaaa");
    assert_eq!(player.heard, ["0 note on C5", "2000 note off C5"]);
}

#[test]
fn on_windows_a_key_whose_release_is_missed_works_again() {
    let mut player = Player::on_windows();
    assert!(player.types("??").desk.shows_help);
    assert!(!player.key('/', KeyEventKind::Release).types("?").desk.shows_help);
    assert!(player.event(Event::FocusLost).types("?").desk.shows_help);
}

#[test]
fn on_windows_a_held_q_does_not_answer_its_own_question() {
    let mut player = Player::new();
    assert!(player.types("2333").wait(1900).session.device.is_editing());
    player.repeats = Some(Repeats::default());
    assert!(!player.types("qqq").desk.has_quit);
    assert!(player.key('q', KeyEventKind::Release).types("q").desk.has_quit);
}

#[test]
fn with_releases_a_note_ends_as_it_began_whatever_has_changed() {
    let mut player = Player::new();
    player.key('1', KeyEventKind::Release).types("ax").wait(5000);
    player.session.device.set("in", "5").unwrap();
    player.key('a', KeyEventKind::Release).types("a").wait(1).event(Event::FocusLost);
    assert_eq!(
        player.heard,
        ["0 note on C4", "5000 note off C4", "5000 note on C5", "5001 note off C5"]
    );
    assert_eq!(player.session.notes(Origin::Device).count(), 0);
}

#[test]
fn sticky_keys_stay_down_and_the_piano_stays_on_the_keyboard() {
    let mut player = Player::new();
    player.event(Event::Key(KeyCode::Tab.into())).types(&"x".repeat(30)).types(";").wait(5000);
    player.types(&"z".repeat(30)).types("a;");
    assert_eq!(player.heard, ["0 note on E9", "5000 note on C-1", "5000 note off E9"]);
}

#[test]
fn the_piano_takes_over_from_the_demo() {
    let mut player = Player::new();
    player.types(" ").wait(2100).types("k").wait(5000);
    assert_eq!(player.heard[3..5], ["2000 note off E4", "2000 note on F3"]);
    assert_eq!(player.heard[8..], ["2100 note on C5", "2800 note off C5"]);
}

#[test]
fn no_press_is_lost_however_fast_it_is_typed() {
    let (mut quick, mut slow) = (Player::new(), Player::new());
    quick.types("3222").wait(1000);
    "3222".chars().for_each(|key| _ = slow.types(&key.to_string()).wait(250));
    assert_eq!(quick.session.device.describe(), slow.session.device.describe());
    assert_ne!(
        quick.session.device.describe(),
        slow.types("2").wait(250).session.device.describe()
    );
}

#[test]
fn a_long_back_by_key_or_mouse_is_bypass_and_a_click_is_not() {
    let is_hushed = |player: &Player| player.heard.iter().any(|line| line.contains("cc 123"));
    assert!(is_hushed(Player::new().types("4").wait(1000)));
    assert!(is_hushed(Player::new().mouse(DOWN, "4 long", 0).mouse(UP, "4 long", 0).wait(1000)));
    assert!(is_hushed(
        Player::new().mouse(DOWN, "Back", 0).wait(900).mouse(UP, "Gizmo", 0).wait(100)
    ));
    assert!(!is_hushed(Player::new().mouse(DOWN, "Back", 0).mouse(UP, "Back", 0).wait(1000)));
}

#[test]
fn the_mouse_drags_a_pot_and_plays_a_key_in_a_wide_window() {
    let mut player = Player::new();
    player.desk.layout = Layout::new((200, 60).into());
    player.mouse(DOWN, "●─", 0).mouse(MouseEventKind::Drag(MouseButton::Left), "●─", 70).wait(50);
    assert_eq!(player.session.device.describe(), "OPTIONS");
    player.mouse(DOWN, " W ", 1).wait(1000).mouse(UP, "Gizmo", 0);
    assert_eq!(player.heard, ["50 note on Db4", "1050 note off Db4"]);
}

#[test]
fn it_fits_80_by_24_and_draws_at_any_size() {
    let mut player = Player::new();
    let screen = player.types("a").screen();
    assert!(screen[23].contains("Q quit") && screen[21].contains("[A]"), "{screen:#?}");
    assert!(player.types("?").screen().concat().contains("plays one."));
    for (width, height) in [(0, 0), (1, 1), (20, 5), (79, 24), (80, 23), (80, 25), (999, 999)] {
        player.desk.layout = Layout::new((width, height).into());
        for _ in ["help", "panel"] {
            assert_eq!(player.types("?").screen().len(), usize::from(height.min(48)));
        }
    }
}

#[test]
fn an_editor_stops_the_demo_and_makes_q_ask() {
    let mut player = Player::new();
    // The sequencer, an empty slot, and its length.
    player.types(" 2333").wait(1900);
    assert!(player.session.device.is_editing() && !player.desk.plays_demo);
    assert!(player.types("q").screen()[22].contains("Q again quits"));
    assert!(!player.types("xq").desk.has_quit);
    assert!(player.types("q").desk.has_quit);
}

#[test]
fn a_warning_stays_while_the_piano_is_played() {
    let mut player = Player::new();
    player.desk.warn(&crate::Problem::new("the port has gone"));
    assert!(player.types("asd").screen()[22].contains("the port has gone"));
    assert!(player.types("1").screen()[23].contains("? help"));
}
