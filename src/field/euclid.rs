//! Division with remainder in K[x], and what Euclid's algorithm gives: gcds and inverses modulo a polynomial.

use super::poly::{FLINT_LENGTH, Poly};

/// A remainder in Euclid's algorithm on (modulus, f), with remainder ≡ cofactor · f.
struct Step {
    remainder: Poly,
    cofactor: Poly,
}

impl Step {
    fn monic(&self) -> Self {
        let unit = self.remainder.leading().inverse();
        Self { remainder: self.remainder.scale(&unit), cofactor: self.cofactor.scale(&unit) }
    }
}

impl Poly {
    /// Quotient and remainder by a non-zero polynomial.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(!divisor.is_zero(), "division by zero");
        if self.is_zero() || self.degree() < divisor.degree() {
            return (Self::default(), self.clone());
        }
        let d = divisor.degree();
        let quotient_length = self.degree() - d + 1;
        if quotient_length.min(d + 1) >= FLINT_LENGTH
            && let Some(a) = self.over_q()
            && let Some(b) = divisor.over_q()
        {
            let (quotient, remainder) = a.div_rem(&b);
            return (Self::from_flint(&quotient), Self::from_flint(&remainder));
        }

        // Long division in place: c[i + d] becomes the coefficient of xⁱ in the quotient.
        let inverse_of_leading = divisor.leading().inverse();
        let mut c = self.coefficients().to_vec();
        for i in (0..quotient_length).rev() {
            c[i + d] = &c[i + d] * &inverse_of_leading;
            for (j, b) in divisor.coefficients()[..d].iter().enumerate() {
                c[i + j] = &c[i + j] - &(&c[i + d] * b);
            }
        }
        let quotient = c.split_off(d);
        (Self::new(quotient), Self::new(c))
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).0
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    /// The coefficients aⱼ, each of degree below that of `base`, in Σ aⱼ baseʲ. The base is not constant.
    pub fn expansion(&self, base: &Self) -> Vec<Self> {
        assert!(base.degree() > 0, "the base is constant");
        if base.degree() == 1 && base.leading() == 1.into() {
            let root = -&base.coefficients()[0];
            return self.shifted(&root).into_coefficients().into_iter().map(Self::constant).collect();
        }
        let mut digits = Vec::new();
        let mut rest = self.clone();
        while !rest.is_zero() {
            let (quotient, digit) = rest.div_rem(base);
            digits.push(digit);
            rest = quotient;
        }
        digits
    }

    /// The monic gcd; 0 if both are 0.
    pub fn gcd(&self, other: &Self) -> Self {
        if let Some(a) = self.over_q()
            && let Some(b) = other.over_q()
        {
            return Self::from_flint(&a.gcd(&b));
        }
        let mut a = self.monic();
        let mut b = other.monic();
        while !b.is_zero() {
            let remainder = a.remainder(&b).monic();
            a = b;
            b = remainder;
        }
        a
    }

    /// The monic gcd g, and s and t with s · self + t · other = g. `other` is not zero.
    pub fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let gcd = self.gcd(other);
        let a = self.quotient(&gcd);
        let b = other.quotient(&gcd);
        // sa + tb = 1
        let s = a.inverse_mod(&b).expect("the cofactors of a gcd are coprime");
        let tb = &Self::constant(1) - &(&s * &a);
        (gcd, s, tb.quotient(&b))
    }

    /// The reduced inverse modulo a non-zero polynomial, if the two are coprime.
    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        if modulus.degree() == 0 {
            return Some(Self::default());
        }
        let reduced = self.remainder(modulus);
        if let Some(a) = reduced.over_q()
            && let Some(m) = modulus.over_q()
        {
            return a.inverse_mod(&m).map(|inverse| Self::from_flint(&inverse));
        }
        let mut previous = Step { remainder: modulus.clone(), cofactor: Self::default() };
        let mut current = Step { remainder: reduced, cofactor: Self::constant(1) };
        while !current.remainder.is_zero() {
            let divisor = current.monic();
            let (quotient, remainder) = previous.remainder.div_rem(&divisor.remainder);
            let cofactor = &previous.cofactor - &(&quotient * &divisor.cofactor);
            previous = divisor;
            current = Step { remainder, cofactor };
        }
        let gcd = previous.remainder;
        (gcd.degree() == 0).then_some(previous.cofactor)
    }
}
