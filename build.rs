//! Records how `flint-sys` compiled FLINT, which depends on `CC` alone, and links the wheel's processor guard.

fn main() {
    record_flint_build();
    link_processor_guard();
}

fn record_flint_build() {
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

/// `scripts/wheel` names an object file here, which refuses an older processor before `main` starts.
fn link_processor_guard() {
    println!("cargo::rerun-if-env-changed=HHCERT_PROCESSOR_GUARD");
    if let Ok(object) = std::env::var("HHCERT_PROCESSOR_GUARD") {
        println!("cargo::rerun-if-changed={object}");
        println!("cargo::rustc-link-arg-bins={object}");
    }
}
