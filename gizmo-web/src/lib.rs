//! Gizmo in a web page. The page runs this module twice. On the audio thread it is the player: the
//! device and the synth. On the main thread it is the desk: the memory, its editor and the librarian.
//!
//! A request is a line of JSON, and then the bytes of any file. `page/protocol.ts` has the same types.

mod desk;
mod exports;
mod order;
mod player;

use serde::de::DeserializeOwned;

/// A request, and the file that follows it.
fn parse<T: DeserializeOwned>(request: &[u8]) -> Result<(T, &[u8]), String> {
    let end = request.iter().position(|&byte| byte == b'\n').unwrap_or(request.len());
    let parsed = serde_json::from_slice(&request[..end]).map_err(|error| error.to_string())?;
    Ok((parsed, request.get(end + 1..).unwrap_or_default()))
}

fn words(error: impl ToString) -> String {
    error.to_string()
}
