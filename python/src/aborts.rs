//! Keeps an abort inside a computation from ending the interpreter.
//!
//! FLINT, GMP and Rust all call `abort` when memory runs out, and FLINT also on a bad argument. The linker
//! sends those calls here. They must not return, so the thread raises an alarm and then sleeps for good.

use std::{
    cell::OnceCell,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

thread_local! {
    /// Set on the threads of a job, and on no others.
    static ALARM: OnceCell<Alarm> = const { OnceCell::new() };
}

/// Tells whether one of some threads has aborted.
#[derive(Clone, Default)]
pub struct Alarm(Arc<AtomicBool>);

impl Alarm {
    /// From now on, an abort of this thread raises the alarm.
    pub fn guard_this_thread(self) {
        ALARM.with(|alarm| {
            alarm.get_or_init(|| self);
        });
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

// Naming a symbol for the linker counts as unsafe. No memory is touched unsafely.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod linker {
    use std::{sync::atomic::Ordering, thread, time::Duration};

    use super::ALARM;

    unsafe extern "C" {
        /// The C library's own `abort`.
        safe fn __real_abort() -> !;
    }

    /// It allocates nothing, since memory may have run out.
    #[unsafe(no_mangle)]
    extern "C" fn __wrap_abort() -> ! {
        let Ok(Some(alarm)) = ALARM.try_with(|alarm| alarm.get().cloned()) else { __real_abort() };
        alarm.0.store(true, Ordering::Relaxed);
        loop {
            thread::sleep(Duration::MAX);
        }
    }
}
