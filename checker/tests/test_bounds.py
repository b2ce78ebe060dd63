"""Each ball and bound of the checker, against exact numbers or against another way to the same value."""

import random
from collections.abc import Iterator
from functools import reduce
from typing import Any

import pytest
from common import ROOT
from flint import arb, ctx, fmpq, fmpq_poly, fmpz

import check
from check import Divisor, Imprecise, Interval, Orbit, PAdic, Quadratic, X, completion, local_height

PRECISION = 3000
ACCURACY = 40
PLACES = [None, 2, 3, 5]

# Curves through (u, v), with clusters of roots and denominators at 2, 3 and 5.
EXAMPLES = [
    (v**2 + u * w, Divisor(u, v))
    for u, v, w in [
        (X - 25, fmpq_poly([45]), X**2 + 60),
        (X - fmpq(1, 30), fmpq_poly([8]), 7 * X**3 + X + 9),
        (X**2 - 450, 3 * X + 10, X**3 - 4 * X + 75),
        (X**3 + X / 6 + 5, X**2 + 12, 5 * X**3 - 18),
    ]
]


@pytest.fixture(autouse=True)
def precision() -> Iterator[None]:
    with ctx.workprec(PRECISION):
        yield


def valuation(x: fmpq, p: int) -> int:
    return dict(x.numerator.factor()).get(fmpz(p), 0) - dict(x.denominator.factor()).get(fmpz(p), 0)


def orbit(F: fmpq_poly, D: Divisor, p: int | None) -> Orbit[Any]:
    K = completion(p, PRECISION)
    return Orbit(K, F, K.balls(D.u), K.balls(D.v, D.u.degree()))


def agree(x: arb, y: arb) -> bool:
    return bool(x.overlaps(y) and (x - y).rad() < 1e-9)


@pytest.mark.parametrize("p", [2, 3, 7])
def test_p_adic_balls_contain_the_exact_results(p: int) -> None:
    rng = random.Random(p)

    def sample() -> tuple[PAdic, fmpq]:
        n, w, k = rng.randint(-4, 4), rng.randint(-30, 30), rng.randint(0, 5)
        return PAdic(p, n, fmpz(w), k), fmpq(p) ** n * (w + p**k * rng.randint(-9, 9))

    for _ in range(2000):
        (a, x), (b, y) = sample(), sample()
        results = [(a + b, x + y), (a * b, x * y), (-a, -x), (PAdic.of(x, p, 3), x)]
        if a.k > 0:
            results.append((a.inverse(), 1 / x))
            assert a.log_abs() == -valuation(x, p)
        assert x == 0 or a.log_upper() >= -valuation(x, p)
        for ball, value in results:
            error = value - ball.w * fmpq(p) ** ball.n if ball.k else value
            assert error == 0 or valuation(error, p) >= ball.n + ball.k


@pytest.mark.parametrize("p", PLACES)
def test_a_ball_about_zero_has_no_inverse_or_logarithm(p: int | None) -> None:
    K = completion(p, PRECISION)
    for z in (K.zero, K.ball(fmpq(1, 7)) + K.ball(fmpq(-1, 7))):
        for method in (z.inverse, z.log_abs, z.log_lower):
            with pytest.raises(Imprecise):
                method()


@pytest.mark.parametrize("p", PLACES)
def test_quadratic_bounds_hold_for_both_signs(p: int | None) -> None:
    K, rng = completion(p, 100), random.Random(1)
    for _ in range(300):
        a, b, root = (fmpq(rng.randint(1, 200), rng.randint(1, 60)) for _ in range(3))
        if a != b * root:
            z = Quadratic(K.ball(a), K.ball(b), K.ball(root**2), K.log_tau)
            plus, minus = K.ball(a + b * root).log_abs(), K.ball(a - b * root).log_abs()
            assert agree(z.log_abs(), (plus + minus) / 2)
            assert not z.log_upper() < plus.max(minus)
            assert not z.log_lower() > plus.min(minus)


@pytest.mark.parametrize(("F", "D"), [*EXAMPLES, (X**4 - X**2 - 1, check.EMPTY)])
def test_root_bounds(F: fmpq_poly, D: Divisor) -> None:
    K = completion(None, PRECISION)
    log_T, log_s = check.root_bounds(K, F, K.balls(D.u))
    for G in (F, F * D.u):
        with_multiplicities: Any = G.complex_roots()
        roots = [z for z, _ in with_multiplicities]
        distances = [abs(z - w).log() for i, z in enumerate(roots) for w in roots[:i]]
        assert all(distance < log_T and (G != F or log_s < distance) for distance in distances)


