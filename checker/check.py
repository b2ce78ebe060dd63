#!/usr/bin/env python3
"""Check the heights, the pairing, the regulator and the relations of hhcert certificates over Q.

This program shares no code with hhcert. It follows docs/certificates.md and then docs/checker.md, with their headings
and their letters, and the proofs are there. Only balls and exact numbers decide anything: a comparison of two arb balls
is true only if it holds for all their points, so the failure of one proves nothing.
"""

from __future__ import annotations

import argparse
import json
import math
import multiprocessing
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import count, islice, pairwise, zip_longest
from multiprocessing.connection import Connection
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeVar

PROVED, FALSE, MALFORMED, UNDECIDED = 0, 1, 2, 3

try:
    from flint import arb, arb_mat, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz
except ImportError:
    print("undecided: this checker needs python-flint; run `pip install python-flint`", file=sys.stderr)
    sys.exit(UNDECIDED)

# Limits of the format.
NEWEST_VERSION = 3
MAX_FILE_BYTES = 64 * 2**20
MAX_PLACES = 10**6
SPARE_PLACES = 400

# Limits on the work. Past one of them a file is undecided.
DEFAULT_SECONDS = 300
MAX_SECONDS = 10**6  # the operating system cannot wait much longer in one call
MAX_COEFFICIENTS = 128  # of a polynomial in the file
MAX_NUMBER_BITS = 2**18  # of an exact number, in the file or in the group law
MAX_PRIME_BITS = 1024  # a proof of primality then takes seconds
MAX_ACCURACY = 2**11  # bits of a local height; the rounds and the precision both grow in proportion
MAX_PRECISION = 2**19  # bits of a ball

# Choices that affect only whether a run succeeds, and how soon.
COARSE_ACCURACY = 32  # a first pass at this many bits refutes most false files cheaply
GUARD_BITS = 8  # beyond the least radius in the file, for the sums that form the pairing
FIRST_MULTIPLIER = 7  # a small multiple of a small point is often special, and the auxiliary point is dear
BASE_PRECISION = 256
EXACT = 2**40  # the p-adic ball of 0 is p^EXACT·Z_p

X = fmpq_poly([0, 1])


class Refuted(Exception):
    """A statement is proved false, or a rule of the format is broken."""


class Malformed(Exception):
    """The file is not a certificate."""


class Undecided(Exception):
    """The file is past what this checker can do."""


class Imprecise(Exception):
    """A ball is too wide, or is not proved non-zero."""


def require(exact_condition: bool, otherwise: str) -> None:
    if not exact_condition:
        raise Refuted(otherwise)


# ---- Values ----------------------------------------------------------------------------------------------------------

T = TypeVar("T")


class Interval(NamedTuple):
    mid: fmpq
    rad: fmpq


class Divisor(NamedTuple):
    u: fmpq_poly
    v: fmpq_poly


class Term(NamedTuple):
    multiplicity: fmpz
    divisor: Divisor | fmpq  # a number c is the point at infinity where Y/x^(g+1) = c


class FinitePlace(NamedTuple):
    p: fmpz
    generator: fmpq
    terms: list[fmpq]


def expect(condition: bool, what: str, value: object) -> None:
    if not condition:
        shown = f"a JSON {type(value).__name__}" if isinstance(value, list | dict) else json.dumps(value)[:40]
        raise Malformed(f"expected {what}, but found {shown}")


def without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(items)) != len(items):
        raise Malformed("an object has a repeated key")
    return dict(items)


def no_constant(name: str) -> None:
    raise Malformed(f"{name} is not JSON")


def record(value: Any, keys: str, nullable: str = "") -> dict[str, Any]:
    """An object with exactly these keys, of which the nullable ones may be absent."""
    expect(isinstance(value, dict), f"an object with the keys {keys}", value)
    filled: dict[str, Any] = dict.fromkeys(nullable.split()) | value
    if wrong := filled.keys() ^ {*keys.split(), *nullable.split()}:
        key = min(wrong)
        raise Malformed(f"the key {key[:40]!a} is {'unknown' if key in filled else 'missing'}")
    return filled


def each(read: Callable[[Any], T], value: Any) -> list[T]:
    expect(isinstance(value, list), "a list", value)
    return [read(entry) for entry in value]


def json_integer(value: Any) -> int:
    expect(type(value) is int, "a JSON integer", value)  # isinstance would let true and false in
    return int(value)


def integer(value: Any) -> fmpz:
    expect(isinstance(value, str) and bool(re.fullmatch(r"-?[0-9]+", value)), "an integer in a string", value)
    n = fmpz(value)
    if n.bit_length() > MAX_NUMBER_BITS:
        raise Undecided(f"a number has more than {MAX_NUMBER_BITS} bits")
    return n


