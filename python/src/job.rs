//! Runs one call of the library on threads of its own, while the caller waits without the interpreter's lock.
//!
//! The caller only waits, so it can leave on Ctrl-C even from a step that cannot be cancelled, and the size
//! of its stack does not matter. No thread outlives a finished job, so a forked process misses none.

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use hhcert::{ErrorKind, Monitor, Options, Progress};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::{
    aborts::Alarm,
    errors::{exception, with_hint},
    settings::Settings,
};

/// How long the caller waits between two looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
/// How long a cancelled job gets to close its files. After that it is left to end by itself.
const GRACE: Duration = Duration::from_millis(300);
/// Twice the stack that the command's main thread has.
const STACK_BYTES: usize = 16 << 20;
/// What `rayon` takes for one thread on each core.
const ALL_CORES: usize = 0;

/// The library's answer, or what it panicked with.
type Ending<T> = thread::Result<hhcert::Result<T>>;

/// The result of `work`, or the exception for its error, its panic, its abort or its interruption.
pub fn run<T: Send + 'static>(
    py: Python,
    settings: &Settings,
    work: impl FnOnce(&Options) -> hhcert::Result<T> + Send + 'static,
) -> PyResult<T> {
    let options = settings.options()?;
    let mut job = match Job::start(settings.threads, options, work) {
        Ok(job) => job,
        Err(error) => return Err(exception(py, ErrorKind::Limit, &format!("cannot start threads: {error}"))),
    };
    let ending = loop {
        if let Some(ending) = job.wait(py, POLL) {
            break ending;
        }
        if let Err(reason) = job.may_go_on(py, settings) {
            job.monitor.cancel();
            job.wait(py, GRACE);
            return Err(reason);
        }
    };
    match ending {
        Ok(Ok(result)) => Ok(result),
        Ok(Err(error)) => Err(exception(py, error.kind(), &with_hint(&error))),
        Err(panic) => {
            let message = format!("internal error, please report it: {}", panic_message(&*panic));
            Err(exception(py, ErrorKind::Internal, &message))
        }
    }
}

/// The same on one thread, for work that takes no options.
pub fn run_plain<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> hhcert::Result<T> + Send + 'static,
) -> PyResult<T> {
    run(py, &Settings::one_thread(), |_| work())
}

struct Job<T> {
    ending: Receiver<Ending<T>>,
    threads: Vec<JoinHandle<()>>,
    monitor: Monitor,
    latest_progress: Arc<Mutex<Option<Progress>>>,
    alarm: Alarm,
}

impl<T: Send + 'static> Job<T> {
    fn start(
        thread_count: Option<usize>,
        options: Options,
        work: impl FnOnce(&Options) -> hhcert::Result<T> + Send + 'static,
    ) -> Result<Self, ThreadPoolBuildError> {
        let latest_progress = Arc::new(Mutex::new(None));
        let monitor = recording_monitor(latest_progress.clone());
        let options = options.monitor(monitor.clone());

        let alarm = Alarm::default();
        let mut threads = Vec::new();
        let pool = new_pool(thread_count.unwrap_or(ALL_CORES), &alarm, &mut threads)?;

        // The pool is dropped here, so its threads end as soon as this work does.
        let (sender, ending) = mpsc::sync_channel(1);
        pool.spawn(move || {
            let result = catch_unwind(AssertUnwindSafe(|| work(&options)));
            // Nobody listens if the caller has left.
            sender.send(result).ok();
        });
        Ok(Self { ending, threads, monitor, latest_progress, alarm })
    }

    /// The ending, if it comes within this time. Other Python threads run meanwhile.
    fn wait(&mut self, py: Python, time: Duration) -> Option<Ending<T>> {
        py.detach(move || {
            let ending = self.ending.recv_timeout(time).ok()?;
            for thread in self.threads.drain(..) {
                thread.join().ok();
            }
            Some(ending)
        })
    }

    /// Fails after an abort or a signal, or if the caller's watch raises an exception.
    fn may_go_on(&self, py: Python, settings: &Settings) -> PyResult<()> {
        if self.alarm.is_raised() {
            return Err(exception(py, ErrorKind::Internal, "the computation aborted, perhaps out of memory"));
        }
        py.check_signals()?;
        if let Some(watch) = &settings.watch {
            let progress = self.latest_progress.lock().map_or(None, |latest| *latest);
            match progress {
                Some(progress) => watch.call1(py, (progress.stage.to_string(), progress.fraction))?,
                None => watch.call1(py, ("computing", 0.0))?,
            };
        }
        Ok(())
    }
}

/// A monitor that keeps the latest report. It skips a report rather than make a thread wait.
fn recording_monitor(latest_progress: Arc<Mutex<Option<Progress>>>) -> Monitor {
    Monitor::default().on_progress(move |progress| {
        if let Ok(mut latest) = latest_progress.try_lock() {
            *latest = Some(progress);
        }
    })
}

/// A pool whose threads have large stacks and are guarded by the alarm. Their handles are added to `threads`.
fn new_pool(size: usize, alarm: &Alarm, threads: &mut Vec<JoinHandle<()>>) -> Result<ThreadPool, ThreadPoolBuildError> {
    let builder = ThreadPoolBuilder::new().num_threads(size).spawn_handler(|worker| {
        let alarm = alarm.clone();
        let thread = thread::Builder::new().name("hhcert".into()).stack_size(STACK_BYTES).spawn(|| {
            alarm.guard_this_thread();
            worker.run();
        })?;
        threads.push(thread);
        Ok(())
    });
    builder.build()
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    if let Some(message) = panic.downcast_ref::<String>() {
        return message;
    }
    panic.downcast_ref::<&str>().unwrap_or(&"a panic")
}
