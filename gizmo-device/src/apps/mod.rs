//! The applications, and the one list of them.

mod app;
#[cfg(feature = "arp")]
mod arp;
mod registry;

pub(crate) use self::app::App;
use self::registry::registry;

// In the order of the root menu.
registry! {
    "arp" => arp::Arp,
}