def rational(value: Any) -> fmpq:
    expect(isinstance(value, str) and bool(re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", value)), "a rational", value)
    numerator, _, denominator = value.partition("/")
    return fmpq(integer(numerator), integer(denominator or "1"))


def decimal(value: Any, max_places: int) -> fmpq:
    match = re.fullmatch(r"(-?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?", value)
    sign, whole, fraction, exponent = match.groups("") if match else ("", "", "", "")
    expect(whole + fraction != "", "a decimal", value)
    places = len(fraction) - fmpz(exponent.lstrip("+") or "0")
    expect(abs(places) <= max_places, f"a decimal of at most {max_places} places", value)
    return fmpz(sign + whole + fraction) / fmpq(10) ** int(places)


def interval(value: Any) -> Interval:
    ball = record(value, "mid rad")
    for text in ball.values():
        expect(isinstance(text, str), "a decimal in a string", text)
    max_places = min(MAX_PLACES, SPARE_PLACES + len(ball["mid"]) + len(ball["rad"]))
    mid, rad = decimal(ball["mid"], max_places), decimal(ball["rad"], max_places)
    expect(rad >= 0, "a radius that is not negative", ball["rad"])
    return Interval(mid, rad)


def element(value: Any) -> fmpq:
    if isinstance(value, list) and len(value) <= 1:
        return rational(value[0]) if value else fmpq(0)
    return rational(value)


def polynomial(value: Any) -> fmpq_poly:
    coefficients = each(element, value)
    expect(not coefficients or coefficients[-1] != 0, "a polynomial without trailing zeros", value)
    if len(coefficients) > MAX_COEFFICIENTS:
        raise Undecided(f"a polynomial has more than {MAX_COEFFICIENTS} coefficients")
    return fmpq_poly(coefficients)


def divisor(value: Any) -> Divisor:
    pair = record(value, "u v")
    return Divisor(polynomial(pair["u"]), polynomial(pair["v"]))


def term(value: Any) -> Term:
    entry = record(value, "multiplicity divisor")
    multiplicity, where = integer(entry["multiplicity"]), entry["divisor"]
    if isinstance(where, dict) and "infinite" in where:
        return Term(multiplicity, element(record(where, "infinite")["infinite"]))
    return Term(multiplicity, divisor(record(where, "affine")["affine"]))


def finite_place(value: Any, version: int) -> FinitePlace:
    if version >= 3:
        place = record(value, "p generator terms")
        terms = each(rational, place["terms"])
    else:
        place = record(value, "p generator terms lines components intersection_matrix")
        keys = "height discriminant_valuation resultant_valuation horizontal phi incidence"
        terms = each(lambda entry: rational(record(entry, keys)["height"]), place["terms"])
    return FinitePlace(integer(place["p"]), element(place["generator"]), terms)


def real_place(value: Any) -> list[Interval]:
    place = record(value, "terms", nullable="a")
    require(place["a"] is None, "an infinite place of Q has an image of a")
    return each(interval, place["terms"])


class Certificate:
    """What a file states. Reading it checks the form of each value, and no mathematics."""

    def __init__(self, path: str) -> None:
        try:
            with open(path, "rb") as file:
                content = file.read(MAX_FILE_BYTES + 1)
            if len(content) > MAX_FILE_BYTES:
                raise Malformed(f"the file has more than {MAX_FILE_BYTES} bytes")
            top = json.loads(content.decode("utf-8"), object_pairs_hook=without_repeats, parse_constant=no_constant)
        except (OSError, ValueError, RecursionError) as error:
            raise Malformed(f"cannot read it as JSON: {error}") from error

        if not isinstance(top, dict) or top.get("format") != "hhcert-certificate":
            raise Malformed('the format is not "hhcert-certificate"')
        version = json_integer(top.get("version"))
        expect(version >= 1, "a positive version", version)
        if version > NEWEST_VERSION:
            raise Undecided(f"the version is higher than {NEWEST_VERSION}")
        extras = "bsd" if version == 1 else "bsd mordell_weil discriminant_primes"
        keys = "format version curve points claims support primes finite_places infinite_places"
        top = record(top, keys, nullable=f"field {extras}")
        if top["field"] is not None:
            minimal = each(rational, top["field"])
            require(len(minimal) >= 2 and minimal[-1] == 1, "`field` is not monic of positive degree")
            if len(minimal) > 2:
                raise Undecided("this checker works only over Q")
        self.unchecked = [key for key in extras.split() if top[key] is not None]
        if version < 3:
            self.unchecked.append(f"the regular models and recorded witnesses of version {version}")

        curve = record(top["curve"], "f h genus")
        self.F = 4 * polynomial(curve["f"]) + polynomial(curve["h"]) ** 2
        self.genus = json_integer(curve["genus"])
        self.points = each(lambda point: each(term, point), top["points"])

        claims = record(top["claims"], "matrix regulator relative_regulator independent relations")
        self.matrix = each(lambda row: each(interval, row), claims["matrix"])
        self.regulator = interval(claims["regulator"])
        self.relative_regulator = interval(claims["relative_regulator"])
        self.independent = claims["independent"]
        expect(isinstance(self.independent, bool), "true or false", self.independent)
        self.relations = each(lambda row: each(integer, row), claims["relations"])

        support = record(top["support"], "divisors multiplicities", nullable="inversion")
        self.inversion = None if support["inversion"] is None else json_integer(support["inversion"])
        self.divisors = each(divisor, support["divisors"])
        self.multiplicities = each(lambda row: each(integer, row), support["multiplicities"])

        witnesses = "denominator_witness square_witness order_witness singular_witnesses" if version < 3 else ""
        primes = record(top["primes"], f"listed elsewhere {witnesses}")
        self.listed = each(integer, primes["listed"])
        self.elsewhere = each(rational, primes["elsewhere"])
        self.finite_places = each(lambda place: finite_place(place, version), top["finite_places"])
        self.real_places = each(real_place, top["infinite_places"])


# ---- The statement ---------------------------------------------------------------------------------------------------


def genus(F: fmpq_poly) -> int:
    return (F.degree() - 1) // 2


def check_statement(cert: Certificate) -> None:
    F, g, r = cert.F, cert.genus, len(cert.points)
    require(g >= 1 and genus(F) == g, "F does not have degree 2g + 1 or 2g + 2 with g >= 1")
    require(F.gcd(F.derivative()).degree() == 0, "F is not squarefree")
    for k, point in enumerate(cert.points):
        for _, D in point:
            if isinstance(D, Divisor):
                in_form = D.u.degree() >= 1 and D.u.leading_coefficient() == 1 and D.v.degree() < D.u.degree()
                require(in_form, f"a divisor of point {k} is not in Mumford's form")
                require(((F - D.v**2) % D.u).is_zero(), f"point {k} is not on the curve")
            else:
                require(D != 0 and F[2 * g + 2] == D**2, f"point {k} is not on the curve at infinity")
    require(len(cert.matrix) == r and all(len(row) == r for row in cert.matrix), "the matrix is not r by r")
    require(len(cert.relations) <= r, "there are more relations than points")
    require(all(len(n) == r and any(n) for n in cert.relations), "a relation is not a non-zero vector of length r")
    require(cert.independent == (cert.regulator.mid > cert.regulator.rad), "`independent` disagrees with the regulator")

    pair_count = math.comb(len(cert.divisors) + 1, 2)
    require(len(cert.real_places) == 1, "Q has exactly one infinite place")
    lengths = {len(cert.elsewhere), len(cert.real_places[0]), *(len(place.terms) for place in cert.finite_places)}
    require(lengths == {pair_count}, "a list of terms does not have one entry for each pair")
    require(all(ball.rad > 0 for ball in cert.real_places[0]), "a term at infinity has radius 0")


# ---- The support -----------------------------------------------------------------------------------------------------

EMPTY = Divisor(fmpq_poly([1]), fmpq_poly([]))


def small_integers() -> Iterator[int]:
    """0, 1, −1, 2, −2, …"""
    yield 0
    for t in count(1):
        yield from (t, -t)


def monic(u: fmpq_poly) -> fmpq_poly:
    return u / u.leading_coefficient()


def inverse_modulo(w: fmpq_poly, u: fmpq_poly) -> fmpq_poly:
    """1/w modulo u, for w prime to u."""
    gcd, cofactor, _ = w.xgcd(u)
    return cofactor / gcd[0]


def chinese(u1: fmpq_poly, v1: fmpq_poly, u2: fmpq_poly, v2: fmpq_poly) -> fmpq_poly:
    """The polynomial that is v₁ modulo u₁ and v₂ modulo u₂, for u₁ prime to u₂."""
    return v1 + u1 * ((v2 - v1) * inverse_modulo(u1, u2) % u2)


def add(F: fmpq_poly, D: Divisor, E: Divisor) -> Divisor:
    """D + E without each P + ιP in it. This is Cantor's composition."""
    common, e1, e2 = D.u.xgcd(E.u)
    opposite, c1, c2 = common.xgcd(D.v + E.v)
    u = D.u * E.u // opposite**2
    v = (c1 * (e1 * D.u * E.v + e2 * E.u * D.v) + c2 * (D.v * E.v + F)) // opposite
    return Divisor(monic(u), v % u)


def flip(G: fmpq_poly, t: int, k: int) -> fmpq_poly:
    """xᵏ·G(t + 1/x), for k ≥ deg G."""
    shifted = G(X + t)
    return fmpq_poly([shifted[k - i] for i in range(k + 1)])


def invert_curve(F: fmpq_poly, t: int) -> fmpq_poly:
    return flip(F, t, 2 * genus(F) + 2)


def invert(D: Divisor | fmpq, t: int, g: int) -> Divisor:
    """D in the coordinates x′ = 1/(x − t) and Y′ = Y·x′^(g+1), where u(t) ≠ 0."""
    if not isinstance(D, Divisor):
        return Divisor(X, fmpq_poly([D]))
    d = D.u.degree()
    u = monic(flip(D.u, t, d))
    return Divisor(u, flip(D.v, t, g + 1 + d) * inverse_modulo(X**d, u) % u)


def closed_points(F: fmpq_poly, D: Divisor | fmpq) -> list[tuple[Divisor | fmpq, int]]:
    """The Galois orbits in D, with their multiplicities, but without Weierstrass points."""
    if not isinstance(D, Divisor):
        return [(D, 1)]
    return [(Divisor(monic(w), D.v % w), e) for w, e in D.u.factor()[1] if not (F % w).is_zero()]


def involution(D: Divisor | fmpq) -> Divisor | fmpq:
    return Divisor(D.u, -D.v) if isinstance(D, Divisor) else -D


def check_support(cert: Certificate) -> fmpq_poly:
    """Step 1: compare the support with the canonical one. Returns the F that the support refers to."""
    F, zero = cert.F, [fmpz(0)] * len(cert.points)
    orbits: list[Divisor | fmpq] = []
    vectors: list[list[fmpz]] = []
    for k, point in enumerate(cert.points):
        for multiplicity, D in point:
            for P, e in closed_points(F, D):
                if P not in orbits:
                    orbits += [P, involution(P)]
                    vectors += [zero.copy(), zero.copy()]
                vectors[orbits.index(P)][k] += e * multiplicity
                vectors[orbits.index(involution(P))][k] -= e * multiplicity
    positive = [(P, vector) for P, vector in zip(orbits, vectors, strict=True) if vector > zero]  # lexicographic order

    affine = [(P, vector) for P, vector in positive if isinstance(P, Divisor)]
    t = None
    if len(affine) < len(positive):
        t = next(t for t in small_integers() if all(P.u(t) != 0 for P, _ in affine))
        affine = [(invert(P, t, cert.genus), vector) for P, vector in positive]
        F = invert_curve(F, t)
    require(cert.inversion == t, "the inversion is not the canonical one")

    sums: dict[tuple[fmpz, ...], Divisor] = {}
    for P, vector in affine:
        sums[tuple(vector)] = add(F, sums.get(tuple(vector), EMPTY), P)
    columns = sorted(sums, reverse=True)
    require(cert.divisors == [sums[column] for column in columns], "the support is not the canonical one")
    rows = [[column[k] for column in columns] for k in range(len(cert.points))]
    require(cert.multiplicities == rows, "the multiplicities are not those of the points")
    return F


def pairs(size: int) -> list[tuple[int, int]]:
    return [(i, j) for j in range(size) for i in range(j + 1)]


# ---- The unlisted primes ---------------------------------------------------------------------------------------------


def span(k: int, w: fmpq_poly = EMPTY.u) -> list[fmpq_poly]:
    """Generators of w·Mₖ."""
    return [w * X**i for i in range(k + 1)]


def covolume(u: fmpq_poly, generators: list[fmpq_poly]) -> fmpq:
    d = u.degree()
    residues = [w % u for w in generators]
    integral, denominator = fmpq_mat([[w[i] for i in range(d)] for w in residues]).numer_denom()
    hermite = integral.hnf()
    return math.prod((fmpq(hermite[i, i], denominator) for i in range(d)), start=fmpq(1))


def index(u: fmpq_poly, lattice: list[fmpq_poly], sublattice: list[fmpq_poly]) -> fmpq:
    return covolume(u, sublattice) / covolume(u, lattice)


def square_witness(F: fmpq_poly) -> fmpz:
    g = genus(F)
    elements: list[fmpq] = []
    for G in [F, *(invert_curve(F, t) for t in islice(small_integers(), g + 3))]:
        c = G[2 * g + 2]
        r = [fmpq(1)]
        for k in range(1, 2 * g + 3):
            r.append((G[2 * g + 2 - k] * c ** (k - 1) - sum(r[i] * r[k - i] for i in range(1, k))) / 2)
        elements += [G[2 * g + 1]] if c == 0 else [2 * r_k for r_k in r[g + 2 :]]
    return reduce(fmpz.gcd, (z.numerator for z in elements), fmpz(0))


def singular_witness(F: fmpq_poly, u: fmpq_poly) -> fmpz:
    g, d = genus(F), u.degree()
    F_x = F.derivative()
    F_z = (2 * g + 2) * F - X * F_x
    quotient = index(u, span(d + 2 * g), span(d - 1, F_x) + span(d - 1, F_z))
    return quotient.numerator * quotient.denominator


def unlisted_part(n: fmpz, listed: list[fmpz]) -> fmpz:
    """n ≥ 0 with the listed primes divided out."""
    common = n.gcd(math.prod(listed))
    while n != 0 and common != 1:
        n //= common
        common = n.gcd(common**2)
    return n


def elsewhere(F: fmpq_poly, D: Divisor, listed: list[fmpz]) -> fmpq:
    g, d = genus(F), D.u.degree()
    poles = index(D.u, span(d), span(d - 1))
    meetings = index(D.u, span(d + g) + span(d - 1, D.v), span(d + g))
    product = poles ** (g + 1 - d) * meetings**2
    return fmpq(unlisted_part(product.numerator, listed), unlisted_part(product.denominator, listed))


def check_primes(cert: Certificate, F: fmpq_poly, pair_divisors: list[Divisor]) -> None:
    listed = cert.listed
    require(listed[:1] == [2] and all(p < q for p, q in pairwise(listed)), "the listed primes do not ascend from 2")
    require([place.p for place in cert.finite_places] == listed, "the finite places are not the listed primes")
    for p, generator, _ in cert.finite_places:
        if p.bit_length() > MAX_PRIME_BITS:
            raise Undecided(f"a listed prime has more than {MAX_PRIME_BITS} bits")
        require(bool(p.is_prime()), f"{p} is not prime")  # a proof, unlike is_probable_prime
        require(generator != 0 and (generator / p).denominator == 1, f"the generator at {p} is not a multiple of it")

    # Over Q the order witness is 1.
    witnesses = {"denominator": F.denom(), "square": square_witness(F)}
    witnesses |= {f"singular (divisor {i})": singular_witness(F, D.u) for i, D in enumerate(cert.divisors)}
    for name, witness in witnesses.items():
        require(unlisted_part(witness, listed) == 1, f"a prime of the {name} witness is not listed")
    for k, D in enumerate(pair_divisors):
        require(cert.elsewhere[k] == elsewhere(F, D, listed), f"entry {k} of `elsewhere` is false")


# ---- Balls: real, p-adic, and in the quadratic algebra ---------------------------------------------------------------


class Ball(Protocol):
    """A set of numbers. The result of each operation contains its results on all members of the operands."""

    def __add__(self, other: Self) -> Self: ...
    def __neg__(self) -> Self: ...
    def __mul__(self, other: Self) -> Self: ...

    def inverse(self) -> Self:
        """1/z. Like log_abs and log_lower, it raises Imprecise unless z is proved non-zero."""

    def log_abs(self) -> arb:
        """log|z|. At a finite place that is minus the valuation."""

    def log_lower(self) -> arb:
        """Encloses a lower bound for log|z|."""

    def log_upper(self) -> arb:
        """Encloses an upper bound for log max(1, |z|)."""

    def size(self) -> arb | float:
        """Larger for a better pivot. No proof depends on it."""


Z = TypeVar("Z", bound=Ball)


@dataclass(slots=True)
class Real:
    x: arb

    def __add__(self, other: Real) -> Real:
        return Real(self.x + other.x)

    def __neg__(self) -> Real:
        return Real(-self.x)

    def __mul__(self, other: Real) -> Real:
        return Real(self.x * other.x)

    def nonzero(self) -> arb:
        if not abs(self.x) > 0:
            raise Imprecise
        return self.x

    def inverse(self) -> Real:
        return Real(1 / self.nonzero())

    def log_abs(self) -> arb:
        return abs(self.nonzero()).log()

    log_lower = log_abs

    def log_upper(self) -> arb:
        return self.x.abs_upper().max(arb(1)).log()

    def size(self) -> arb:
        return self.x.abs_lower()


@lru_cache(maxsize=4096)
def power(p: int, k: int) -> fmpz:
    return fmpz(p) ** k


class PAdic:
    """The set pⁿ·(w + pᵏ·Z_p). Either w is a unit and k > 0, or w = k = 0 and the ball contains 0."""

    __slots__ = ("k", "n", "p", "w")

    def __init__(self, p: int, n: int, w: fmpz, k: int) -> None:
        w %= power(p, k)
        if w == 0:
            n, k = n + k, 0
        while k > 0 and w % p == 0:
            n, w, k = n + 1, w // p, k - 1
        self.p, self.n, self.w, self.k = p, n, w, k

    @staticmethod
    def of(x: fmpq, p: int, k: int) -> PAdic:
        """A ball about x, with at least k digits."""
        if x == 0:
            return PAdic(p, EXACT, fmpz(0), 0)
        top, bottom = (PAdic(p, 0, w, k + w.bit_length() // (p.bit_length() - 1)) for w in (x.numerator, x.denominator))
        return top * bottom.inverse()

    def __add__(self, other: PAdic) -> PAdic:
        low, high = (self, other) if self.n <= other.n else (other, self)
        shift = high.n - low.n
        if shift >= low.k:
            return low  # all of `high` lies within the error of `low`
        return PAdic(self.p, low.n, low.w + high.w * power(self.p, shift), min(low.k, shift + high.k))

    def __neg__(self) -> PAdic:
        return PAdic(self.p, self.n, -self.w, self.k)

    def __mul__(self, other: PAdic) -> PAdic:
        return PAdic(self.p, self.n + other.n, self.w * other.w, min(self.k, other.k))

    def valuation(self) -> int:
        if self.k == 0:
            raise Imprecise
        return self.n

    def inverse(self) -> PAdic:
        return PAdic(self.p, -self.valuation(), pow(self.w, -1, power(self.p, self.k)), self.k)

    def log_abs(self) -> arb:
        return arb(-self.valuation())

    log_lower = log_abs

    def log_upper(self) -> arb:
        return arb(max(0, -self.n))

    def size(self) -> float:
        return -self.n if self.k > 0 else -math.inf


@dataclass(slots=True)
class Quadratic(Generic[Z]):
    """z = a + b√δ. Its bounds hold for both signs of √δ, and its log|z| is the mean over the two."""

    a: Z
    b: Z
    delta: Z
    log_tau: arb

    def like(self, a: Z, b: Z) -> Quadratic[Z]:
        return Quadratic(a, b, self.delta, self.log_tau)

    def __add__(self, other: Quadratic[Z]) -> Quadratic[Z]:
        return self.like(self.a + other.a, self.b + other.b)

    def __neg__(self) -> Quadratic[Z]:
        return self.like(-self.a, -self.b)

    def __mul__(self, other: Quadratic[Z]) -> Quadratic[Z]:
        return self.like(self.a * other.a + self.delta * self.b * other.b, self.a * other.b + self.b * other.a)

    def norm(self) -> Z:
        return self.a * self.a + -(self.delta * self.b * self.b)

    def inverse(self) -> Quadratic[Z]:
        scale = self.norm().inverse()
        return self.like(self.a * scale, -self.b * scale)

    def log_abs(self) -> arb:
        return self.norm().log_abs() / 2

    def log_lower(self) -> arb:
        return self.norm().log_abs() - self.log_upper()

    def log_upper(self) -> arb:
        return self.a.log_upper().max((self.delta * self.b * self.b).log_upper() / 2) - self.log_tau

    def size(self) -> arb | float:
        return self.norm().size()


class Place(Generic[Z]):
    """A place of Q at some precision, with polynomials and linear algebra in its balls.

    A polynomial is the ascending list of its coefficients, and its length is formal: the last may be 0.
    """

    def __init__(self, ball: Callable[[fmpq], Z], log_tau: arb, m: int) -> None:
        self.ball, self.log_tau, self.m = ball, log_tau, m
        self.zero, self.one, self.two = ball(fmpq(0)), ball(fmpq(1)), ball(fmpq(2))

    def balls(self, w: fmpq_poly, length: int = 0) -> list[Z]:
        return [self.ball(w[i]) for i in range(length or w.length())]

    def plus(self, a: list[Z], b: list[Z]) -> list[Z]:
        return [x + y for x, y in zip_longest(a, b, fillvalue=self.zero)]

    def minus(self, a: list[Z], b: list[Z]) -> list[Z]:
        return self.plus(a, [-y for y in b])

    def times(self, a: list[Z], b: list[Z]) -> list[Z]:
        product = [self.zero] * (len(a) + len(b) - 1)
        for i, x in enumerate(a):
            for j, y in enumerate(b):
                product[i + j] += x * y
        return product

    def divide(self, a: list[Z], u: list[Z]) -> tuple[list[Z], list[Z]]:
        """The quotient and the remainder of a by a monic u."""
        d = len(u) - 1
        a = a + [self.zero] * (d - len(a))
        for i in reversed(range(d, len(a))):
            factor = -a[i]
            for j in range(d):
                a[i - d + j] += factor * u[j]
        return a[d:], a[:d]

    def modulo(self, a: list[Z], u: list[Z]) -> list[Z]:
        return self.divide(a, u)[1]

    def shifts(self, w: list[Z], u: list[Z], how_many: int) -> list[list[Z]]:
        """w, x·w, x²·w, … modulo u."""
        columns = [self.modulo(w, u)]
        while len(columns) < how_many:
            columns.append(self.modulo([self.zero, *columns[-1]], u))
        return columns[:how_many]

    def solve(self, columns: list[list[Z]], target: list[Z]) -> tuple[list[Z], Z]:
        """The y with Σ yᵢ·columnsᵢ = target, and the determinant up to sign, which is proved non-zero."""
        if not columns:
            return [], self.one
        rows = sorted(zip(*columns, target, strict=True), key=lambda row: row[0].size())
        pivot, *pivot_row = rows.pop()
        scale = -pivot.inverse()
        pivot_row = [scale * z for z in pivot_row]
        smaller = [[row[i + 1] + row[0] * z for row in rows] for i, z in enumerate(pivot_row)]
        y, determinant = self.solve(smaller[:-1], smaller[-1])
        first = sum((z * y_i for z, y_i in zip(pivot_row, y, strict=False)), start=-pivot_row[-1])
        return [first, *y], pivot * determinant

    def ratio(self, a: list[Z], w: list[Z], u: list[Z]) -> tuple[list[Z], Z]:
        """a/w modulo a monic u, and ±Res(u, w), which is proved non-zero."""
        return self.solve(self.shifts(w, u, len(u) - 1), self.modulo(a, u))

    def resultant(self, u: list[Z], w: list[Z]) -> Z:
        return self.ratio([], w, u)[1]


def completion(p: int | None, precision: int) -> Place[Any]:
    """Q_p, or R for None. At 2 the multiplier is 3, since doubling would converge to the origin."""
    if p is None:
        return Place(lambda x: Real(arb(x)), log_tau=-arb(2).log(), m=2)
    digits = 1 + precision // (p.bit_length() - 1)
    return Place(lambda x: PAdic.of(x, p, digits), log_tau=arb(0), m=3 if p == 2 else 2)


# ---- Two rules, doubling, and the tail bound -------------------------------------------------------------------------


def root_bounds(K: Place[Z], F: fmpq_poly, u: list[Z]) -> tuple[arb, arb]:
    """log T and log s, for the roots of u·F."""
    F1, n = monic(F), F.degree()
    log_T = reduce(arb.max, (z.log_upper() for z in u + K.balls(F1))) - 2 * K.log_tau
    log_s = K.ball(F1.resultant(F1.derivative())).log_lower() - n**2 * log_T
    return log_T, log_s


class Orbit(Generic[Z]):
    """An admissible divisor (u, v) in balls, with deg u = d and d coefficients in v, as doubling moves it."""

    def __init__(self, K: Place[Z], F: fmpq_poly, u: list[Z], v: list[Z]) -> None:
        self.K, self.exact_F, self.F, self.u, self.v = K, F, K.balls(F), u, v
        self.rounds = 0

    def multiply(self, m: int) -> arb:
        """Replace D by mD, and return m²·λ(D) − λ(mD)."""
        K, u, v = self.K, self.u, self.v
        half_inverse, resultant = K.ratio([K.one], K.plus(v, v), u)
        u_power = u
        for _ in range(m - 1):
            excess, _ = K.divide(K.minus(self.F, K.times(v, v)), u_power)
            correction = K.modulo(K.times(K.modulo(excess, u), half_inverse), u)
            v = K.plus(v, K.times(u_power, correction))
            u_power = K.times(u_power, u)
        self.u, self.v = u_power, v
        return m * (m - 1) * resultant.log_abs()  # Res(u, 4F) = Res(u, 2v)²

    def reduce_by(self, b: list[Z], a: list[Z]) -> arb:
        """Replace D by the other zeros D₁ of bY − a, and return λ(D) − λ(D₁)."""
        K, u, j = self.K, self.u, len(b) - 1
        quotient, _ = K.divide(K.minus(K.times(K.times(b, b), self.F), K.times(a, a)), u)
        c = quotient[-1]
        u1 = [*K.times([c.inverse()], quotient[:-1]), K.one]
        v1, resultant = K.ratio(a, b, u1)
        self.u, self.v = u1, v1
        exponent = j + fmpq(len(u) - len(u1), 2)
        return c.log_abs() * exponent + 2 * resultant.log_abs() - 2 * K.resultant(b, a).log_abs()

    def reduce_degree(self) -> arb:
        """Step 2 of a round."""
        K, u, v, d = self.K, self.u, self.v, len(self.v)
        j = (d - genus(self.exact_F) - 1) // 2
        *lower, highest = (w[d - j :] for w in K.shifts(v, u, j + 1))
        b = [*K.solve(lower, [-z for z in highest])[0], K.one]
        a = K.modulo(K.times(b, v), u)[: d - j]  # b was chosen to make the rest exactly 0
        return self.reduce_by(b, a)

    def move_in_pencil(self) -> arb:
        """Step 3 of a round."""
        K, u, v = self.K, self.u, self.v
        K.resultant(u, v)  # proves that D is admissible, which no later step would
        xi = 7 + 5 * self.rounds % 11
        x_minus_xi = K.balls(X - xi)
        t = K.modulo(v, x_minus_xi)[0] * K.modulo(u, x_minus_xi)[0].inverse()
        return self.reduce_by([K.one], K.minus(v, K.times([t], u)))

    def one_round(self, m: int) -> arb:
        """Replace D by D′, and return m²·λ(D) − λ(D′)."""
        n = self.exact_F.degree()
        difference = self.multiply(m)
        if 2 * len(self.v) > n:
            difference += self.reduce_degree()
        if 2 * len(self.v) == n:
            difference += self.move_in_pencil()
        self.rounds += 1
        return difference

    def tail(self) -> arb:
        """A ball for λ(D), from the tail bound."""
        K, u, d, n = self.K, self.u, len(self.v), self.exact_F.degree()
        disc = K.resultant(u, [K.ball(fmpq(i)) * u[i] for i in range(1, d + 1)])
        resultant = K.resultant(u, K.plus(self.v, self.v))  # its square is Res(u, 4F)
        log_4 = 2 * K.two.log_abs()
        log_res_F1 = 2 * resultant.log_lower() - d * (log_4 + self.F[-1].log_abs())
        log_T, log_s = root_bounds(K, self.exact_F, u)
        from_branch_points = log_4.min(arb(0)) + log_res_F1 - (d * n - 1) * log_T
        from_each_other = K.log_tau + disc.log_lower() - d**2 * log_T
        log_rho = from_branch_points.min(from_each_other)
        Q = 2 * d**2 * (2 * log_T - 3 * K.log_tau - log_s - log_rho)
        q = 2 * d * log_rho + Q.union(arb(0))
        return -q / 4 - disc.log_abs() / 2 + resultant.log_abs()

    def height(self, accuracy: int, first_multiplier: int) -> arb:
        """λ(D), with a radius below 2^−accuracy."""
        tolerance = arb(2) ** -accuracy
        total, weight = arb(0), arb(1)
        while total.rad() < tolerance / 2:
            m = self.K.m if self.rounds > 0 else first_multiplier
            weight /= m**2
            total += weight * self.one_round(m)
            if weight < tolerance:
                ball = total + weight * self.tail()
                if ball.rad() < tolerance:
                    return ball
        raise Imprecise


# ---- Degenerate orbits -----------------------------------------------------------------------------------------------


def auxiliary_height(K: Place[Z], F: fmpq_poly, D: Divisor, x0: int, accuracy: int) -> arb:
    """λ(D) by way of R = k·(x₀, √δ), where F(x₀)·u(x₀) ≠ 0."""
    delta, k = F(x0), max(2 * D.u.degree(), genus(F) + 1)
    origin = Quadratic(K.zero, K.zero, K.ball(delta), K.log_tau)
    algebra = Place(lambda x: origin.like(K.ball(x), K.zero), K.log_tau, K.m)
    # R = (r, w·√δ), where (r, w) is k·(x₀, 1) on the twist Y² = F/δ.
    r, w = reduce(lambda E, P: add(F / delta, E, P), [Divisor(X - x0, fmpq_poly([1]))] * k)

    def S(E: Divisor) -> arb:
        u = E.u * r
        a = K.balls(chinese(E.u, E.v, r, EMPTY.v), u.degree())
        b = K.balls(chinese(E.u, EMPTY.v, r, w), u.degree())
        orbit = Orbit(algebra, F, algebra.balls(u), list(map(origin.like, a, b)))
        return orbit.height(accuracy, K.m) + K.ball(E.u.resultant(r)).log_abs()

    return (S(add(F, D, D)) - S(D) + K.ball(D.u.resultant(4 * F)).log_abs()) / 3


def local_height(F: fmpq_poly, D: Divisor, p: int | None, accuracy: int) -> arb:
    """λ(D) at p, or at the real place for None, to about 2^−accuracy."""
    where = f"a local height at {p or 'infinity'}"
    if accuracy > MAX_ACCURACY:
        raise Undecided(f"{where} is needed to more than {MAX_ACCURACY} bits")
    g, d = genus(F), D.u.degree()
    inversion_factor = fmpq(1)
    if p is not None and F.degree() % 2 == 1:  # a branch point at infinity would cost digits in every round
        t = next(t for t in small_integers() if F(t) * D.u(t) != 0)
        inversion_factor = D.u(t) ** (g + 1 - d)
        F, D = invert_curve(F, t), invert(D, t, g)

    abscissae = (x0 for x0 in count(11, 7) if F(x0) * D.u(x0) != 0)
    precision, rounds_before = BASE_PRECISION + 4 * accuracy, -1
    while precision <= MAX_PRECISION:
        with ctx.workprec(precision):
            K = completion(p, precision)
            correction: arb = K.ball(inversion_factor).log_abs()
            orbit = Orbit(K, F, K.balls(D.u), K.balls(D.v, d))
            with suppress(Imprecise):
                return orbit.height(accuracy, FIRST_MULTIPLIER) + correction
            if orbit.rounds <= rounds_before:  # more precision went no further, so the orbit looks degenerate
                with suppress(Imprecise):
                    return auxiliary_height(K, F, D, next(abscissae), accuracy) + correction
        precision, rounds_before = 2 * precision, orbit.rounds
    raise Undecided(f"{where} needs more than {MAX_PRECISION} bits of precision")


# ---- Exact finite terms ----------------------------------------------------------------------------------------------


def exact(x: arb) -> fmpq:
    """The value of a ball of radius 0."""
    mantissa, exponent = x.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def is_within(x: arb, claim: Interval, name: str) -> bool:
    """True if the claim contains the ball x, and False if they only overlap. If they do not, it is refuted."""
    distance, radius = abs(exact(x.mid()) - claim.mid), exact(x.rad())
    require(distance - radius <= claim.rad, f"{name} is false: the value is {x.str(40)}")
    return distance + radius <= claim.rad


def denominator_bound(F: fmpq_poly, p: int) -> fmpz:
    """N, which bounds the denominator of every local height at p."""
    g, K = genus(F), completion(p, BASE_PRECISION)
    log_T, log_s = root_bounds(K, F, [])
    ell = exact((2 * (log_T - 2 * K.two.log_abs() - log_s)).upper()).ceil()
    k = sum(2 * g // (p**i * (p - 1)) for i in range(2 * g))
    E = 2 * fmpz(3) ** g * fmpz(p) ** k
    return 4 * E * max(fmpz(1), 2 * E * ell) ** g


def check_finite_terms(F: fmpq_poly, pair_divisors: list[Divisor], place: FinitePlace) -> None:
    p = int(place.p)
    N = denominator_bound(F, p)
    for k, (D, recorded) in enumerate(zip(pair_divisors, place.terms, strict=True)):
        name = f"term {k} at {p}"
        require(recorded.denominator <= N, f"{name} is false: its denominator is too large")
        gap = recorded.denominator * N  # any other possible value is at least 1/gap away
        height = local_height(F, D, p, max(COARSE_ACCURACY, gap.bit_length() + 3))
        is_within(height, Interval(recorded, fmpq(0)), name)  # refutes any other value
        if not is_within(height, Interval(recorded, fmpq(1, gap + 1)), name):
            raise Undecided(f"{name} was not enclosed narrowly enough")


# ---- Relations -------------------------------------------------------------------------------------------------------


def reduced(F: fmpq_poly, D: Divisor) -> Divisor:
    """An equivalent divisor of degree at most g, or g + 1 in even degree, where lead F must not be a square."""
    while 2 * D.u.degree() > F.degree():
        u = monic((F - D.v**2) // D.u)
        D = Divisor(u, -D.v % u)
    if D.u.numer().height_bits() > MAX_NUMBER_BITS:
        raise Undecided(f"the group law meets a number of more than {MAX_NUMBER_BITS} bits")
    return D


def is_zero_class(F: fmpq_poly, terms: list[Term]) -> bool:
    """Add the terms up by Cantor's algorithm, doubling all together so that a true relation keeps its numbers small."""
    affine = [(n, D) for n, D in terms if isinstance(D, Divisor)]
    if F.degree() % 2 == 0:  # move to an equation with no rational point at infinity
        for t in small_integers():
            is_square = (F(t).numerator * F(t).denominator).is_square()
            if not is_square and all(D.u(t) != 0 for _, D in affine):
                break
        F, affine = invert_curve(F, t), [(n, invert(D, t, genus(F))) for n, D in terms]
    total = EMPTY
    for bit in reversed(range(max((n.bit_length() for n, _ in affine), default=0))):
        total = reduced(F, add(F, total, total))
        for n, D in affine:
            if (abs(n) >> bit) % 2 == 1:
                total = reduced(F, add(F, total, D if n > 0 else Divisor(D.u, -D.v)))
    return total.u.degree() == 0


def check_relations(cert: Certificate, matrix: arb_mat) -> None:
    for i, n in enumerate(cert.relations):
        # The pairing comes first: in a sum of infinite order the group law would meet huge numbers.
        for z in (arb_mat([n]) * matrix).entries():
            is_within(z, Interval(fmpq(0), fmpq(0)), f"relation {i}, paired with a point,")
        terms = [Term(n_k * m, D) for n_k, point in zip(n, cert.points, strict=True) for m, D in point]
        require(is_zero_class(cert.F, terms), f"relation {i} is false")


# ---- The pairing and the regulator -----------------------------------------------------------------------------------


def pairing(cert: Certificate, real_terms: list[arb]) -> arb_mat:
    """The matrix of the points, from our own terms at infinity and the finite terms, which are proved by now."""
    r, size = len(cert.points), len(cert.divisors)
    h = {}
    for k, pair in enumerate(pairs(size)):
        finite = sum(arb(place.p).log() * place.terms[k] for place in cert.finite_places)
        h[pair] = finite + arb(cert.elsewhere[k]).log() + real_terms[k]
    gram = arb_mat(size, size)
    for i, j in pairs(size):
        gram[i, j] = gram[j, i] = h[i, i] if i == j else (h[i, j] - h[i, i] - h[j, j]) / 2
    multiplicities = arb_mat(r, size, [n for row in cert.multiplicities for n in row])
    return multiplicities * gram * multiplicities.transpose()


def open_claims(cert: Certificate, real_terms: list[arb]) -> list[str]:
    """The names of the balls in the file that these terms at infinity neither prove nor refute."""
    claims = [(x, cert.real_places[0][k], f"term {k} at infinity") for k, x in enumerate(real_terms)]
    matrix = pairing(cert, real_terms)
    check_relations(cert, matrix)
    involved = [[k for k, n_k in enumerate(n) if n_k != 0] for n in cert.relations]
    for i, row in enumerate(cert.matrix):
        for j, ball in enumerate(row):
            is_torsion = [i] in involved or [j] in involved
            claims.append((arb(0) if is_torsion else matrix[i, j], ball, f"entry ({i}, {j}) of the matrix"))
    determinant = arb(0) if cert.relations else matrix.det()
    claims.append((determinant, cert.regulator, "the regulator"))
    claims.append((determinant, cert.relative_regulator, "the relative regulator"))
    return [name for x, ball, name in claims if not is_within(x, ball, name)]


def check_claims(cert: Certificate, F: fmpq_poly, pair_divisors: list[Divisor]) -> None:
    radii = [ball.rad for row in cert.real_places + cert.matrix for ball in row if ball.rad > 0]
    goal = max(COARSE_ACCURACY, (1 / min(radii, default=fmpq(1))).ceil().bit_length()) + GUARD_BITS
    for accuracy in (COARSE_ACCURACY, goal, 2 * goal, 4 * goal):  # the last two are for a value near an edge
        real_terms = [local_height(F, D, None, accuracy) for D in pair_divisors]
        with ctx.workprec(BASE_PRECISION + accuracy):
            remaining = open_claims(cert, real_terms)
        if not remaining:
            return
    raise Undecided(f"{remaining[0]} is neither proved nor refuted at {accuracy} bits")


# ---- The whole check -------------------------------------------------------------------------------------------------


def prove(cert: Certificate) -> str:
    """Prove the certificate and say what that covers, or raise the reason why not."""
    check_statement(cert)
    F = check_support(cert)
    D = cert.divisors
    pair_divisors = [D[i] if i == j else add(F, D[i], D[j]) for i, j in pairs(len(D))]
    check_primes(cert, F, pair_divisors)
    for place in cert.finite_places:
        check_finite_terms(F, pair_divisors, place)
    check_claims(cert, F, pair_divisors)
    return (
        "the heights are proved"
        f"\n  the curve of genus {cert.genus}, {len(cert.points)} point(s), their support, and the primes"
        f"\n  {len(pair_divisors)} term(s) at each of {', '.join(map(str, cert.listed))}, elsewhere and infinity"
        f"\n  the pairing, the regulator and {len(cert.relations)} relation(s)"
        f"{'; so the points are independent' if cert.independent else ''}"
        f"\n  not checked: {'; '.join(cert.unchecked) or 'nothing'}"
    )


def verdict(path: str) -> tuple[int, str]:
    """The exit status for one file and its report, with no limit on the time."""
    try:
        return PROVED, prove(Certificate(path))
    except Refuted as reason:
        return FALSE, f"REJECTED: {reason}"
    except Malformed as reason:
        return MALFORMED, f"not a certificate: {reason}"
    except Undecided as reason:
        return UNDECIDED, f"undecided: {reason}"
    except Exception as error:  # Python's own status 1 would call the file false
        return UNDECIDED, f"undecided: the checker failed with {error!a}"


def send_verdict(path: str, sender: Connection) -> None:
    sender.send(verdict(path))


def check_file(path: str, seconds: float = DEFAULT_SECONDS) -> int:
    """Print the report on one file and return its exit status. FLINT cannot be interrupted, so it runs in a child."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.Process(target=send_verdict, args=(path, sender), daemon=True)
    child.start()
    sender.close()
    status, report = UNDECIDED, f"undecided: not done in {seconds} s; --seconds allows more"
    try:
        if receiver.poll(seconds):
            status, report = receiver.recv()
    except EOFError:
        report = "undecided: the checker died, perhaps for lack of memory"
    finally:
        child.kill()
        child.join()
        receiver.close()
    print(f"{path}: {report}".encode(errors="replace").decode(), flush=True)
    return status


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Check the heights, the pairing, the regulator and the relations of hhcert certificates over Q.",
        epilog="Exit status: 1 if a file is false, else 2 if one is not a certificate, else 3 if one is undecided, "
        "else 0: all that is checked is proved.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate of format version 1, 2 or 3")
    parser.add_argument("--seconds", type=int, default=DEFAULT_SECONDS, help="time for each file (default %(default)s)")
    arguments = parser.parse_args()
    if not 0 < arguments.seconds <= MAX_SECONDS:
        parser.error(f"--seconds must be from 1 to {MAX_SECONDS}")
    statuses = {check_file(path, arguments.seconds) for path in arguments.files}
    return min(statuses - {PROVED}, default=PROVED)


if __name__ == "__main__":
    sys.exit(main())
