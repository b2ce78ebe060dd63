//! Certificates as users meet them: proving, saving, reading and verifying.

mod certificate;
mod check_group;
mod check_torsion;
mod labels;
mod ladder;
mod left_out;
mod prove;
mod prove_group;
mod replay_bsd;
mod self_check;
mod verification;
mod witness_primes;
mod witnesses;

pub use certificate::Certificate;
pub use labels::{Check, How};
pub use prove_group::Certified;
pub use self_check::{SelfCheck, check_pairing};
pub use verification::Verification;
