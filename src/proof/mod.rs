//! Certificates as users meet them: proving, saving, reading and verifying.

mod certificate;
mod ladder;
mod prove;
mod replay_bsd;
mod replay_models;
mod self_check;
mod verification;

pub use certificate::Certificate;
pub use self_check::{SelfCheck, check_pairing};
pub use verification::{Check, How, Verification};
