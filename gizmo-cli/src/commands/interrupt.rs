//! Turns Ctrl-C and its kin into a request, so that there is time to end the notes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

use crate::problem::Problem;

pub(super) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn catch() -> Result<Self, Problem> {
        let raised = Arc::new(AtomicBool::new(false));
        let mut signals = TERM_SIGNALS.to_vec();
        #[cfg(unix)]
        signals.push(signal_hook::consts::SIGHUP);
        for signal in signals {
            flag::register(signal, raised.clone())
                .map_err(|error| Problem::new(format!("can't catch Ctrl-C: {error}")))?;
        }
        Ok(Self(raised))
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
