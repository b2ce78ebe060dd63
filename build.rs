//! Records how `flint-sys` compiled FLINT, which depends on `CC` alone.

fn main() {
    // Not on a change of CC: `flint-sys` keeps the library that it has, and so must this record.
    println!("cargo::rerun-if-changed=build.rs");
    let compiler = std::env::var("CC").unwrap_or_else(|_| "cc".into()).replace('\n', " ");
    let level = compiler.split_whitespace().rfind(|word| word.starts_with("-O"));
    if level.is_some_and(|level| level != "-O0") {
        println!("cargo::rustc-env=HHCERT_FLINT_BUILD=optimised (CC=\"{compiler}\")");
    } else {
        println!("cargo::rustc-env=HHCERT_FLINT_BUILD=NOT optimised (reinstall with CC=\"cc -O2\")");
        println!("cargo::warning=FLINT was built without optimisation; build from clean with CC=\"cc -O2\"");
    }
}
