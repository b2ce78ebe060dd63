//! Points on a Jacobian over Q(√5): numbers in, the group law, a height, and numbers out.
//!
//! Run it with `cargo run --example points`.

use std::error::Error;

use hhcert::{Ball, Curve, Field, FieldElement, Monitor, Options, Order, Point};

pub fn main() -> Result<(), Box<dyn Error>> {
    // y² = x⁵ + 4 over Q(a), where a² = 5.
    let field = Field::new(&[(-5).into(), 0.into(), 1.into()])?;
    let f = [4, 0, 0, 0, 0, 1].map(FieldElement::from);
    let curve = Curve::from_coefficients(&field, &f, &[])?;

    let p = Point::from_coordinates(&curve, 1, field.a())?;
    let t = Point::from_coordinates(&curve, 0, 2)?;
    println!("{p} has order {}, and {t} has order {}", p.order()?, t.order()?);
    assert_eq!(t.order()?, Order::Finite(5));

    // `==` compares divisor classes.
    let q = &p * 2 - &t;
    assert_eq!(5 * &q, 10 * &p);
    for (i, c) in q.mumford()?.u.iter().enumerate() {
        println!("u has the coefficient {c} at x^{i}, or {:?} in the basis 1, a", c.coefficients());
    }

    // A clone of the monitor could cancel the computation from another thread.
    let monitor = Monitor::default().on_progress(|progress| {
        if progress.fraction == 1.0 {
            eprintln!("finished {}", progress.stage);
        }
    });
    let height = hhcert::height(&q, &Options::default().digits(20).monitor(monitor))?.height;
    println!("{q} has height {height}");

    // Balls and points pass through JSON without loss.
    let json = serde_json::to_string(&(&q, &height))?;
    println!("{json}");
    let read: (Point, Ball) = serde_json::from_str(&json)?;
    assert_eq!(read, (q, height));
    Ok(())
}
