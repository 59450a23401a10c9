//! Turns a list of applications into the root menu, and into calls with no vtable: on AVR a vtable
//! would live in RAM.

use core::fmt::Debug;

use gizmo_ui::Table;

use crate::app::Laptop;
use crate::layout::Record;
use crate::memory::Summary;
use crate::menu::Menu;
use crate::options;
use crate::output::{Home, Rack};
use crate::scene::{Launch, SceneError};
use crate::services::Services;
use crate::settings::{Key, Numbered, Settings};

/// What one Gizmo holds. [`edition!`](crate::edition!) makes one.
pub trait Edition: Copy + Debug + Eq + Send + Sync + 'static {
    /// The application that is open.
    type Running: Running + Send;
    /// Its effects.
    type Rack: Rack;

    /// The root menu.
    const MENU: Menu;
    /// The applications, in the order of that menu.
    const APPS: &[Listing];
    /// Every setting, in the order of their numbers.
    const SETTINGS: Table<Numbered>;
}

/// An application, as a command line knows it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Its [`Laptop::NAME`].
    pub name: &'static str,
    /// Its [`Laptop::KEYS`].
    pub keys: &'static [Key],
}

impl Listing {
    /// That of `A`.
    pub const fn of<A: Laptop>() -> Self {
        Self { name: A::NAME, keys: A::KEYS }
    }
}

/// All of an edition's keys, for the macro.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct AllKeys(pub &'static [Listing], pub &'static [&'static [Key]]);

#[doc(hidden)]
impl AllKeys {
    const fn table(self, index: usize) -> Option<&'static [Key]> {
        let Self(apps, effects) = self;
        match index.checked_sub(apps.len()) {
            None => Some(apps[index].keys),
            Some(index) if index < effects.len() => Some(effects[index]),
            Some(index) if index == effects.len() => Some(options::KEYS),
            Some(_) => None,
        }
    }

    /// Fails the build if two settings would be stored in the same place.
    pub const fn assert_apart(self) {
        let (mut taken, mut index) = (Key::NONE_TAKEN, 0);
        while let Some(keys) = self.table(index) {
            Key::take_bits(keys, &mut taken);
            index += 1;
        }
    }

    /// How many settings there are, and all of them in order if `N` is that many.
    pub const fn numbered<const N: usize>(self) -> (usize, [Numbered; N]) {
        let (mut sorted, mut count, mut index) =
            ([Numbered::of(&options::KEYS[0]).unwrap(); N], 0, 0);
        while let Some(mut keys) = self.table(index) {
            while let [key, rest @ ..] = keys {
                if let Some(setting) = Numbered::of(key) {
                    if count < N {
                        setting.insert(&mut sorted, count);
                    }
                    count += 1;
                }
                keys = rest;
            }
            index += 1;
        }
        (count, sorted)
    }
}

/// Any one of an edition's applications, or none. It hands each call to the one that it holds.
pub trait Running: Laptop<Choice = u8> {
    /// With no application open.
    const NONE: Self;

    /// Opens the application at this place in the root menu.
    fn start(&mut self, place: u8, cx: &mut Services<impl Home>);

    /// How many applications there are.
    const COUNT: u8;

    /// Whether the one at this place [recognizes](crate::App::recognize) a slot's first byte.
    fn opens(place: u8, first_byte: u8) -> bool;

    /// What it [needs](crate::App::needs).
    fn needed_by(place: u8, settings: &Settings) -> Option<Record>;

    /// The open application's [`App::ROUTING`](crate::App::ROUTING).
    fn routing(&self) -> crate::output::Routing;
}

impl Launch {
    /// Whether all that it needs is there, in a memory whose records begin with these bytes.
    pub fn check<R: Running>(
        self,
        settings: &Settings,
        summary: impl Fn(Record) -> Summary,
    ) -> Result<(), SceneError> {
        let Some(place) = self.place else { return Ok(()) };
        if place >= R::COUNT {
            return Err(SceneError::UnknownApp);
        }
        let mut needed =
            self.slot.map(Record::Slot).into_iter().chain(R::needed_by(place, settings));
        needed.try_for_each(|record| match (record, summary(record)) {
            (_, Summary::EMPTY) => Err(SceneError::NeedsEmpty),
            (_, Summary::DAMAGED) => Err(SceneError::NeedsOther),
            (Record::Slot(_), Summary(first)) if !R::opens(place, first) => {
                Err(SceneError::NeedsOther)
            }
            _ => Ok(()),
        })
    }
}

