//! Effects from outside the project.

use core::fmt::Debug;

use gizmo_apps::effects::chain;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Guest;

use super::menus::Choice;

/// An engine that a stage of the chain can hold, with its settings, its menu and its screen.
pub trait Effect: Engine + Debug + Send + 'static {
    /// Its place in the memory: where its settings are stored, and its number in a saved chain.
    const GUEST: Guest;
    /// What it is called.
    const NAMES: Names;
    /// Its settings.
    const KEYS: &[Key];
    /// Its menu, within that of the effects.
    const MENU: Menu;

    /// A new one. Notes that it times itself may have voices of `owner`; see [`Voice::own`].
    fn new(owner: u8) -> Self;

    /// Follows the settings. This comes before its first note, and whenever one changes.
    fn configure(&mut self, settings: &Settings);

    /// Draws the screen that [`show`] opens.
    fn draw(&self, frame: &mut Frame);
}

/// The menu item that opens an effect's screen, and plays meanwhile.
pub const fn show(guest: Guest) -> Item {
    choice!("SHOW" => Choice::Show).answering(stage_value(guest))
}

/// What a stage that holds this guest is stored as. Ours count up from 1.
pub const fn stage_value(guest: Guest) -> u8 {
    15 - guest as u8
}

/// What an [`Effect`] is called, made by [`names!`](crate::names!).
#[derive(Clone, Copy, Debug)]
pub struct Names {
    #[doc(hidden)]
    pub word: &'static str,
    #[doc(hidden)]
    pub label: Text,
    #[doc(hidden)]
    pub letter: Text,
    #[doc(hidden)]
    pub in_stages: Text,
}

/// Makes [`Names`] of a word for `effects.chain`, a label for the menus and a letter for the screen.
#[macro_export]
macro_rules! names {
    ($word:literal, $label:literal, $letter:literal) => {{
        use $crate::apps::effects::__macros::text;
        $crate::apps::effects::Names {
            word: $word,
            label: text!($label),
            letter: text!($letter),
            in_stages: text!(concat!("1 ", $label, "|2 ", $label, "|3 ", $label, "|4 ", $label)),
        }
    }};
}

/// Any one of an edition's [`Effect`]s. [`guests!`](crate::guests!) makes one.
#[expect(missing_docs, reason = "only the macro implements it")]
pub trait Guests: chain::Guest + Debug + Send + 'static {
    const KEYS: &[&[Key]];
    const MAIN_MENU: Menu;
    const EFFECTS_MENU: Menu;

    fn names(stage_value: u8) -> Option<Names>;
    fn configure(&mut self, settings: &Settings);
    fn draw(&self, frame: &mut Frame);
}

/// Declares the [`Guests`] of an edition, as an enum of up to four [`Effect`]s. The edition then has
/// `Effects<ThatEnum>` among its applications, and as its rack.
#[macro_export]
macro_rules! guests {
    ($(#[$doc:meta])* $visibility:vis enum $guests:ident { $($effect:ident),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug)]
        #[allow(missing_docs)]
        $visibility enum $guests {
            $($effect($effect),)*
        }

        #[allow(unused, reason = "there may be none")]
        const _: () = {
            // Importing more would hide an effect of the same name.
            use $crate::apps::effects::__macros as ours;
            use ours::{Effect as _, Guests as _};
            type AnyGuest = $guests;

            macro_rules! on_guest {
                ($any:expr, $name:pat => $call:expr) => {
                    match $any {
                        $(Self::$effect($name) => $call,)*
                    }
                };
            }

            const fn by_guest(mut listed: &[(ours::Guest, ours::Item)]) -> [ours::Item; 4] {
                let (mut items, mut taken) = ([ours::Item::NONE; 4], [false; 4]);
                while let [(guest, item), rest @ ..] = listed {
                    assert!(!taken[*guest as usize], "two effects are the same guest");
                    (items[*guest as usize], taken[*guest as usize], listed) = (*item, true, rest);
                }
                items
            }

            impl ours::Guests for $guests {
                const KEYS: &[&[ours::Key]] = &[
                    ours::OWN_KEYS,
                    &ours::lists(&[$((ours::stage_value($effect::GUEST), $effect::NAMES.word)),*]),
                    $(<$effect as ours::Effect>::KEYS,)*
                ];
                const MAIN_MENU: ours::Menu = ours::menu!(from ours::menus::main(by_guest(&[
                    $(($effect::GUEST, ours::Item::submenu($effect::NAMES.label, $effect::MENU)),)*
                ])));
                const EFFECTS_MENU: ours::Menu = ours::menu!(from ours::menus::effects(by_guest(&[
                    $(($effect::GUEST, ours::menus::effect($effect::NAMES.label, ours::stage_value($effect::GUEST))),)*
                ])));

                #[inline(always)]
                fn names(value: u8) -> Option<ours::Names> {
                    None $(.or((value == ours::stage_value($effect::GUEST)).then_some($effect::NAMES)))*
                }

                fn configure(&mut self, settings: &ours::Settings) {
                    on_guest!(*self, ref mut effect => ours::Effect::configure(effect, settings))
                }

                fn draw(&self, frame: &mut ours::Frame) {
                    on_guest!(*self, ref effect => ours::Effect::draw(effect, frame))
                }
            }

            impl ours::chain::Guest for $guests {
                #[inline(always)]
                fn exists(value: u8) -> bool {
                    Self::names(value).is_some()
                }

                fn new(value: u8, owner: u8) -> Option<Self> {
                    $(if value == ours::stage_value($effect::GUEST) {
                        return Some(Self::$effect(ours::Effect::new(owner)));
                    })*
                    None
                }

                fn number(&self) -> u8 {
                    match *self {
                        $(Self::$effect(_) => ours::stage_value($effect::GUEST),)*
                    }
                }
            }

            const _: () = {
                use ours::*;

                impl Engine for AnyGuest {
                    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.play(voice, on, note, velocity, out))
                    }

                    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.release(voice, out))
                    }

                    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
                        on_guest!(*self, ref mut effect => effect.message(message, out))
                    }

                    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
                        on_guest!(*self, ref mut effect => effect.tick(tick, clock, out))
                    }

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
