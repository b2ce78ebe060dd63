//! Watching and cancelling a long computation.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
};

use crate::error::{Error, ErrorKind, Result};

/// A part of a computation that can take long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Factoring an integer.
    Factoring,
    /// Building regular models.
    Models,
    /// Integrating along paths, at one embedding and one precision.
    Integrals,
    /// Summing theta series.
    Theta,
    /// Counting points over finite fields.
    Counting,
    /// Evaluating the Euler product.
    EulerProduct,
    /// Proving local terms again, in the checker.
    Checking,
    /// Sieving for rational points.
    Searching,
    /// Proving that a subgroup is saturated.
    Saturating,
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Factoring => "factoring",
            Self::Models => "building models",
            Self::Integrals => "integrating",
            Self::Theta => "summing theta series",
            Self::Counting => "counting points",
            Self::EulerProduct => "evaluating the Euler product",
            Self::Checking => "checking",
            Self::Searching => "searching for points",
            Self::Saturating => "saturating",
        })
    }
}

/// How far one stage has come. A stage can run several times, and side by side with another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The stage.
    pub stage: Stage,
    /// The part of it that is done, from 0 to 1.
    pub fraction: f64,
    /// In a stage's first report, about how long all of it takes on one core, if that is known.
    pub expected_seconds: Option<f64>,
}

type Listener = dyn Fn(Progress) + Send + Sync;

/// A handle on the computations whose [`Options`](crate::Options) carry it. Clones cancel together.
///
/// ```
/// use hhcert::{ErrorKind, Monitor, Options};
/// let monitor = Monitor::default().on_progress(|p| eprintln!("{}: {:.0}%", p.stage, 100.0 * p.fraction));
/// let options = Options::default().monitor(monitor.clone());
/// std::thread::spawn(move || monitor.cancel()).join().unwrap();
///
/// let curve: hhcert::Curve = "y^2 = x^5 - x + 1".parse()?;
/// assert_eq!(hhcert::real_period(&curve, &options).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<Listener>>,
}

impl Monitor {
    /// Also calls `listener`, from any thread, whenever a stage advances.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let earlier = self.listener;
        let both = move |progress| {
            if let Some(earlier) = &earlier {
                earlier(progress);
            }
            listener(progress);
        };
        Self { cancelled: self.cancelled, listener: Some(Arc::new(both)) }
    }

    /// Makes the computations end with [`ErrorKind::Cancelled`], at their next step.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Monitor::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Fails once cancelled. It is cheap enough for every step of a long loop.
    pub(crate) fn proceed(&self) -> Result<()> {
        if self.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "the computation was cancelled"));
        }
        Ok(())
    }

    /// Starts a stage that consists of `total` units of work.
    pub(crate) fn begin(&self, stage: Stage, total: u64) -> Meter<'_> {
        self.report(Progress { stage, fraction: 0.0, expected_seconds: None });
        Meter { monitor: self, stage, total, done: AtomicU64::new(0) }
    }

    /// As [`Self::begin`], for a stage that is expected to take this long on one core.
    pub(crate) fn begin_estimated(&self, stage: Stage, total: u64, seconds: f64) -> Meter<'_> {
        self.report(Progress { stage, fraction: 0.0, expected_seconds: Some(seconds) });
        Meter { monitor: self, stage, total, done: AtomicU64::new(0) }
    }

    fn report(&self, progress: Progress) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Monitor").field("cancelled", &self.is_cancelled()).finish_non_exhaustive()
    }
}

/// The work done in one stage, which threads add to.
pub struct Meter<'a> {
    monitor: &'a Monitor,
    stage: Stage,
    total: u64,
    done: AtomicU64,
}

impl Meter<'_> {
    /// Reports that more units are done, and fails once cancelled.
    pub fn advance(&self, units: u64) -> Result<()> {
        let before = self.done.fetch_add(units, Ordering::Relaxed);
        let fraction = (before + units) as f64 / self.total.max(1) as f64;
        self.monitor.report(Progress { stage: self.stage, fraction: fraction.min(1.0), expected_seconds: None });
        self.monitor.proceed()
    }
}
