//! Certificates of a Mordell–Weil group, with or without a BSD check.

use super::{certificate::Certificate, prove, witnesses::group_record};
use crate::{
    AnalyticSha, Curve, MordellWeil, Options, Point, Result,
    bsd::{Invariants, Proved, analytic_sha, conclude, start_group},
    mordell_weil::Group,
};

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

    /// [`bsd`](crate::bsd()), with a certificate of the group and of the check.
    pub fn prove_sha(curve: &Curve, points: &[Point], options: &Options) -> Result<Certified<AnalyticSha>> {
        let invariants = Invariants::new(curve, options)?;
        let mut group = start_group(&invariants, points)?;
        let mut result = analytic_sha(&invariants, &mut group)?;
        let mut record = prove::heights(curve, &result.group.generators, &group.setting.options)?;
        record.mordell_weil = Some(group_record(&mut group, &result.group, &record.claims.regulator)?);

        // The conclusion has to follow from the certificate's own ball for the regulator.
        result.bsd = conclude(result.bsd, &record.claims, Proved::of(&result.group));
        result.read_sha();
        record.bsd = Some(result.bsd.clone());
        record.discriminant_primes = Some(invariants.primes);
        Ok(Certified { result, certificate: Self::new(record) })
    }
}
