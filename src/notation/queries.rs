//! Functions that ask about a curve or a point, or change a setting, such as `Conductor(C)` or `E.rank()`.
//!
//! None of them makes another curve, so code may call them. Their results are not computed, and cannot be used.

use super::{
    constructors::constructor_named,
    element::GENERATOR_METHODS,
    parent::is_jacobian_function,
    polynomial::is_polynomial_function,
    scope::{Meaning, Scope},
    syntax::{CALL, Expr, Form},
};

/// In lower case and without underscores, so that one word serves for all the systems.
const QUERIES: &str = "print println plot printf show latex type parent default setverbose setseed setcolumns \
    setclassgroupbounds setdefaultrealfield setdefaultrealfieldprecision realfield n factor factorization \
    factorisation degree genus discriminant disc conductor badprimes j jinvariant ainvariants ainvs binvariants \
    cinvariants igusainvariants igusaclebschinvariants g2invariants hyperellipticpolynomials basefield basering \
    rank rankbound rankbounds analyticrank gens generators mordellweilgroup mordellweilgroupgenus2 mordellweilrank \
    mordellweilshainformation points rationalpoints pointsatinfinity integralpoints pointsearch torsionsubgroup \
    torsionorder torsionpoints torsionstructure torsionbound twotorsionsubgroup twoselmergroup selmerrank order \
    height canonicalheight naiveheight heightconstant heightpairing heightpairingmatrix regulator regulatorofpoints \
    reducedbasis saturation det determinant realperiod periods periodlattice omega bigperiodmatrix smallperiodmatrix \
    tamagawanumber tamagawanumbers tamagawaproduct localdata localinformation kodairasymbol rootnumber lseries \
    eulerfactor sha an annumerical hassquaresha hascm hascomplexmultiplication islocallysolvable automorphismgroup \
    ellheight ellheightmatrix ellbil matdet elltors ellorder ellrank ellgenerators ellglobalred elllocalred \
    ellanalyticrank ellrootno elltamagawa ellbsd ellap ellan ellisoncurve ellratpoints lfun";

/// Other equations of the same curve. They are harmless only under a name of their own.
const MODELS: [&str; 1] = ["SimplifiedModel"];

/// Functions and methods that are understood in a number or in a point.
const IN_VALUES: [&str; 13] =
    ["Mod", "sqrt", "Vecrev", "point", "lift_x", "zero", "identity", "Identity", "Id", "Zero", "infinity", "ZZ", CALL];

fn is_query_name(name: &str) -> bool {
    let plain = name.to_lowercase().replace('_', "");
    QUERIES.split(' ').any(|query| query == plain)
}

/// Whether an expression is a query about things that are understood.
pub fn is_query(scope: &Scope, expr: &Expr) -> bool {
    let name = match &expr.form {
        Form::Call { name, .. } if scope.structure(name).is_none() => name,
        Form::Method { name, .. } => name,
        _ => return false,
    };
    is_query_name(name) && expr.children().into_iter().all(|child| calls_only_known(scope, child))
}

/// Whether an expression is another equation of a curve that has a name.
pub fn is_other_model(expr: &Expr) -> bool {
    matches!(&expr.form, Form::Call { name, arguments }
        if MODELS.contains(&name.as_str()) && arguments.iter().all(|curve| curve.as_name().is_some()))
}

/// Whether an expression could be a number, a polynomial, a point or a list of them, and is no other curve.
pub fn is_plain_value(scope: &Scope, expr: &Expr) -> bool {
    calls_only_known(scope, expr) && constructor_calls(expr).is_empty() && !has_curve_as_operand(scope, expr)
}

/// The calls of constructors in an expression.
pub fn constructor_calls(expr: &Expr) -> Vec<&Expr> {
    match &expr.form {
        Form::Call { name, .. } if constructor_named(name).is_some() => vec![expr],
        _ => expr.children().into_iter().flat_map(constructor_calls).collect(),
    }
}

fn calls_only_known(scope: &Scope, expr: &Expr) -> bool {
    let is_known = match &expr.form {
        // Its arguments are checked when it makes the curve.
        Form::Call { name, .. } if constructor_named(name).is_some() => return true,
        Form::Call { name, .. } => {
            is_known_name(name) || scope.structure(name).is_some() || scope.structure_of(expr).is_some()
        }
        Form::Method { name, .. } => is_known_name(name) || GENERATOR_METHODS.contains(&name.as_str()),
        _ => true,
    };
    is_known && expr.children().into_iter().all(|child| calls_only_known(scope, child))
}

fn is_known_name(name: &str) -> bool {
    IN_VALUES.contains(&name) || is_polynomial_function(name) || is_jacobian_function(name) || is_query_name(name)
}

fn has_curve_as_operand(scope: &Scope, expr: &Expr) -> bool {
    match &expr.form {
        Form::Name(name) => matches!(scope.meaning(name), Some(Meaning::Curve | Meaning::Jacobian)),
        Form::Call { name, .. } => is_jacobian_function(name),
        Form::Method { .. } | Form::Coercion { .. } => false,
        _ => expr.children().into_iter().any(|child| has_curve_as_operand(scope, child)),
    }
}
