//! Turns Ctrl-C and its kin into a request, so that there is time to end the notes.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gizmo_files::problem::Problem;
use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

#[cfg(unix)]
const HANG_UP: &[c_int] = &[signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const HANG_UP: &[c_int] = &[];

pub(super) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn catch() -> Result<Self, Problem> {
        let raised = Arc::new(AtomicBool::new(false));
        for &signal in TERM_SIGNALS.iter().chain(HANG_UP) {
            flag::register(signal, raised.clone())
                .map_err(|error| Problem::new(format!("can't catch Ctrl-C: {error}")))?;
        }
        Ok(Self(raised))
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
