//! Writing the record of a Mordell–Weil group: the primes that witness its torsion and its saturation.
//!
//! They are found again for the final basis, since an earlier basis may reduce at other primes.

use rug::Integer;

use crate::{
    Ball, Error, MordellWeil, Result,
    arith::primes_up_to,
    certificate::{ChangeRecord, GroupRecord, SaturatedPrime, SaturationRecord, Term, TorsionRecord, Witness},
    jacobian::Place,
    mordell_weil::{Group, index_bound},
};

/// `regulator` is the ball that the certificate claims.
pub fn group_record(group: &mut Group, result: &MordellWeil, regulator: &Ball) -> Result<GroupRecord> {
    let model = group.setting.model.as_ref();
    Ok(GroupRecord {
        model: model.map(|model| ChangeRecord { matrix: model.matrix.clone(), scale: model.scale.clone() }),
        torsion: TorsionRecord {
            invariants: result.torsion.invariants.clone(),
            generators: result.torsion.generators.iter().map(Term::list).collect(),
            order_divides: result.torsion.order_divides.clone(),
            witnesses: torsion_witnesses(group, &result.torsion.order()),
        },
        saturation: saturation_record(group, result, regulator)?,
    })
}

fn witness(group: &Group, place: Place) -> Witness {
    if group.setting.is_over_q() { Witness::Prime(place.p) } else { Witness::Place([place.p, place.theta]) }
}

/// Among the primes whose groups are known by now.
fn torsion_witnesses(group: &Group, order: &Integer) -> Vec<Witness> {
    let mut witnesses = Vec::new();
    let mut gcd = Integer::new();
    for prime in group.setting.primes.known() {
        if gcd == *order {
            break;
        }
        if !prime.order.is_divisible(&gcd) {
            gcd.gcd_mut(&prime.order);
            witnesses.push(witness(group, prime.place));
        }
    }
    witnesses
}

fn saturation_record(group: &mut Group, result: &MordellWeil, regulator: &Ball) -> Result<SaturationRecord> {
    let minima = if result.saturated { result.minima.clone() } else { Vec::new() };
    let last = if minima.is_empty() {
        result.saturated_up_to.unwrap_or(1)
    } else {
        index_bound(&regulator.to_real(), &minima)
    };
    let mut primes = Vec::new();
    for ell in primes_up_to(last.into()) {
        let Some(kernel) = group.witnesses(ell as u32)? else {
            return Err(Error::limit(format!("no witnesses were found for saturation at {ell}")));
        };
        let witnesses = kernel.witnesses.iter().map(|place| witness(group, *place)).collect();
        primes.push(SaturatedPrime { ell: ell as u32, lifted: kernel.vectors.len(), witnesses });
    }
    Ok(SaturationRecord { up_to: result.saturated_up_to, minima, primes })
}
