//! The public face of a certificate.

use super::{
    prove,
    verification::{Verification, verify},
};
use crate::{
    Bsd, BsdOptions, Curve, Options, Point, Regulator, Result,
    bsd::{self, Factors, Invariants, Proved},
    certificate::Record,
    verify::Strength,
};

/// A height pairing, and perhaps a BSD check, with everything needed to check it again.
///
/// ```
/// use hhcert::{Certificate, Curve, Options, Point};
/// let curve: Curve = "y^2 = x^5 - x + 1".parse()?;
/// let points = [Point::parse(&curve, "(0, 1)")?];
/// let file = Certificate::prove(&curve, &points, &Options::default())?.to_json();
///
/// let verified = Certificate::from_json(&file)?.verify(None)?;
/// assert!(verified.complete && verified.regulator.independent);
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(super) record: Record,
    estimate: Option<String>,
}

impl Certificate {
    pub(super) fn new(record: Record) -> Self {
        Self { record, estimate: None }
    }

    /// Computes the height pairing of the points. The result is the same on any number of threads.
    /// [`Certificate::self_check`] runs the checker on it.
    pub fn prove(curve: &Curve, points: &[Point], options: &Options) -> Result<Self> {
        Ok(Self::new(prove::heights(curve, points, options)?))
    }

    /// As [`Certificate::prove`], with a check of the BSD formula. Look at its
    /// [`verdict`](Bsd::verdict): a check that fails or is undecided is still a result.
    ///
    /// ```
    /// use hhcert::{BsdOptions, Certificate, Options};
    /// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
    /// let certificate = Certificate::prove_bsd(&curve, &[], &Options::default(), &BsdOptions::default())?;
    /// assert_eq!(certificate.bsd().and_then(|bsd| bsd.rational.clone()), Some((1, 25).into()));
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn prove_bsd(curve: &Curve, points: &[Point], options: &Options, bsd_options: &BsdOptions) -> Result<Self> {
        options.check()?;
        points.iter().try_for_each(Point::check_integral)?;
        let options = bsd_options.listening_to(options);
        let mut record = prove::heights(curve, points, &options.clone().digits(bsd::guarded(options.digits)))?;
        let invariants = Invariants::new(curve, &options)?;
        let Factors { bsd, estimate } = bsd::factors(&invariants, &record.claims, bsd_options)?;
        record.bsd = Some(bsd::conclude(bsd, &record.claims, Proved::default()));
        record.discriminant_primes = Some(invariants.primes);
        Ok(Self { record, estimate })
    }

    /// Reads a certificate. Nothing in it is checked until [`Certificate::verify`].
    pub fn from_json(text: &str) -> Result<Self> {
        Ok(Self::new(Record::from_json(text)?))
    }

    /// The text of the file.
    pub fn to_json(&self) -> String {
        self.record.to_json()
    }

    /// The claims about the pairing.
    pub fn regulator(&self) -> Regulator {
        prove::regulator(&self.record.claims)
    }

    /// The claims about the BSD formula.
    pub fn bsd(&self) -> Option<&Bsd> {
        self.record.bsd.as_ref()
    }

    /// What the L-function would have cost, in words, if [`Certificate::prove_bsd`] left it out.
    pub fn l_function_estimate(&self) -> Option<&str> {
        self.estimate.as_deref()
    }

    /// Checks everything, trusting nothing in the file. `digits` asks for a cheaper, weaker check.
    /// A certificate that does not hold is an error of kind [`Rejected`](crate::ErrorKind::Rejected).
    pub fn verify(&self, digits: Option<u32>) -> Result<Verification> {
        self.verify_with(digits, &Options::default())
    }

    /// As [`Certificate::verify`], with the known primes, the effort and the monitor of `options`.
    pub fn verify_with(&self, digits: Option<u32>, options: &Options) -> Result<Verification> {
        options.clone().digits(digits.unwrap_or(1)).check()?;
        verify(&self.record, digits.map_or(Strength::Full, Strength::Digits), &options.clone().without_saved_traces())
    }
}

impl serde::Serialize for Certificate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.record.serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Certificate {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let file = serde_json::Value::deserialize(deserializer)?;
        Self::from_json(&file.to_string()).map_err(serde::de::Error::custom)
    }
}
