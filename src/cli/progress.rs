//! One progress bar on a terminal, for whichever stage of a computation is taking long.

use std::{
    io::{self, Write},
    sync::Mutex,
    time::{Duration, Instant},
};

use hhcert::{Monitor, Progress, Stage};
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Work that is over sooner shows no bar. A stage that is silent for as long counts as over.
pub const PATIENCE: Duration = Duration::from_secs(1);

/// A stage that is expected to take this long says so first, on a terminal or not.
const ANNOUNCED_SECONDS: f64 = 3.0;
/// A `Duration` holds this much.
const LONGEST_SECONDS: f64 = 1e15;

/// The bar moves in steps of a thousandth, which is finer than any terminal.
const BAR_LENGTH: u64 = 1000;

/// Whether standard error is a terminal that can redraw a line.
pub fn can_show_bar() -> bool {
    !ProgressDrawTarget::stderr().is_hidden()
}

/// A bar of this layout, which erases itself when it is dropped.
pub fn bar(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Says how long a stage will take, unless that is short.
fn announce(progress: Progress) {
    let Some(on_one_core) = progress.expected_seconds else { return };
    let seconds = on_one_core / rayon::current_num_threads() as f64;
    if seconds >= ANNOUNCED_SECONDS {
        let duration = HumanDuration(Duration::from_secs_f64(seconds.min(LONGEST_SECONDS)));
        writeln!(io::stderr(), "hhcert: {} should take about {duration}", progress.stage).ok();
    }
}

/// A monitor that draws the bar. That is erased when the monitor and its clones are dropped.
pub fn monitor() -> Monitor {
    let monitor = Monitor::default().on_progress(announce);
    if !can_show_bar() {
        return monitor;
    }
    let watch = Mutex::new(Watch::default());
    monitor.on_progress(move |progress| {
        if let Ok(mut watch) = watch.lock() {
            watch.hear(progress.stage, progress.fraction, Instant::now());
        }
    })
}

/// A stage that has reported. Runs of it that overlap, or follow each other closely, count as one.
struct Activity {
    stage: Stage,
    began: Instant,
    last_heard: Instant,
}

/// The bar on the screen.
struct Shown {
    stage: Stage,
    last_heard: Instant,
    bar: ProgressBar,
}

/// Decides from the stages' reports which of them has the bar.
#[derive(Default)]
struct Watch {
    activities: Vec<Activity>,
    shown: Option<Shown>,
}

impl Watch {
    fn hear(&mut self, stage: Stage, fraction: f64, now: Instant) {
        // Of two stages that run side by side, the one that has the bar keeps it.
        if let Some(shown) = &self.shown
            && shown.stage != stage
            && now - shown.last_heard > PATIENCE
        {
            self.shown = None;
        }
        let running_time = self.running_time(stage, fraction, now);
        if self.shown.as_ref().is_some_and(|shown| shown.stage != stage) {
            return;
        }
        if running_time < PATIENCE || fraction >= 1.0 {
            self.shown = None;
            return;
        }
        let shown = self.shown.get_or_insert_with(|| Shown { stage, last_heard: now, bar: bar_for(stage, fraction) });
        shown.last_heard = now;
        shown.bar.set_position(position(fraction));
    }

    /// Notes a report, and returns for how long its stage has run.
    fn running_time(&mut self, stage: Stage, fraction: f64, now: Instant) -> Duration {
        let Some(activity) = self.activities.iter_mut().find(|activity| activity.stage == stage) else {
            self.activities.push(Activity { stage, began: now, last_heard: now });
            return Duration::ZERO;
        };
        let begins_anew = fraction == 0.0 && now - activity.last_heard > PATIENCE;
        if begins_anew {
            activity.began = now;
        }
        activity.last_heard = now;
        now - activity.began
    }
}

fn bar_for(stage: Stage, fraction: f64) -> ProgressBar {
    let bar =
        bar("{msg} {wide_bar} {percent}% {eta}").with_message(stage.to_string()).with_position(position(fraction));
    bar.set_length(BAR_LENGTH);
    // What was done before the bar appeared must not count towards its speed.
    bar.reset_eta();
    bar
}

fn position(fraction: f64) -> u64 {
    (fraction * BAR_LENGTH as f64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each step is a time in milliseconds, a report, and the stage that must then have the bar.
    fn assert_shows(steps: &[(u64, Stage, f64, Option<Stage>)]) {
        let start = Instant::now();
        let mut watch = Watch::default();
        for &(time, stage, fraction, expected) in steps {
            watch.hear(stage, fraction, start + Duration::from_millis(time));
            assert_eq!(watch.shown.as_ref().map(|shown| shown.stage), expected, "at {time} ms");
        }
    }

    #[test]
    fn a_bar_appears_after_a_second_and_goes_when_its_stage_ends() {
        assert_shows(&[
            (0, Stage::Counting, 0.0, None),
            (900, Stage::Counting, 0.3, None),
            (1100, Stage::Counting, 0.4, Some(Stage::Counting)),
            (3000, Stage::Counting, 1.0, None),
            (9000, Stage::Counting, 0.0, None),
            (9100, Stage::Counting, 0.5, None),
        ]);
    }

    #[test]
    fn a_stage_keeps_the_bar_until_it_falls_silent() {
        assert_shows(&[
            (0, Stage::Factoring, 0.0, None),
            (0, Stage::Integrals, 0.0, None),
            (1100, Stage::Factoring, 0.1, Some(Stage::Factoring)),
            (1200, Stage::Integrals, 0.1, Some(Stage::Factoring)),
            (2500, Stage::Integrals, 0.2, Some(Stage::Integrals)),
        ]);
    }
}
