//! Checking the record of a Mordell–Weil group, once the pairing of its basis is checked.
//!
//! 1. The recorded change of coordinates leads to an integral equation.
//! 2. The torsion subgroup holds.
//! 3. At each recorded prime ℓ, no combination is divisible by ℓ: by the witnesses, or by lifting.
//! 4. Either the claim stops at those primes, or a complete search confirms the minima, and so the index bound.

use super::{check_torsion, witness_primes::WitnessPrimes};
use crate::{
    Ball, Error, ErrorKind, MinimalModel, MordellWeil, Options, Point, Regulator, Remedy, Result, Torsion,
    arith::{next_prime, primes_up_to},
    certificate::{GroupRecord, Record, SaturatedPrime, SaturationRecord, Subject},
    error::ensure,
    monitor::Stage,
    mordell_weil::{Base, Division, Quotient, Setting, divide_kernel, index_bound, minima_again},
};

/// A group that holds, and the parts of the check that were replays.
pub struct CheckedGroup {
    pub group: MordellWeil,
    pub replayed_torsion: bool,
}

/// `regulator` is what the checker proved. If that is wider than the claim, so that the index bound is
/// larger, saturation may be confirmed only at the recorded primes.
pub fn check(
    whole: &Record,
    record: &GroupRecord,
    subject: &Subject,
    regulator: &Regulator,
    options: &Options,
) -> Result<CheckedGroup> {
    let claimed_regulator = &whole.claims.regulator;
    let is_over_q = subject.curve.field().degree() == 1;
    let needs_bound = !record.saturation.minima.is_empty() || record.saturation.primes.iter().any(|one| one.lifted > 0);
    ensure(
        record.model.is_some() == is_over_q && (is_over_q || !needs_bound),
        "the group's record does not fit its field",
    )?;
    ensure(subject.points.iter().all(Point::is_integral), "a generator is half of a class")?;
    ensure(claimed_regulator.is_positive(), "the generators are not independent")?;
    if !regulator.independent {
        return Err(Error::new(ErrorKind::Precision, "these digits do not prove the generators independent"));
    }
    let model =
        record.model.as_ref().map(|change| MinimalModel::from_change(&subject.curve, &change.matrix, &change.scale));
    let mut setting = Setting::on(&subject.curve, model.transpose()?, options);
    let basis: Vec<Point> = subject.points.iter().map(|point| setting.to_working(point)).collect::<Result<_>>()?;
    let mut primes = WitnessPrimes::new(&setting.curve, &options.monitor);
    setting.options.known_primes.extend(whole.discriminant_primes.iter().flatten().cloned());
    setting.options.known_primes.extend(whole.primes.listed.iter().cloned());
    if whole.bsd.is_none() {
        let expected = setting.primes_for_checker(!record.saturation.minima.is_empty())?;
        ensure(whole.discriminant_primes == expected, "the primes of the discriminant are wrong")?;
    }

    let checked = check_torsion::check(&record.torsion, &mut setting, &mut primes)?;
    let torsion = checked.torsion;

    let saturation = &record.saturation;
    let last = last_prime_needed(saturation, basis.len(), claimed_regulator)?;
    let recorded = saturation.primes.iter().map(|prime| u64::from(prime.ell));
    ensure(recorded.eq(primes_up_to(last.into())), "a prime is missing from the saturation, or is one too many")?;
    let meter = options.monitor.begin(Stage::Saturating, saturation.primes.len() as u64);
    for prime in &saturation.primes {
        check_saturated(prime, &basis, &torsion, &mut setting, &mut primes)?;
        meter.advance(1)?;
    }

    let mut saturated_up_to = saturation.up_to;
    if let Some(height) = saturation.minima.last() {
        let proved = minima_again(&mut setting, height, basis.len())?.ok_or_else(|| undecided("the minima"))?;
        let are_below = saturation.minima.iter().zip(&proved).all(|(claimed, proved)| claimed <= proved);
        ensure(are_below, "there are more points of small height than the minima allow")?;
        let first_unchecked = next_prime(last.into());
        if u64::from(index_bound(&regulator.regulator.to_real(), &saturation.minima)) >= first_unchecked {
            saturated_up_to = Some(last);
        }
    }
    let group = MordellWeil {
        torsion: torsion.on_original(&setting)?,
        generators: subject.points.clone(),
        regulator: regulator.clone(),
        saturated: saturated_up_to.is_none(),
        saturated_up_to,
        index: 1.into(),
        minima: saturation.minima.clone(),
        searched_height: None,
    };
    Ok(CheckedGroup { group, replayed_torsion: checked.was_replayed })
}

/// The bound on the primes at which the claim needs saturation.
fn last_prime_needed(record: &SaturationRecord, rank: usize, regulator: &Ball) -> Result<u32> {
    let minima = &record.minima;
    let are_minima = minima.len() == rank && minima.is_sorted() && minima.iter().all(|mu| *mu > 0);
    match record.up_to {
        None if are_minima && rank == 0 => Ok(1),
        None if are_minima => Ok(index_bound(&regulator.to_real(), minima)),
        Some(last) if minima.is_empty() && rank > 0 && last > 0 => Ok(last),
        _ => Err(Error::rejected("the claim of saturation is malformed")),
    }
}

fn check_saturated(
    record: &SaturatedPrime,
    basis: &[Point],
    torsion: &Torsion,
    setting: &mut Setting,
    primes: &mut WitnessPrimes,
) -> Result<()> {
    let ell = record.ell;
    ensure(torsion.is_proved_at(ell), &format!("saturation at {ell} needs all the torsion at {ell}"))?;
    let generators = torsion.generators_modulo(basis, ell);
    let mut quotient = Quotient::new(&generators, ell);
    for q in &record.witnesses {
        let prime = primes.get(*q)?;
        ensure(quotient.add_witness(prime), &format!("{} is no witness for saturation at {ell}", prime.p))?;
    }
    let kernel = quotient.into_kernel().vectors;
    ensure(kernel.len() == record.lifted, &format!("the witnesses do not show saturation at {ell}"))?;
    if kernel.is_empty() {
        return Ok(());
    }
    let base = Base::find(setting)?.ok_or_else(|| Error::rejected("nothing can be lifted on this curve"))?;
    match divide_kernel(setting, &base, &generators, basis.len(), &kernel, ell)? {
        Division::Impossible => Ok(()),
        Division::Found(_) => Err(Error::rejected(format!("the points are not saturated at {ell}"))),
        Division::Undecided => Err(undecided(&format!("saturation at {ell}"))),
    }
}

fn undecided(what: &str) -> Error {
    Error::limit(format!("{what} could not be decided again")).with_remedy(Remedy::Effort)
}
