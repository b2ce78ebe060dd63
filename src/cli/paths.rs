//! Paths as the user writes and reads them.

use std::path::Path;

/// Whether the path is `-`, which stands for standard input.
pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// A path, for a message of one line.
pub fn printable(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "?")
}
