//! Certificates of a Mordell–Weil group.

use super::{certificate::Certificate, prove, witnesses::group_record};
use crate::{Curve, MordellWeil, Options, Point, Result, mordell_weil::Group};

/// A result, with the certificate of its proved parts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified<T> {
    /// The result.
    pub result: T,
    /// Its certificate.
    pub certificate: Certificate,
}

impl Certificate {
    /// [`generators`](crate::generators()), with a certificate of the torsion, the regulator and the saturation.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 + y = x^3 + x^2 - 2*x".parse()?;
    /// let proved = hhcert::Certificate::prove_generators(&curve, &[], &Default::default())?;
    /// let group = proved.certificate.verify(None)?.group.unwrap();
    /// assert!(group.saturated && group.generators.len() == 2);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn prove_generators(curve: &Curve, points: &[Point], options: &Options) -> Result<Certified<MordellWeil>> {
        let mut group = Group::searched_and_saturated(curve, points, options)?;
        let result = group.result()?;
        let mut record = prove::heights(curve, &result.generators, &group.setting.options)?;
        let recorded = group_record(&mut group, &result, &record.claims.regulator)?;
        let is_searched = !recorded.saturation.minima.is_empty();
        record.mordell_weil = Some(recorded);
        record.discriminant_primes = group.setting.primes_for_checker(is_searched)?;
        Ok(Certified { result, certificate: Self::new(record) })
    }
}
