//! `gizmo settings`: the device's own declarations, for a terminal or for the manual.

use gizmo_shell::Edition;
use gizmo_shell::catalog::{self, Key};

const PAGE_HEAD: &str = "\
# Settings

Give any of these to [`gizmo run`](command-line.md) as `--set KEY=VALUE`.
`gizmo settings --markdown` writes this page from the device's declarations. The NRPNs are for
[a knob](manual/knobs.md); a list has one for each of its places.

| Key | Values | Default | NRPN | Meaning |
|---|---|---|---|---|
";

/// Two lines a key, since a list of values can fill the width of a terminal.
pub(super) fn table<E: Edition>() -> String {
    let width = catalog::keys::<E>().map(|key| key.name().len()).max().unwrap_or(0);
    let entries = catalog::keys::<E>().map(|key| {
        let [name, values, default, help] = columns(key);
        format!("{name:width$}  {values} (default: {default})\n{:width$}  {help}\n", "")
    });
    entries.collect()
}

pub(super) fn markdown<E: Edition>() -> String {
    catalog::keys::<E>().fold(PAGE_HEAD.into(), |page, key| {
        let [name, values, default, help] = columns(key);
        let nrpns = key.nrpns().iter().map(u16::to_string).collect::<Vec<_>>().join(", ");
        page + &format!("| `{name}` | {values} | {default} | {nrpns} | {help} |\n")
    })
}

fn columns(key: Key) -> [String; 4] {
    [key.name().into(), key.values(), key.default_value(), key.help().into()]
}
