//! Curves and points may begin with a minus sign, as in `-x^5 + 1`, which clap would take for an option.
//!
//! So an invisible character is put before each such argument, and removed when its value is read.

use std::ffi::OsString;

const SHIELD: char = '\u{2060}';

/// The argument as clap should see it.
pub fn protect(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(word) if word.starts_with('-') && !is_meant_for_clap(word) => format!("{SHIELD}{word}").into(),
        _ => argument,
    }
}

/// A message that quotes arguments, with those as they were typed.
pub fn remove_from(message: &str) -> String {
    message.replace(SHIELD, "")
}

/// The argument as it was typed.
pub fn strip(argument: &str) -> &str {
    argument.trim_start_matches(SHIELD)
}

/// Every short option must be listed here.
fn is_meant_for_clap(word: &str) -> bool {
    if let Some(name) = word.strip_prefix("--") {
        return name.is_empty() || name.starts_with(char::is_alphabetic);
    }
    // -oFILE is the option -o, but -oo is minus the point at infinity.
    let is_output = word.starts_with("-o") && !word.starts_with("-oo");
    is_output || ["-", "-h", "-V"].contains(&word)
}
