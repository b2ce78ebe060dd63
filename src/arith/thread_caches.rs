//! Freeing FLINT's caches when a thread ends.
//!
//! FLINT keeps spare integers, primes and constants for each thread, and frees them only in
//! `flint_cleanup`. The threads belong to the caller, so each gets a guard that calls it on the way out.
//!
//! No value points into a cache: one that outlives the cleanup, or its whole thread, stays valid, and any
//! thread may free it. FLINT also works after a cleanup, and fills its caches anew.

use std::cell::Cell;

use flint_sys::flint::flint_cleanup;

struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {
        unsafe { flint_cleanup() };
        IS_GUARDED.set(false);
    }
}

thread_local! {
    /// It has no destructor, so it can be read at any time, in one instruction.
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
    static FIRST_GUARD: Guard = const { Guard };
    /// The destructors of the caller's own thread-locals may use FLINT after the first guard is gone.
    static SECOND_GUARD: Guard = const { Guard };
    static THIRD_GUARD: Guard = const { Guard };
}

/// Makes this thread call `flint_cleanup` when it ends. Whatever can fill a cache calls this first:
/// making a FLINT object, dropping a ball, and the functions on words.
#[inline]
pub(super) fn free_caches_at_exit() {
    if !IS_GUARDED.get() {
        post_guard();
    }
}

#[cold]
fn post_guard() {
    IS_GUARDED.set(true);
    for guard in [&FIRST_GUARD, &SECOND_GUARD, &THIRD_GUARD] {
        // The first use of a thread-local schedules its destructor, and a use after that has run fails.
        if guard.try_with(|_| ()).is_ok() {
            return;
        }
    }
}