/// Declares an [`Edition`]: its applications in the order of the root menu, and its
/// [`Rack`](crate::Rack) of effects.
///
/// ```ignore
/// edition! {
///     /// An arpeggiator and an application of one's own.
///     pub struct Pocket { apps: [Arp, Interval], rack: NoRack }
/// }
/// ```
#[macro_export]
macro_rules! edition {
    (
        $(#[$doc:meta])*
        $visibility:vis struct $edition:ident {
            apps: [$($(#[$only:meta])? $app:ident $(<$parameter:ty>)?),* $(,)?],
            rack: $rack:ty $(,)?
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility struct $edition;

        #[allow(unused, reason = "a list may be empty")]
        const _: () = {
            use $crate::App as _;

            #[derive(Debug)]
            #[repr(u8)]
            #[allow(clippy::large_enum_variant, reason = "sharing one place in RAM is the point")]
            pub enum OpenApp {
                None,
                $($(#[$only])? $app($app $(<$parameter>)?),)*
            }

            enum MenuPlace {
                $($(#[$only])? $app,)*
            }

            macro_rules! on_app {
                ($open:expr, $name:ident => $call:expr, else $otherwise:expr) => {
                    match $open {
                        OpenApp::None => $otherwise,
                        $($(#[$only])? OpenApp::$app($name) => $call,)*
                    }
                };
            }

            impl $crate::Edition for $edition {
                type Running = OpenApp;
                type Rack = $rack;

                const MENU: $crate::Menu = $crate::menu![
                    $($(#[$only])? $crate::Item::app(<$app $(<$parameter>)?>::LABEL, MenuPlace::$app as u8),)*
                    $crate::options::SCENES,
                    $crate::options::ITEM,
                ];
                const APPS: &[$crate::Listing] =
                    &[$($(#[$only])? $crate::Listing::of::<$app $(<$parameter>)?>(),)*];
                const SETTINGS: $crate::__macros::Table<$crate::settings::Numbered> =
                    $crate::__macros::table!($crate::settings::Numbered = SORTED_SETTINGS);
            }

            const ALL_KEYS: $crate::__macros::AllKeys = $crate::__macros::AllKeys(
                <$edition as $crate::Edition>::APPS,
                <$rack as $crate::Rack>::KEYS,
            );
            const SORTED_SETTINGS: [$crate::settings::Numbered; ALL_KEYS.numbered::<0>().0] =
                ALL_KEYS.numbered().1;
            ALL_KEYS.assert_apart();

            impl $crate::Running for OpenApp {
                const NONE: Self = Self::None;
                const COUNT: u8 = <$edition as $crate::Edition>::APPS.len() as u8;

                fn opens(place: u8, first_byte: u8) -> bool {
                    match place {
                        $($(#[$only])? _ if place == MenuPlace::$app as u8 => {
                            <$app $(<$parameter>)?>::recognize(first_byte).is_some()
                        })*
                        _ => false,
                    }
                }

                fn needed_by(place: u8, settings: &$crate::settings::Settings) -> Option<$crate::Record> {
                    match place {
                        $($(#[$only])? _ if place == MenuPlace::$app as u8 => {
                            <$app $(<$parameter>)?>::needs(settings)
                        })*
                        _ => None,
                    }
                }

                // Or a copy of a new application could stay on the stack.
                #[inline(never)]
                fn start(&mut self, place: u8, cx: &mut $crate::Services<impl $crate::Home>) {
                    match place {
                        $($(#[$only])? _ if place == MenuPlace::$app as u8 => {
                            *self = Self::$app($crate::App::new());
                        })*
                        _ => {}
                    }
                    self.open(cx);
                }

                fn routing(&self) -> $crate::Routing {
                    match self {
                        Self::None => $crate::Routing::Never,
                        $($(#[$only])? Self::$app(_) => <$app $(<$parameter>)?>::ROUTING,)*
                    }
                }
            }

            impl OpenApp {
                #[inline(always)]
                fn content_of(first_byte: u8) -> Option<$crate::Content> {
                    let found = None;
                    $($(#[$only])? let found = found.or(<$app $(<$parameter>)?>::recognize(first_byte));)*
                    found
                }
            }

            // A block of its own, or these imports would hide an application of the same name.
            const _: () = {
                use $crate::__macros::*;
                use $crate::{Answer, App, Content, Home, Item, Laptop, Record, Screen, Services, Side};

                impl App for OpenApp {
                    const LABEL: Text = text!("");
                    type Choice = u8;

                    fn new() -> Self {
                        Self::None
                    }

                    fn recognize(first_byte: u8) -> Option<Content> {
                        Self::content_of(first_byte)
                    }

                    #[inline(never)]
                    fn chosen(&mut self, code: u8, answer: Answer, cx: &mut Services<impl Home>) {
                        on_app!(self, app => if let Ok(choice) = code.try_into() {
                            app.chosen(choice, answer, cx);
                        }, else ())
                    }

                    fn label(&self, code: u8, answer: Answer, label: Text, cx: &Services<impl Home>) -> Text {
                        on_app!(self, app => match code.try_into() {
                            Ok(choice) => app.label(choice, answer, label, cx),
                            Err(_) => label,
                        }, else label)
                    }

                    fn offers(&self, code: u8, answer: Answer, cx: &Services<impl Home>) -> bool {
                        on_app!(self, app => code.try_into().map_or(true, |choice| app.offers(choice, answer, cx)), else true)
                    }

                    $crate::__forward! { &mut;
                        fn launch(slot: Option<u8>, cx: &mut Services<impl Home>);
                        fn open(cx: &mut Services<impl Home>);
                        fn configure(cx: &mut Services<impl Home>);
                        fn leave(cx: &mut Services<impl Home>);
                        fn midi(message: &Message, cx: &mut Services<impl Home>);
                        fn sysex(cx: &mut Services<impl Home>);
                        fn release_keys(keys: Voice, cx: &mut Services<impl Home>);
                        fn tick(tick: Tick, cx: &mut Services<impl Home>);
                        fn look_ahead(cx: &Services<impl Home>);
                        fn wake(cx: &mut Services<impl Home>);
                        fn gesture(screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>);
                        fn turn(screen: Screen, side: Side, position: u16, cx: &mut Services<impl Home>);
                        fn buttons(cx: &mut Services<impl Home>);
                        fn remote(controller: u8, value: U7, cx: &mut Services<impl Home>);
                        fn document(loading: bool) -> &mut [u8];
                        fn loaded(content: Content, cx: &mut Services<impl Home>);
                        fn saved(record: Record, cx: &mut Services<impl Home>);
                    }

                    $crate::__forward! { &;
                        fn draw(screen: Screen, frame: &mut Frame, cx: &Services<impl Home>);
                        fn channels(heard: &mut Channels, kept: &mut Channels, cx: &Services<impl Home>);
                        fn deadline() -> Option<Instant>;
                    }
                }

                impl Laptop for OpenApp {
                    const NAME: &str = "";
                    const KEYS: &[$crate::settings::Key] = &[];

                    fn describe(
                        &self,
                        screen: Screen,
                        words: &mut dyn core::fmt::Write,
                        cx: &Services<impl Home>,
                    ) -> core::fmt::Result {
                        on_app!(self, app => app.describe(screen, words, cx), else Ok(()))
                    }

                    $crate::__forward! { &mut; fn follow_edit(cx: &mut Services<impl Home>); }
                    $crate::__forward! { &; fn is_busy() -> bool; }
                }
            };
        };
    };
}

/// Hands these methods to the open application. With none, they return a default.
#[doc(hidden)]
#[macro_export]
macro_rules! __forward {
    (&mut; $(fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&mut self $(, $arg: $type)*) $(-> $result)? {
            on_app!(self, app => app.$name($($arg),*), else Default::default())
        })*
    };
    (&; $(fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(fn $name(&self $(, $arg: $type)*) $(-> $result)? {
            on_app!(self, app => app.$name($($arg),*), else Default::default())
        })*
    };
}
