//! Certificates as users meet them: proving, saving, reading and verifying.

mod prove;
mod replay;

use serde::Serialize;

use crate::{
    Ball, Bsd, BsdOptions, Curve, Error, ErrorKind, Independence, Options, Point, Regulator, Result,
    bsd::{Terms, conclude, factors, guarded},
    certificate::{Record, Subject},
    verify,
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
    record: Record,
    estimate: Option<String>,
}

/// How a part of a certificate was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum How {
    /// By exact arithmetic on the file's data.
    Exactly,
    /// By a method that shares nothing with the one that made the file.
    Independently,
    /// With the code that made the file.
    Recomputed,
}

/// One part of a verification.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// How it was checked.
    pub how: How,
    /// What held, in words.
    pub what: String,
}

/// What a successful verification proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The curve.
    pub curve: Curve,
    /// The points.
    pub points: Vec<Point>,
    /// False if fewer digits were checked than the certificate claims.
    pub complete: bool,
    /// The certificate's claims if the check was complete, and otherwise the wider balls that it proved.
    pub regulator: Regulator,
    /// The BSD check, with the balls that the verification confirmed.
    pub bsd: Option<Bsd>,
    /// The parts of the verification.
    pub checks: Vec<Check>,
}

impl Certificate {
    /// Computes the height pairing of the points. The result is the same on any number of threads.
    pub fn prove(curve: &Curve, points: &[Point], options: &Options) -> Result<Self> {
        Ok(Self { record: prove::heights(curve, points, options)?, estimate: None })
    }

    /// As [`Certificate::prove`], with a check of the BSD formula over Q. Look at its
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
        check_bsd_subject(curve, points)?;
        let mut record = prove::heights(curve, points, &options.clone().digits(guarded(options.digits)))?;
        let terms = if bsd_options.l_value.is_some() { Terms::Omit } else { Terms::Choose(&record.claims.regulator) };
        let (bsd, estimate) = factors(curve, points.len(), terms, options, bsd_options, prove::claim)?;
        record.bsd = Some(conclude(bsd, &record.claims));
        Ok(Self { record, estimate })
    }

    /// Reads a certificate. Nothing in it is checked until [`Certificate::verify`].
    pub fn from_json(text: &str) -> Result<Self> {
        Ok(Self { record: Record::from_json(text)?, estimate: None })
    }

    /// The text of the file.
    pub fn to_json(&self) -> String {
        self.record.to_json()
    }

    /// The claims about the pairing.
    pub fn regulator(&self) -> Regulator {
        let claims = self.record.claims.clone();
        Regulator::new(claims.matrix, [claims.regulator, claims.relative_regulator], claims.relations)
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
    /// A certificate that does not hold is an error of kind [`ErrorKind::Rejected`].
    pub fn verify(&self, digits: Option<u32>) -> Result<Verification> {
        digits.map_or(Ok(()), |digits| Options::default().digits(digits).check())?;
        // What would be bad input from a user is a false statement in a certificate.
        let reject =
            |error: Error| if error.kind() == ErrorKind::Input { Error::rejected(error.to_string()) } else { error };
        self.check(digits).map_err(reject)
    }

    fn check(&self, digits: Option<u32>) -> Result<Verification> {
        let (record, subject) = (&self.record, Subject::read(&self.record)?);
        let weaker = verify::check(record, &subject, digits)?;
        replay::models(record, &subject)?;
        let regulator = weaker.as_ref().map_or_else(
            || self.regulator(),
            |proved| {
                let show = |x| Ball::enclosing(x, digits.unwrap_or(1));
                let matrix = proved.matrix.iter().map(|row| row.iter().map(show).collect()).collect();
                Regulator::new(matrix, proved.regulators.each_ref().map(show), record.claims.relations.clone())
            },
        );
        // After a weaker check, the quotient must rest on the regulator that was proved, not the claimed one.
        let proved = prove::claims(regulator.clone());
        let bsd = record
            .bsd
            .as_ref()
            .map(|bsd| replay::bsd(bsd, &record.claims, &subject, digits))
            .transpose()?
            .map(|bsd| conclude(bsd, &proved));
        let complete = weaker.is_none() && bsd.as_ref() == record.bsd.as_ref();
        Ok(Verification {
            checks: describe(record, &regulator),
            curve: subject.curve,
            points: subject.points,
            complete,
            regulator,
            bsd,
        })
    }
}

fn check_bsd_subject(curve: &Curve, points: &[Point]) -> Result<()> {
    if curve.field().degree() > 1 {
        Err(Error::new(ErrorKind::Unsupported, "the BSD check is not supported over a field other than Q"))
    } else if !points.iter().all(Point::is_integral) {
        Err(Error::input(
            "a divisor of odd degree on a curve of even degree is not a rational point of the Jacobian; double it",
        ))
    } else {
        Ok(())
    }
}

fn describe(record: &Record, regulator: &Regulator) -> Vec<Check> {
    let has_terms = !record.support.divisors.is_empty();
    let terms = record.primes.elsewhere.len() * (record.finite_places.len() + record.infinite_places.len());
    let (has_bsd, computed) = (record.bsd.is_some(), record.bsd.as_ref().is_some_and(|bsd| bsd.terms.is_some()));
    let doubled =
        format!("each of the {terms} local terms, by doubling in p-adic and real balls with a proved tail bound");
    let parts = [
        (true, How::Exactly, "the curve is smooth and the divisors lie on it"),
        (has_terms, How::Exactly, "no prime is missing, and the sum over the unlisted primes is right"),
        (
            has_terms,
            How::Exactly,
            "each fibre is consistent, each Φ solves its system, and the terms add up to the claims",
        ),
        (regulator.independence == Independence::Dependent, How::Exactly, "each relation holds, by the group law"),
        (has_bsd, How::Exactly, "the BSD quotient, its fraction and the verdict follow from the recorded balls"),
        (has_terms, How::Independently, &doubled),
        (has_terms, How::Independently, "the enclosures of the pairing and the regulator follow from those terms"),
        (has_terms, How::Recomputed, "the blow-ups and the valuations of the norms; no enclosure rests on this"),
        (
            has_bsd,
            How::Recomputed,
            "the conductor, Euler factors, Tamagawa numbers, deficient places, torsion multiple and real period",
        ),
        (computed, How::Recomputed, "the Dirichlet coefficients, the test of the functional equation and the L-values"),
    ];
    parts.into_iter().filter(|part| part.0).map(|(_, how, what)| Check { how, what: what.into() }).collect()
}
