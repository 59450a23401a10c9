//! Turns the list of applications into the root menu, and into calls with no vtable: on AVR a
//! vtable would live in RAM.

/// Each line is a Cargo feature, which is also the name for `--app`, and the application's type.
macro_rules! registry {
    ($($feature:literal => $module:ident::$app:ident,)*) => {
        use gizmo_apps::Voice;
        use gizmo_clock::{Instant, Tick};
        use gizmo_ui::{Frame, Gesture};
        use midi_wire::{Channels, Message};

        use crate::context::Context;
        use crate::memory::Summary;
        use crate::menu::{Action, Item, Items, menu};
        use crate::pages::Screen;
        use crate::{Board, Side, options};

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum AppId {
            $(#[cfg(feature = $feature)] $app,)*
        }

        /// The application that is open.
        #[derive(Debug)]
        #[repr(u8)]
        #[allow(clippy::large_enum_variant, reason = "sharing one place in RAM is the point")]
        pub(crate) enum Running {
            None,
            $(#[cfg(feature = $feature)] $app($module::$app),)*
        }

        pub(crate) const ROOT_MENU: Items = menu![
            $(
                #[cfg(feature = $feature)]
                Item { label: $module::$app::LABEL, action: Action::Launch(AppId::$app) },
            )*
            options::ITEM,
        ];

        /// Each application's name and settings, in the order of the root menu.
        #[cfg(feature = "sim")]
        pub(crate) const APPS: &[(&str, AppId, &[crate::settings::Key])] = &[
            $(#[cfg(feature = $feature)] ($feature, AppId::$app, $module::$app::KEYS),)*
        ];

        macro_rules! on_app {
            ($running:expr, $name:ident => $call:expr) => {
                match $running {
                    Running::None => Default::default(),
                    $(#[cfg(feature = $feature)] Running::$app($name) => $call,)*
                }
            };
        }

        impl Running {
            /// Not inlined, so that any copy of a new application on the stack is there only briefly.
            #[inline(never)]
            pub fn open(&mut self, id: AppId, cx: &mut Context<impl Board>) {
                match id {
                    $(#[cfg(feature = $feature)] AppId::$app => *self = Self::$app(App::new()),)*
                }
                on_app!(self, app => app.open(cx))
            }
        }

        registry::forward! {
            #[cfg(feature = "sim")]
            fn launch(&mut self, slot: Option<u8>, cx: &mut Context<impl Board>);
            fn configure(&mut self, cx: &mut Context<impl Board>);
            fn leave(&mut self, cx: &mut Context<impl Board>);
            fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>);
            fn sysex(&mut self, cx: &mut Context<impl Board>);
            fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>);
            fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>);
            fn look_ahead(&mut self, cx: &Context<impl Board>);
            fn wake(&mut self, cx: &mut Context<impl Board>);
            fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Context<impl Board>);
            fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Context<impl Board>);
            fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>);
            fn document(&mut self, loading: bool) -> &mut [u8];
            fn loaded(&mut self, summary: Summary, cx: &mut Context<impl Board>);
            fn saved(&mut self, cx: &mut Context<impl Board>);
        }

        registry::forward! {
            #[cfg(feature = "sim")]
            fn is_busy(&self) -> bool;
            #[cfg(feature = "sim")]
            fn describe(&self, screen: Screen, cx: &Context<impl Board>) -> alloc::string::String;
            fn channels(&self, heard: &mut Channels, kept: &mut Channels, cx: &Context<impl Board>);
            #[cfg(feature = "effects")]
            fn routing(&self) -> effects::Routing;
            fn deadline(&self) -> Option<Instant>;
            fn label(&self, code: u8, cx: &Context<impl Board>) -> u8;
            fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Context<impl Board>);
        }
    };
}

/// Gives `Running` these methods of `App`. With no application open they return a default.
macro_rules! forward {
    ($($(#[$cfg:meta])* fn $name:ident(&mut self $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        impl Running {
            $($(#[$cfg])* pub fn $name(&mut self $(, $arg: $type)*) $(-> $result)? {
                on_app!(self, app => app.$name($($arg),*))
            })*
        }
    };
    ($($(#[$cfg:meta])* fn $name:ident(&self $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        impl Running {
            $($(#[$cfg])* pub fn $name(&self $(, $arg: $type)*) $(-> $result)? {
                on_app!(self, app => app.$name($($arg),*))
            })*
        }
    };
}

pub(super) use {forward, registry};
