//! The component group of the Néron model and its rational points, by Raynaud's theorem.
//!
//! Let Γᵢ be the geometric components of a regular model, mᵢ their multiplicities, and M their
//! intersection matrix. The degree of Σ nᵢΓᵢ is Σ nᵢmᵢ. The component group is the combinations of
//! degree zero modulo the rows of M, which is the torsion of the cokernel of M.

use rug::Integer;

use super::{
    abelian_group::{Combination, add_multiple, torsion},
    fibre::Fibre,
};

impl Fibre {
    /// The invariant factors above 1 of the geometric component group.
    pub fn component_group(&self) -> Vec<Integer> {
        torsion(self.matrix_rows())
    }

    /// The number of rational components. On a finite group Frobenius has as many invariants as
    /// coinvariants, and the latter are the quotient by all z − Frobenius(z).
    pub fn tamagawa_number(&self) -> Integer {
        let mut relations = self.matrix_rows();
        for mut z in self.basis_of_degree_zero() {
            let image = self.frobenius_image(&z);
            add_multiple(&mut z, &Integer::from(-1), &image);
            relations.push(z);
        }
        torsion(relations).into_iter().product()
    }

    /// The least positive degree of a divisor over the completion: the gcd, over the components, of
    /// the multiplicity times the degree of the field of definition.
    pub fn index(&self) -> i64 {
        let mut gcd = Integer::new();
        for (i, component) in self.components.iter().enumerate() {
            let degree = component.multiplicity * self.number_of_conjugates(i);
            gcd.gcd_mut(&Integer::from(degree));
        }
        gcd.to_i64().expect("a gcd is no larger than its arguments")
    }

    fn number_of_conjugates(&self, component: usize) -> i64 {
        let mut count = 1;
        let mut conjugate = self.components[component].frobenius;
        while conjugate != component {
            count += 1;
            conjugate = self.components[conjugate].frobenius;
        }
        count
    }

    /// The rows of M.
    fn matrix_rows(&self) -> Vec<Combination> {
        let mut rows = Vec::new();
        for component in &self.components {
            let row = component.meets.iter().map(|(other, number)| (*other, Integer::from(*number)));
            rows.push(row.collect());
        }
        rows
    }

    fn frobenius_image(&self, z: &Combination) -> Combination {
        z.iter().map(|(i, coefficient)| (self.components[*i].frobenius, coefficient.clone())).collect()
    }

    /// A basis of the combinations of degree zero, with one element for each component after the first.
    fn basis_of_degree_zero(&self) -> Vec<Combination> {
        let mut basis = Vec::new();
        // `least` is a combination of the components so far whose degree is `gcd`, the gcd of theirs.
        let mut least = single_component(0);
        let mut gcd = Integer::from(self.components[0].multiplicity);
        for i in 1..self.components.len() {
            let gamma = single_component(i);
            let m = Integer::from(self.components[i].multiplicity);
            // next_gcd = s·gcd + t·m
            let (next_gcd, s, t) = gcd.clone().extended_gcd(m.clone(), Integer::new());

            // (gcd·Γ − m·least)/next_gcd has degree zero.
            let least_coefficient = -m / &next_gcd;
            let gamma_coefficient = gcd.clone() / &next_gcd;
            basis.push(combine(&least_coefficient, &least, &gamma_coefficient, &gamma));

            if next_gcd != gcd {
                least = combine(&s, &least, &t, &gamma);
                gcd = next_gcd;
            }
        }
        basis
    }
}

fn single_component(index: usize) -> Combination {
    Combination::from([(index, Integer::from(1))])
}

/// a·x + b·y.
fn combine(a: &Integer, x: &Combination, b: &Integer, y: &Combination) -> Combination {
    let mut sum = Combination::new();
    add_multiple(&mut sum, a, x);
    add_multiple(&mut sum, b, y);
    sum
}
