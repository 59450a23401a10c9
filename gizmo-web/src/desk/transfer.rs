//! Backing up and restoring a board, a step at a time, while the page carries the bytes.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use gizmo_device::backup::{Changes, Error, Host, Link, Progress, RestoreOptions};
use gizmo_device::image::Image;
use serde_json::{Value, json};

use super::Desk;

pub(super) struct Transfer {
    cable: Cable,
    work: Pin<Box<dyn Future<Output = Result<Outcome, String>>>>,
}

enum Outcome {
    Copied(Image),
    /// The board's memory, and what a restore would do to it.
    Foreseen(Image, Vec<String>),
    Restored(usize),
}

#[derive(Clone, Default)]
struct Cable(Rc<RefCell<Traffic>>);

#[derive(Default)]
struct Traffic {
    now: Duration,
    has_reset: bool,
    received: Vec<u8>,
    to_send: Vec<Vec<u8>>,
    progress: Option<Progress>,
}

impl Link for Cable {
    type Error = &'static str;

    fn send(&mut self, message: &[u8]) -> Result<(), Self::Error> {
        self.0.borrow_mut().to_send.push(message.into());
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>, Self::Error> {
        Ok(std::mem::take(&mut self.0.borrow_mut().received))
    }

    fn now(&self) -> Duration {
        self.0.borrow().now
    }

    fn reset_at(&self) -> Option<Duration> {
        self.0.borrow().has_reset.then_some(Duration::ZERO)
    }
}

impl Desk {
    pub(super) fn back_up(&mut self, has_reset: bool) {
        self.begin_transfer(has_reset, async |host| host.backing_up().await.map(Outcome::Copied));
    }

    pub(super) fn restore(&mut self, has_reset: bool, agreed: Option<Vec<String>>) {
        let image = self.now.memory.clone();
        self.begin_transfer(has_reset, async move |host| {
            let mut foreseen = None;
            let mut guard = |board: &Image, changes: &Changes| {
                let changes = changes.in_words();
                foreseen = (agreed.as_ref() != Some(&changes))
                    .then(|| Outcome::Foreseen(board.clone(), changes));
                foreseen.as_ref().map_or(Ok(()), |_| Err("the player has not agreed to that"))
            };
            let restored = host.restoring(&image, RestoreOptions::default(), &mut guard).await;
            foreseen.map_or(restored.map(|changes| Outcome::Restored(changes.in_words().len())), Ok)
        });
    }

    fn begin_transfer(
        &mut self,
        has_reset: bool,
        work: impl AsyncFnOnce(&mut Host<'_, Cable>) -> Result<Outcome, Error<&'static str>> + 'static,
    ) {
        let cable = Cable::default();
        cable.0.borrow_mut().has_reset = has_reset;
        let (mut link, traffic) = (cable.clone(), cable.0.clone());
        let work = async move {
            let mut note = |progress| traffic.borrow_mut().progress = Some(progress);
            work(&mut Host::new(&mut link, &mut note))
                .await
                .map_err(|why| format!("It stopped: {why}"))
        };
        self.transfer = Some(Transfer { cable, work: Box::pin(work) });
    }

    pub(super) fn pump(&mut self, millis: f64, received: &[u8]) -> Result<Value, String> {
        let mut transfer = self.transfer.take().ok_or("No backup or restore is under way")?;
        let mut traffic = transfer.cable.0.borrow_mut();
        traffic.now = Duration::try_from_secs_f64(millis / 1000.0).unwrap_or_default();
        traffic.received.extend(received);
        drop(traffic);
        let poll = transfer.work.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        let (send, progress) = {
            let mut traffic = transfer.cable.0.borrow_mut();
            (std::mem::take(&mut traffic.to_send), traffic.progress)
        };
        let (mut preview, is_over) = (None, poll.is_ready());
        match poll {
            Poll::Pending => self.transfer = Some(transfer),
            Poll::Ready(outcome) => match outcome? {
                Outcome::Copied(image) => {
                    let remarks = self.open_memory(image.as_bytes()).map_err(|why| {
                        format!("The board's memory can't be opened here: {why}. 'gizmo memory backup' copies it as it is")
                    })?;
                    self.notice = Some(format!("This is now the board's memory{remarks}"));
                }
                Outcome::Foreseen(board, changes) => {
                    preview = Some(json!({ "board": board.as_bytes(), "changes": changes }))
                }
                Outcome::Restored(0) => {
                    self.notice = Some("The board has all of it already".into())
                }
                Outcome::Restored(_) => self.notice = Some("The board is restored".into()),
            },
        }
        let (doing, percent) = match progress {
            Some(Progress::Reading { percent }) => ("Reading the board".into(), Some(percent)),
            Some(Progress::Asking) => ("Hold Select on the board to agree".into(), None),
            Some(Progress::Writing(record)) => (format!("Writing {record}"), None),
            Some(Progress::Retrying { .. }) => {
                ("No answer yet; waiting for its bootloader".into(), None)
            }
            _ => (String::from("Looking for the board"), None),
        };
        Ok(
            json!({ "send": send, "doing": doing, "percent": percent, "isOver": is_over, "preview": preview }),
        )
    }
}
