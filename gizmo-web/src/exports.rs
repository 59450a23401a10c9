//! The functions that JavaScript calls. It writes a request at [`buffer`], and reads the answer there.

#![expect(unsafe_code, reason = "an export's name must not be mangled")]

use std::cell::RefCell;

use crate::desk::Desk;
use crate::player::Player;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static DESK: RefCell<Desk> = RefCell::new(Desk::new());
    static PLAYER: RefCell<Option<Player>> = const { RefCell::new(None) };
}

/// Gives the buffer this length, and returns where it is.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Has the desk answer the request, and returns the answer's length.
#[unsafe(no_mangle)]
extern "C" fn ask() -> usize {
    answer(DESK.with_borrow_mut(|desk| desk.answer(&BUFFER.take())))
}

/// Makes the player, for so many samples a second.
#[unsafe(no_mangle)]
extern "C" fn switch_on(rate: u32) {
    PLAYER.set(Some(Player::new(rate)));
}

/// Has the player obey the request.
#[unsafe(no_mangle)]
extern "C" fn order() {
    with_player(|player| player.obey(&BUFFER.take()));
}

/// Plays so many samples, and returns where they are: the left side's, and then the right's.
#[unsafe(no_mangle)]
extern "C" fn render(samples: usize) -> *const f32 {
    with_player(|player| player.render(samples).as_ptr()).unwrap_or(std::ptr::null())
}

/// Answers with the player's news, and returns its length, which is 0 if there is none.
#[unsafe(no_mangle)]
extern "C" fn report() -> usize {
    with_player(Player::report).flatten().map_or(0, answer)
}

fn with_player<T>(work: impl FnOnce(&mut Player) -> T) -> Option<T> {
    PLAYER.with_borrow_mut(|player| player.as_mut().map(work))
}

fn answer(value: impl serde::Serialize) -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.clear();
        serde_json::to_writer(&mut *buffer, &value).map_or(0, |()| buffer.len())
    })
}
