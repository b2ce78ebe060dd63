//! Regular models and local invariants.

mod common;

use common::*;
use fastrand::Rng;
use hhcert::{Curve, Integer, LocalData, Options};
use serde_json::json;

fn at(curve: &Curve, p: u32) -> LocalData {
    hhcert::local_data(curve, &p.into(), &Options::default()).unwrap().remove(0)
}

fn assert_consistent(data: &LocalData, genus: usize) {
    let (components, matrix) = (&data.components, &data.intersection_matrix);
    let mut canonical = 0;
    for (i, (component, row)) in components.iter().zip(matrix).enumerate() {
        assert_eq!(row.iter().zip(components).map(|(n, c)| n * c.multiplicity).sum::<i64>(), 0);
        assert!(components.iter().zip(row).all(|(other, n)| matrix[component.frobenius][other.frobenius] == *n));
        canonical += component.multiplicity * (2 * component.arithmetic_genus - 2 - row[i]);
    }
    assert_eq!(canonical, 2 * genus as i64 - 2);
}

#[test]
fn invariants_match_pari() {
    for row in rows("local.jsonl") {
        let expected = row["primes"][0].as_object().unwrap();
        let got = json!(at(&curve_of(&row), expected["p"].as_str().unwrap().parse().unwrap()));
        expected.iter().for_each(|(key, value)| assert_eq!(&got[key], value, "{key} of {row}"));
    }
}

#[test]
fn invariants_do_not_depend_on_the_model_and_fibres_are_consistent() {
    let (mut rng, mut wild, mut largest) = (Rng::with_seed(6), 0, 0);
    for case in 0..200 {
        let example = Example::random(&mut rng, 1 + case % 4);
        let curves = [example.plain().0, example.on("Q", &Change::random(&mut rng, "1")).unwrap().0];
        for p in [2, 3] {
            let [a, b] = curves.each_ref().map(|curve| {
                let data = at(curve, p);
                assert_consistent(&data, example.genus);
                (wild, largest) = (wild + data.wild_exponent.min(1), largest.max(data.components.len()));
                (
                    data.conductor_exponent,
                    data.wild_exponent,
                    data.tamagawa,
                    data.component_group,
                    data.euler_factor,
                    data.deficient,
                )
            });
            assert_eq!(a, b, "{} at {p}", curves[0]);
        }
    }
    assert!(wild > 100 && largest > 30, "the curves are badly singular: {wild} {largest}");
}

/// For p odd and unipotent reduction, the 2-torsion of the component group is that of the Jacobian
/// over the unramified closure. So the group, of order 4, is cyclic unless the quadratic splits there.
#[test]
fn the_component_group_follows_the_two_torsion() {
    for n in 1..10 {
        let data = at(&format!("7*x*(x^3 + 7)*((x - 1)^2 + 7^{n})").parse().unwrap(), 7);
        assert_eq!(data.component_group, if n % 2 == 1 { vec![4] } else { vec![2, 2] });
    }
}

#[test]
fn a_cluster_hundreds_deep_gives_a_long_cycle() {
    let data = at(&"(x^2 - 3^701)*(x^3 - x + 1)".parse().unwrap(), 3);
    assert_eq!((data.component_group, data.conductor_exponent), (vec![Integer::from(701)], 1));
}

#[test]
fn a_double_fibre_can_be_deficient() {
    let deficient = |curve: &str| at(&curve.parse().unwrap(), 3).deficient;
    assert!(deficient("3*(x^2 + 1)*(x^2 + x + 2)*(x^2 + 2*x + 2)"));
    assert!(!deficient("3*(x^3 - x + 1)*(x^3 - x + 2)"));
}

#[test]
fn a_costly_euler_factor_is_left_out_with_the_reason() {
    let p = (Integer::from(1) << 70u32).next_prime();
    let data = hhcert::local_data(&format!("(x^2 - {p})*(x^3 + x + 1)").parse().unwrap(), &p, &Options::default())
        .unwrap()
        .remove(0);
    assert_eq!((data.conductor_exponent, data.abelian_rank, data.toric_rank, data.euler_factor), (1, 1, 1, None));
    assert!(data.euler_factor_omitted.unwrap().contains("10^21 steps"));
}
