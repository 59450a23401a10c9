//! Effects that join the chain from outside it: our later ten, and anyone's.

use core::fmt::Debug;

use gizmo_apps::effects::chain::{self, Kind};
use gizmo_shell::Record;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::{Guest, Part};

use super::menus::Choice;

/// An engine that a stage of the chain can hold, with its settings, its menu and its screen.
#[expect(unused_variables, reason = "the defaults show the names")]
pub trait Effect: Engine + Debug + Send + 'static {
    /// Its number in a saved chain.
    const NUMBER: Number;
    /// What it is called.
    const NAMES: Names;
    /// Its settings.
    const KEYS: &[Key];
    /// Its menu, within that of the effects.
    const MENU: Menu;
    /// Which ticks it needs. Each costs the notes of a step some time.
    const TIMING: Timing = Timing::Everything;
    /// The settings that the left and right pots adjust while it plays.
    const POTS: Option<[Part; 2]> = None;

    /// A new one. Notes that it times itself may have voices of `owner`; see [`Voice::own`]. `seed` is
    /// for its random numbers.
    fn new(owner: u8, seed: u16) -> Self;

    /// Follows the settings. This comes before its first note, and whenever one changes.
    fn configure(&mut self, settings: &Settings);

    /// Draws the screen that [`show`] opens.
    fn draw(&self, frame: &mut Frame) {}

    /// A record that it plays from, and the bytes that the device is to keep filled with it.
    fn document(&mut self, settings: &Settings) -> Option<(Record, &mut [u8])> {
        None
    }

    /// About how many notes it plays for one.
    fn fan_out(&self) -> u8 {
        1
    }

    /// Whether it has something left to play that `gizmo run` should wait for.
    fn is_ringing(&self) -> bool {
        self.deadline().is_some()
    }
}

/// Which ticks an [`Effect`] needs. All but the first include Start, Stop and the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// None. It is still told the time.
    Nothing,
    /// Pulses.
    Pulses,
    /// Steps.
    Steps,
    /// Both.
    Everything,
}

impl Timing {
    #[doc(hidden)]
    #[inline(always)]
    pub const fn wants(self, tick: Tick) -> bool {
        !matches!(
            (self, tick),
            (Self::Nothing, _) | (Self::Pulses, Tick::Step) | (Self::Steps, Tick::Pulse)
        )
    }
}

/// What a stage that holds an [`Effect`] is stored as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number(#[doc(hidden)] pub u8);

impl Number {
    /// After none, and the chain's own.
    pub(super) const FIRST: u8 = 1 + Kind::ALL.len() as u8;
    const FIRST_GUEST: u8 = Self::FIRST + 10;
    pub(super) const LAST: u8 = Self::guest(Guest::Fourth).0;

    /// That of the guest in whose [area](Area::guest) its settings are.
    pub const fn guest(guest: Guest) -> Self {
        Self(Self::FIRST_GUEST + guest as u8)
    }

    #[cfg(feature = "extras")]
    pub(super) const fn ours(index: u8) -> Self {
        assert!(Self::FIRST + index < Self::FIRST_GUEST);
        Self(Self::FIRST + index)
    }
}

/// The menu item that opens an effect's screen, and plays meanwhile.
pub const fn show(number: Number) -> Item {
    choice!("SHOW" => Choice::Show).answering(number.0)
}

/// What an [`Effect`] is called, made by [`names!`](crate::names!).
#[derive(Clone, Copy, Debug)]
pub struct Names {
    #[doc(hidden)]
    pub word: &'static str,
    #[doc(hidden)]
    pub label: Text,
    /// Its letter, and its label in each stage.
    #[doc(hidden)]
    pub in_chain: Text,
}

/// Makes [`Names`] of a word for `effects.chain`, a label for the menus and a letter for the screen.
#[macro_export]
macro_rules! names {
    ($word:literal, $label:literal, $letter:literal) => {{
        use $crate::apps::effects::__macros::text;
        $crate::apps::effects::Names {
            word: $word,
            label: text!($label),
            in_chain: text!(concat!(
                $letter, "|1 ", $label, "|2 ", $label, "|3 ", $label, "|4 ", $label
            )),
        }
    }};
}

/// What the menus and the screen need to know of an [`Effect`], without having one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Card {
    pub(super) number: u8,
    pub(super) label: Text,
    pub(super) in_chain: Text,
    pub(super) menu: Menu,
    pub(super) pots: Option<[Part; 2]>,
}

impl Card {
    pub const fn of<E: Effect>() -> Self {
        let Names { label, in_chain, .. } = E::NAMES;
        Self { number: E::NUMBER.0, label, in_chain, menu: E::MENU, pots: E::POTS }
    }
}

