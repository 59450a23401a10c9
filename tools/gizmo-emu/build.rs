//! Compiles the shim over simavr.

fn main() {
    println!("cargo::rerun-if-changed=src/cpu/shim.c");
    #[cfg(feature = "simavr")]
    {
        let find = |link| {
            let found = pkg_config::Config::new().cargo_metadata(link).probe("simavr");
            found.unwrap_or_else(|error| panic!("{error}\n`cargo xtask test` installs simavr"))
        };
        let mut shim = cc::Build::new();
        for folder in find(false).include_paths {
            shim.flag("-isystem").flag(folder);
        }
        shim.file("src/cpu/shim.c").opt_level(2).compile("shim");
        // The linker needs a library named after the code that uses it.
        find(true);
    }
}
