//! Small formulas as plain text: sums, Euler factors, embeddings and upper bounds.

use rug::{Integer, Rational, ops::Pow};

use crate::{Ball, ComplexBall};

/// Σ nᵢ·symbol(i), without the terms that are 0. An empty symbol stands for 1.
pub fn linear_combination(coefficients: &[Integer], symbol: impl Fn(usize) -> String) -> String {
    let mut sum = String::new();
    for (i, n) in coefficients.iter().enumerate() {
        if *n == 0 {
            continue;
        }
        if !sum.is_empty() {
            sum += if *n < 0 { " - " } else { " + " };
        } else if *n < 0 {
            sum += "-";
        }
        let size = n.clone().abs();
        let symbol = symbol(i);
        if symbol.is_empty() {
            sum += &size.to_string();
        } else if size == 1 {
            sum += &symbol;
        } else {
            sum += &format!("{size}*{symbol}");
        }
    }
    sum
}

/// The product of cyclic groups of these orders.
pub fn abelian_group(orders: &[Integer]) -> String {
    let factors: Vec<String> = orders.iter().map(|n| format!("Z/{n}")).collect();
    if factors.is_empty() { "trivial".into() } else { factors.join(" x ") }
}

/// The polynomial in T with these ascending coefficients.
pub fn euler_factor(coefficients: &[Integer]) -> String {
    linear_combination(coefficients, power_of_t)
}

fn power_of_t(exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => "T".into(),
        _ => format!("T^{exponent}"),
    }
}

/// The name of an embedding: the image of the generator a, roughly.
pub fn embedding(image: &ComplexBall) -> String {
    let re = image.re.to_f64();
    let im = image.im.to_f64();
    if im == 0.0 {
        return format!("a = {re:.6}");
    }
    let sign = if im < 0.0 { '-' } else { '+' };
    format!("a = {re:.6} {sign} {:.6}i", im.abs())
}

/// A bound for |x| throughout the ball: |mid| + rad, rounded up to two digits, and written like a radius.
pub fn absolute_bound(ball: &Ball) -> String {
    let bound = ball.midpoint().abs() + ball.radius();
    if bound == 0 {
        return "0".into();
    }
    // bound ≤ tenths · 10^(exponent − 1), with tenths from 10 to 100.
    let exponent = decimal_exponent(&bound);
    let tenths = (bound / power_of_ten(exponent - 1)).ceil();
    let digits = tenths.to_string();
    let (first, second) = (&digits[..1], &digits[1..2]);
    if tenths == 100 {
        format!("1e{}", exponent + 1)
    } else if second == "0" {
        format!("{first}e{exponent}")
    } else {
        format!("{first}.{second}e{exponent}")
    }
}

/// The e with 10^e ≤ x < 10^(e + 1), for x > 0.
fn decimal_exponent(x: &Rational) -> i32 {
    let numerator_digits = x.numer().to_string().len() as i32;
    let denominator_digits = x.denom().to_string().len() as i32;
    // 10^(d − 1) < x < 10^(d + 1)
    let d = numerator_digits - denominator_digits;
    if *x >= power_of_ten(d) { d } else { d - 1 }
}

fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_absolute_bound_counts_the_midpoint_and_rounds_up() {
        for (mid, rad, expected) in [
            ("0", "0", "0"),
            ("0", "1.2e-12", "1.2e-12"),
            ("-1e-12", "1.2e-12", "2.2e-12"),
            ("1e-20", "1.2e-12", "1.3e-12"),
            ("5e-7", "5e-7", "1e-6"),
            ("-9.81e-3", "1e-4", "1e-2"),
            ("0.0625", "0", "6.3e-2"),
            ("-1234", "1", "1.3e3"),
            ("1", "2", "3e0"),
        ] {
            assert_eq!(absolute_bound(&Ball::parse(mid, rad).unwrap()), expected);
        }
    }

    #[test]
    fn sums_leave_out_zeros_and_ones() {
        let integers = |list: &[i32]| list.iter().map(|&n| Integer::from(n)).collect::<Vec<_>>();
        assert_eq!(euler_factor(&integers(&[1, -1, 0, 7])), "1 - T + 7*T^3");
        assert_eq!(linear_combination(&integers(&[0, -2, -1]), |i| format!("P{i}")), "-2*P1 - P2");
    }
}
