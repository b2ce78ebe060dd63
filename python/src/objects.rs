//! Handles on the library's fields, curves and points.
//!
//! A polynomial is its ascending coefficients. A number comes in as text in `a`, and goes out as its
//! coefficients of 1, a, a², ….

use hhcert::{FieldElement, Integer, Order};
use pyo3::prelude::*;

use crate::{
    job::{run, run_plain},
    settings::{Settings, exact},
};

/// The coefficients of a number, as fractions in text.
type Number = Vec<String>;

fn written(number: &FieldElement) -> Number {
    number.coefficients().iter().map(ToString::to_string).collect()
}

fn written_polynomial(polynomial: &[FieldElement]) -> Vec<Number> {
    polynomial.iter().map(written).collect()
}

fn read_polynomial(field: &hhcert::Field, coefficients: &[String]) -> hhcert::Result<Vec<FieldElement>> {
    coefficients.iter().map(|text| FieldElement::parse(field, text)).collect()
}

#[pyclass(frozen, module = "hhcert._native")]
pub struct Field {
    inner: hhcert::Field,
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    polynomial: Vec<String>,
}

impl Field {
    fn new(inner: hhcert::Field) -> Self {
        let polynomial = inner.minimal_polynomial().iter().map(ToString::to_string).collect();
        Self { text: inner.to_string(), polynomial, inner }
    }
}

#[pymethods]
impl Field {
    #[staticmethod]
    fn parse(py: Python, text: String) -> PyResult<Self> {
        run_plain(py, move || text.parse().map(Self::new))
    }
}

#[pyclass(frozen, module = "hhcert._native")]
pub struct Curve {
    pub inner: hhcert::Curve,
    #[pyo3(get)]
    text: String,
    #[pyo3(get)]
    field_text: String,
    #[pyo3(get)]
    genus: usize,
    #[pyo3(get)]
    f: Vec<Number>,
    #[pyo3(get)]
    h: Vec<Number>,
}

impl Curve {
    fn new(inner: hhcert::Curve) -> Self {
        let f = written_polynomial(&inner.f_coefficients());
        let h = written_polynomial(&inner.h_coefficients());
        Self { text: inner.to_string(), field_text: inner.field().to_string(), genus: inner.genus(), f, h, inner }
    }
}

#[pymethods]
impl Curve {
    #[staticmethod]
    fn parse(py: Python, field: &Field, text: String) -> PyResult<Self> {
        let field = field.inner.clone();
        run_plain(py, move || hhcert::Curve::parse(&field, &text).map(Self::new))
    }

    #[staticmethod]
    fn parse_over_stated_field(py: Python, text: String) -> PyResult<Self> {
        run_plain(py, move || hhcert::Curve::parse_over_stated_field(&text).map(Self::new))
    }

    #[staticmethod]
    fn from_coefficients(py: Python, field: &Field, f: Vec<String>, h: Vec<String>) -> PyResult<Self> {
        let field = field.inner.clone();
        run_plain(py, move || {
            let f = read_polynomial(&field, &f)?;
            let h = read_polynomial(&field, &h)?;
            hhcert::Curve::from_coefficients(&field, &f, &h).map(Self::new)
        })
    }
}

/// The reduced form of a point, as in the library's `MumfordForm`.
#[pyclass(frozen, get_all, module = "hhcert._native")]
pub struct Mumford {
    u: Vec<Number>,
    v: Vec<Number>,
    infinity: Option<Number>,
    infinity_multiplicity: usize,
    is_canonical: bool,
}

#[pyclass(frozen, from_py_object, module = "hhcert._native")]
#[derive(Clone)]
pub struct Point(pub hhcert::Point);

#[pymethods]
impl Point {
    #[staticmethod]
    fn parse(py: Python, curve: &Curve, text: String) -> PyResult<Self> {
        let curve = curve.inner.clone();
        run_plain(py, move || hhcert::Point::parse(&curve, &text).map(Self))
    }

    #[staticmethod]
    fn parse_up_to_sign(py: Python, curve: &Curve, text: String) -> PyResult<Self> {
        let curve = curve.inner.clone();
        run_plain(py, move || hhcert::Point::parse_up_to_sign(&curve, &text).map(Self))
    }

    #[staticmethod]
    #[pyo3(signature = (curve, text, *, up_to_sign))]
    fn parse_list(py: Python, curve: &Curve, text: String, up_to_sign: bool) -> PyResult<Vec<Self>> {
        let curve = curve.inner.clone();
        let parse = if up_to_sign { hhcert::Point::parse_list_up_to_sign } else { hhcert::Point::parse_list };
        run_plain(py, move || Ok(parse(&curve, &text)?.into_iter().map(Self).collect()))
    }

    #[staticmethod]
    fn from_coordinates(py: Python, curve: &Curve, x: String, y: String) -> PyResult<Self> {
        let curve = curve.inner.clone();
        run_plain(py, move || {
            let x = FieldElement::parse(curve.field(), &x)?;
            let y = FieldElement::parse(curve.field(), &y)?;
            hhcert::Point::from_coordinates(&curve, x, y).map(Self)
        })
    }

    #[staticmethod]
    fn at_infinity(py: Python, curve: &Curve, y: String) -> PyResult<Self> {
        let curve = curve.inner.clone();
        run_plain(py, move || hhcert::Point::at_infinity(&curve, FieldElement::parse(curve.field(), &y)?).map(Self))
    }

    #[staticmethod]
    fn from_mumford(py: Python, curve: &Curve, u: Vec<String>, v: Vec<String>) -> PyResult<Self> {
        let curve = curve.inner.clone();
        run_plain(py, move || {
            let u = read_polynomial(curve.field(), &u)?;
            let v = read_polynomial(curve.field(), &v)?;
            hhcert::Point::from_mumford_coefficients(&curve, &u, &v).map(Self)
        })
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let point = self.0.clone();
        run_plain(py, move || Ok(point.to_string()))
    }

    fn plus(&self, py: Python, other: Self) -> PyResult<Self> {
        let point = self.0.clone();
        run_plain(py, move || point.plus(&other.0).map(Self))
    }

    fn times(&self, py: Python, n: &str) -> PyResult<Self> {
        let point = self.0.clone();
        let n: Integer = exact(n)?;
        run_plain(py, move || Ok(Self(point.times(n))))
    }

    fn equals(&self, py: Python, other: Self) -> PyResult<bool> {
        let point = self.0.clone();
        run_plain(py, move || point.equals(&other.0))
    }

    fn reduced(&self, py: Python) -> PyResult<Self> {
        let point = self.0.clone();
        run_plain(py, move || point.reduced().map(Self))
    }

    fn mumford(&self, py: Python) -> PyResult<Mumford> {
        let point = self.0.clone();
        run_plain(py, move || {
            let form = point.mumford()?;
            Ok(Mumford {
                u: written_polynomial(&form.u),
                v: written_polynomial(&form.v),
                infinity: form.infinity.as_ref().map(written),
                infinity_multiplicity: form.infinity_multiplicity,
                is_canonical: form.is_canonical,
            })
        })
    }

    /// The order, if it is finite.
    fn order(&self, py: Python, settings: Settings) -> PyResult<Option<u32>> {
        let point = self.0.clone();
        run(py, &settings, move |options| match point.order_with(options)? {
            Order::Finite(n) => Ok(Some(n)),
            Order::Infinite => Ok(None),
        })
    }
}
