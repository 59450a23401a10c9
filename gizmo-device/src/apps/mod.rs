//! The applications, and the one list of them.

mod app;
#[cfg(feature = "arp")]
mod arp;
#[cfg(feature = "controller")]
mod controller;
#[cfg(feature = "gauge")]
mod gauge;
mod registry;
#[cfg(feature = "split")]
mod split;

pub(crate) use self::app::App;
use self::registry::registry;

// In the order of the root menu.
registry! {
    "arp" => arp::Arp,
    "gauge" => gauge::Gauge,
    "controller" => controller::Controller,
    "split" => split::Split,
}
