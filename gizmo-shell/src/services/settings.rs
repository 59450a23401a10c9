//! Reading and changing settings.

use gizmo_ui::Rom;

use super::Services;
use crate::output::Home;
use crate::settings::{Setting, Settings, Spec, Value};

/// # Settings
impl<H: Home> Services<H> {
    /// A setting's value in force.
    #[inline(always)]
    pub fn get<T: Value<K>, K>(&self, setting: Setting<T>) -> T {
        self.settings.get(setting)
    }

    /// All of them.
    #[inline(always)]
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes a setting until the next power-up. The value must be within its [`Spec`].
    #[inline(always)]
    pub fn set<T: Value<K>, K>(&mut self, setting: Setting<T>, value: T) {
        self.set_value(setting.spec(), value.number());
    }

    /// Changes a setting likewise, and saves it.
    #[inline(always)]
    pub fn keep<T: Value<K>, K>(&mut self, setting: Setting<T>, value: T) {
        self.keep_value(setting.spec(), value.number());
    }

    /// Gives a setting its default, and saves it.
    pub fn reset<T>(&mut self, setting: Setting<T>) {
        let spec = setting.spec();
        self.keep_value(spec, spec.get().default);
    }

    /// Steps a setting to its next value, round from the last to the first, and saves it.
    #[inline(always)]
    pub fn cycle<T>(&mut self, setting: Setting<T>) {
        self.cycle_value(setting.spec());
    }

    pub(crate) fn set_value(&mut self, spec: Rom<Spec>, value: i16) {
        self.settings.set(spec, value);
        self.stale = true;
    }

    pub(crate) fn keep_value(&mut self, spec: Rom<Spec>, value: i16) {
        self.set_value(spec, value);
        self.settings.keep(spec, value);
        self.memory.save_options();
    }

    pub(crate) fn cycle_value(&mut self, spec: Rom<Spec>) {
        let (value, Spec { min, max, .. }) = (self.settings.value_of(spec), spec.get());
        self.keep_value(spec, if value < max { value + 1 } else { min });
    }
}