/// Any one of an edition's [`Effect`]s. [`guests!`](crate::guests!) makes one.
#[expect(missing_docs, reason = "only the macro implements it")]
pub trait Guests: chain::Guest + Debug + Send + 'static {
    const KEYS: &[&[Key]];
    const EFFECTS_MENU: Menu;
    const SETTINGS_MENU: Menu;

    fn card(number: u8) -> Option<Card>;
    fn configure(&mut self, settings: &Settings);
    fn draw(&self, frame: &mut Frame);
    fn document(&mut self, settings: &Settings) -> Option<(Record, &mut [u8])>;
    fn fan_out(&self) -> u8;
    fn is_ringing(&self) -> bool;
}

/// Declares the [`Guests`] of an edition, as an enum of ours and up to four more [`Effect`]s. The
/// edition then has `Effects<ThatEnum>` among its applications, and as its rack.
#[macro_export]
macro_rules! guests {
    ($(#[$doc:meta])* $visibility:vis enum $guests:ident { $($effect:ident),* $(,)? }) => {
        $crate::__with_our_effects! { $(#[$doc])* $visibility enum $guests { $($effect: $effect,)* } }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __guests {
    ($(#[$doc:meta])* $visibility:vis enum $guests:ident { $($name:ident: $effect:ty,)* }) => {
        $(#[$doc])*
        #[derive(Debug)]
        #[allow(missing_docs)]
        $visibility enum $guests {
            $($name($effect),)*
        }

        #[allow(unused, reason = "there may be none")]
        const _: () = {
            // Importing more would hide an effect of the same name.
            use $crate::apps::effects::__macros as ours;
            type AnyGuest = $guests;

            macro_rules! on_guest {
                ($any:expr, $bound:pat => $call:expr) => {
                    match $any {
                        $(Self::$name($bound) => $call,)*
                    }
                };
            }

            const CARDS: &[ours::Card] = &[$(ours::Card::of::<$effect>()),*];

            impl ours::Guests for $guests {
                const KEYS: &[&[ours::Key]] = &[
                    ours::OWN_KEYS,
                    &ours::lists(&[$((<$effect as ours::Effect>::NUMBER.0, <$effect as ours::Effect>::NAMES.word)),*]),
                    $(<$effect as ours::Effect>::KEYS,)*
                ];
                const EFFECTS_MENU: ours::Menu = ours::menu!(from ours::menus::effects(CARDS));
                const SETTINGS_MENU: ours::Menu = ours::menu!(from ours::menus::settings(CARDS));

                fn card(number: u8) -> Option<ours::Card> {
                    match number {
                        $(_ if number == <$effect as ours::Effect>::NUMBER.0 => {
                            Some(ours::rom!(ours::Card = ours::Card::of::<$effect>()))
                        })*
                        _ => None,
                    }
                    .map(ours::Rom::<ours::Card>::get)
                }

                fn configure(&mut self, settings: &ours::Settings) {
                    on_guest!(*self, ref mut effect => ours::Effect::configure(effect, settings))
                }

                fn draw(&self, frame: &mut ours::Frame) {
                    on_guest!(*self, ref effect => ours::Effect::draw(effect, frame))
                }

                fn document(&mut self, settings: &ours::Settings) -> Option<(ours::Record, &mut [u8])> {
                    on_guest!(*self, ref mut effect => ours::Effect::document(effect, settings))
                }

                fn fan_out(&self) -> u8 {
                    on_guest!(*self, ref effect => ours::Effect::fan_out(effect))
                }

                fn is_ringing(&self) -> bool {
                    on_guest!(*self, ref effect => ours::Effect::is_ringing(effect))
                }
            }

            impl ours::chain::Guest for $guests {
                const ANY: bool = !CARDS.is_empty();

                #[inline(always)]
                fn exists(number: u8) -> bool {
                    false $(|| number == <$effect as ours::Effect>::NUMBER.0)*
                }

                fn make(number: u8, owner: u8, seed: u16, put: impl FnOnce(Self)) {
                    $(if number == <$effect as ours::Effect>::NUMBER.0 {
                        return ours::apart(|| put(Self::$name(ours::Effect::new(owner, seed))));
                    })*
                }

                fn number(&self) -> u8 {
                    match *self {
                        $(Self::$name(_) => <$effect as ours::Effect>::NUMBER.0,)*
                    }
                }

                #[inline]
                fn wants(&self, tick: ours::Tick) -> bool {
                    match *self {
                        $(Self::$name(_) => <$effect as ours::Effect>::TIMING.wants(tick),)*
                    }
                }
            }

            const _: () = {
                use ours::*;

                impl Engine for AnyGuest {
                    #[inline(always)]
                    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.play(voice, on, note, velocity, out))
                    }

                    #[inline(always)]
                    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.release(voice, out))
                    }

                    #[inline(never)]
                    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
                        on_guest!(*self, ref mut effect => effect.message(message, out))
                    }

                    #[inline(never)]
                    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.tick(tick, clock, out))
                    }

                    fn look_ahead(&mut self, clock: &Clock) {
                        on_guest!(*self, ref mut effect => effect.look_ahead(clock))
                    }

                    #[inline(always)]
                    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.advance(now, out))
                    }

                    fn deadline(&self) -> Option<Instant> {
                        on_guest!(*self, ref effect => effect.deadline())
                    }
                }
            };
        };
    };
}