def test_root_bounds_by_hand() -> None:
    log_T, log_s = check.root_bounds(completion(5, 100), X * (X - 1) * (X - fmpq(1, 125)), [])
    assert log_T == 3
    assert log_s == 12 - 9 * 3


@pytest.mark.parametrize("p", PLACES)
@pytest.mark.parametrize(("F", "D"), EXAMPLES)
def test_tail_bound_and_auxiliary_point(F: fmpq_poly, D: Divisor, p: int | None) -> None:
    height = local_height(F, D, p, ACCURACY)
    assert orbit(F, D, p).tail().contains(height)
    if F.degree() < 6:
        assert agree(check.auxiliary_height(completion(p, PRECISION), F, D, 11, ACCURACY), height)


def test_tail_bound_contains_the_provers_terms() -> None:
    cert = check.Certificate(str(ROOT / "certificates/sha/genus4-rank3.json"))
    F = check.check_support(cert)
    for k, (i, j) in enumerate(check.pairs(len(cert.divisors))):
        D = cert.divisors[i] if i == j else check.add(F, cert.divisors[i], cert.divisors[j])
        assert orbit(F, D, None).tail().contains(arb(cert.real_places[0][k].mid))
        assert all(orbit(F, D, int(p)).tail().contains(arb(terms[k])) for p, _, terms in cert.finite_places)


def test_tail_bound_is_sharp_at_a_good_prime() -> None:
    assert orbit(X**3 + X + 1, Divisor(X, fmpq_poly([1])), 5).tail().is_zero()


@pytest.mark.parametrize("p", PLACES)
@pytest.mark.parametrize(("F", "D"), EXAMPLES)
def test_inversion(F: fmpq_poly, D: Divisor, p: int | None) -> None:
    g, t = check.genus(F), 5
    inverted = local_height(check.invert_curve(F, t), check.invert(D, t, g), p, ACCURACY)
    correction = (g + 1 - D.u.degree()) * completion(p, PRECISION).ball(D.u(t)).log_abs()
    assert agree(local_height(F, D, p, ACCURACY), inverted + correction)


def test_unlisted_primes_agree_with_doubling() -> None:
    F, P = X**5 - X + 1, Divisor(X - 1, fmpq_poly([1]))
    tested = 0
    for m in range(3, 9):
        D = check.reduced(F, reduce(lambda E, Q: check.add(F, E, Q), [P] * m))
        if D.u.gcd(D.u.derivative()).degree() == 0:
            term = check.elsewhere(F, D, [fmpz(2)])
            for p in (3, 5, 7, 11):
                assert agree(local_height(F, D, p, ACCURACY), arb(valuation(term, p)))
                tested += valuation(term, p) != 0
    assert tested >= 2


def test_denominator_bound_by_hand() -> None:
    # The discriminant is odd, so ℓ = 4; and k = 2 + 1, so E = 48.
    assert check.denominator_bound(X**3 + X + 1, 2) == 4 * 48 * (2 * 48 * 4)
    assert check.denominator_bound(X**3 + X + 1, 5) == 4 * 6


@pytest.mark.parametrize("n", [7, 101])
def test_denominator_bound_grows_with_the_component_group(n: int) -> None:
    # The fibre at 5 is a cycle of n lines, and the point is on the line next to the identity.
    F = (X + 1) * (X**2 - 5**n)
    F = F * F(5)
    D = Divisor(X - 5, fmpq_poly([(5 + 1) * (25 - 5**n)]))
    height = local_height(F, D, 5, ACCURACY)
    assert not height.contains_integer()
    assert (height * n).contains_integer()
    assert check.denominator_bound(F, 5) >= n


def test_only_containment_proves_and_only_a_gap_refutes() -> None:
    claim = Interval(fmpq(1, 10), fmpq(1, 10))
    assert check.is_within(arb(0), claim, "x")
    assert not check.is_within(arb(0, 2**-90), claim, "x")
    assert not check.is_within(arb(0, 100), claim, "x")
    with pytest.raises(check.Refuted):
        check.is_within(arb(-(2**-90), 2**-91), claim, "x")
