//! FLINT as a whole: its version, and how its objects come into being.

use std::{
    ffi::{CStr, c_char},
    mem::MaybeUninit,
};

use super::thread_caches::free_caches_at_exit;

/// The version of the FLINT that is linked in.
pub fn flint_version() -> String {
    unsafe extern "C" {
        static flint_version: c_char;
    }
    // SAFETY: FLINT defines this symbol as a constant C string.
    let version = unsafe { CStr::from_ptr(&raw const flint_version) };
    version.to_string_lossy().into_owned()
}

/// Builds a FLINT object in place, from all-zero bits, through its `init` function.
#[inline]
pub(super) fn initialised<T>(init: impl FnOnce(*mut T)) -> T {
    free_caches_at_exit();
    let mut raw = MaybeUninit::zeroed();
    init(raw.as_mut_ptr());
    // SAFETY: FLINT's structs are plain integers and pointers, for which any bits are valid.
    unsafe { raw.assume_init() }
}
