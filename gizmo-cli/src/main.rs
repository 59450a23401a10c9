//! The `gizmo` program.

fn main() -> std::process::ExitCode {
    gizmo_cli::main()
}
