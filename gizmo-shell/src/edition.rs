//! Turns a list of applications into the root menu, and into calls with no vtable: on AVR a vtable
//! would live in RAM.

use core::fmt::Debug;

use crate::app::Laptop;
use crate::menu::Menu;
use crate::output::{Home, Rack};
use crate::services::Services;
use crate::settings::Key;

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

    /// Fails the build if two settings would be stored in the same place.
    #[doc(hidden)]
    pub const fn assert_apart(apps: &[Self], effects: &[&[Key]]) {
        let (mut taken, mut index) = (Key::NONE_TAKEN, 0);
        while index < apps.len() + effects.len() {
            let keys =
                if index < apps.len() { apps[index].keys } else { effects[index - apps.len()] };
            Key::take_bits(keys, &mut taken);
            index += 1;
        }
    }
}

/// Any one of an edition's applications, or none. It hands each call to the one that it holds.
pub trait Running: Laptop<Choice = u8> {
    /// With no application open.
    const NONE: Self;

    /// Opens the application at this place in the root menu.
    fn start(&mut self, place: u8, cx: &mut Services<impl Home>);

    /// The open application's [`App::ROUTING`](crate::App::ROUTING).
    fn routing(&self) -> crate::output::Routing;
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
                    $crate::options::ITEM,
                ];
                const APPS: &[$crate::Listing] =
                    &[$($(#[$only])? $crate::Listing::of::<$app $(<$parameter>)?>(),)*];
            }

            $crate::Listing::assert_apart(
                <$edition as $crate::Edition>::APPS,
                <$rack as $crate::Rack>::KEYS,
            );

            impl $crate::Running for OpenApp {
                const NONE: Self = Self::None;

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

                    $crate::__forward! { &mut;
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

                    $crate::__forward! { &mut; fn launch(slot: Option<u8>, cx: &mut Services<impl Home>); }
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
