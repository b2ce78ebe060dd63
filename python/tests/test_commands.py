"""Each command, against known values and against the command line."""

import dataclasses
import json
import pickle
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import hhcert
from hhcert import Curve

CERTIFICATES = Path(__file__).parents[2] / "certificates"
# The height of (0, 0) on 37a1, from PARI's ellheight.
HEIGHT_37A = Fraction("0.051111408239968840235886099756942021609538202280852964249242761545")
# Two primes of 100 bits each, whose product is past the limit on factoring.
P = 1267650600228229401496703205653
Q = 1901475900342344102245054808191

QUINTIC = "y^2 = x^5 - x + 1"
SEXTIC = "y^2 + (x^3 + 1)*y = x^2 + x"
OVER_FIELD = ["y^2 = x^3 + a*x + 4", "--field", "a^2 + 7"]


def over_field():
    return Curve("y^2 = x^3 + a*x + 4", field="a^2 + 7")


CALLS = [
    (["height", QUINTIC, "(0,1)", "--digits", "50"], lambda: Curve(QUINTIC).height("(0,1)", digits=50)),
    (["height", QUINTIC, "(0,1)", "--check"], lambda: Curve(QUINTIC).point(0, 1).height(check=True)),
    (["height", *OVER_FIELD, "(0,2)", "--method", "theta"], lambda: over_field().height((0, 2), method="theta")),
    (["regulator", QUINTIC, "(0,1)", "(1,1)"], lambda: Curve(QUINTIC).regulator(["(0,1)", (1, 1)])),
    (["regulator", "[0,0,1,-1,0]", "(0,0)", "(2,2)"], lambda: Curve("[0,0,1,-1,0]").regulator([(0, 0), (2, 2)])),
    (["torsion", SEXTIC], lambda: Curve(SEXTIC).torsion()),
    (["points", QUINTIC, "--height", "0.7"], lambda: Curve(QUINTIC).points(height=0.7)),
    (["lfunction", SEXTIC, "--digits", "8"], lambda: Curve(SEXTIC).lfunction(digits=8)),
    (["generators", QUINTIC, "2*(0,1)"], lambda: Curve(QUINTIC).generators(["2*(0,1)"], certify=False)),
    (["bsd", SEXTIC], lambda: Curve(SEXTIC).bsd(certify=False)),
    (["local", SEXTIC], lambda: Curve(SEXTIC).local()),
    (["local", *OVER_FIELD, "--prime", "2"], lambda: over_field().local(2)),
    (["periods", SEXTIC], lambda: Curve(SEXTIC).periods()),
    (["periods", *OVER_FIELD], lambda: over_field().periods()),
]


def attributes(result):
    return {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}


def check_is_complete(result):
    """Every field of the JSON is an attribute, and survives pickling. The tables are well formed."""
    for name in json.loads(result.json()).keys() - {"genus", "field", "torsion"}:
        assert hasattr(result, name), name
    copy = pickle.loads(pickle.dumps(result))
    assert type(copy) is type(result)
    assert attributes(copy) == attributes(result)
    page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
    assert len(page.findall("table")) >= 2


@pytest.mark.parametrize(("arguments", "call"), CALLS, ids=[" ".join(arguments) for arguments, _ in CALLS])
def test_results_are_those_of_the_command(command, arguments, call):
    result = call()
    assert result.text() == command(*arguments)
    assert result.json() == command(*arguments, "--json").strip()
    for language in ("gp", "sage", "magma", "latex"):
        assert result.export(language) == command(*arguments, "--format", language)
    check_is_complete(result)


def test_a_height_is_a_ball_with_its_terms():
    point = Curve("[0,0,1,-1,0]").point(0, 0)
    height = (5 * point).reduced().height(digits=50)
    assert isinstance(height, hhcert.Ball)
    assert 25 * HEIGHT_37A in height
    assert 0 < height.rad <= Fraction(1, 10**50)
    terms = [term.value for term in [*height.finite_terms, *height.infinite_terms]]
    assert abs(sum(term.mid for term in terms) - height.mid) < 1e-49


def test_dependent_points_have_a_relation_and_a_span():
    regulator = Curve("[0,0,1,-1,0]").regulator([(0, 0), (2, 2)])
    assert regulator == 0
    assert regulator.relations == [[4, 1]]
    assert HEIGHT_37A in regulator.span.regulator
    assert regulator.span.regulator.rad <= 1e-30


def test_points_of_results_can_be_computed_with():
    torsion = Curve(SEXTIC).torsion()
    assert (torsion.invariants, torsion.order, torsion.proved) == ([14], 14, True)
    assert torsion.generators[0].order() == 14

    curve = Curve("[0,0,1,-1,0]")
    found = curve.points(Fraction(3, 10))
    assert {entry.point for entry in found.points} == {n * curve.point(0, 0) for n in range(-2, 3)}
    assert found.height_bound == curve.points("3/10").height_bound == curve.points(0.3).height_bound


def test_local_data_is_exact_and_drawn():
    reduction = Curve("[0,-1,1,-10,-20]").local()
    (data,) = reduction.primes
    assert (reduction.conductor, reduction.minimal_discriminant) == (11, -(11**5))
    assert (data.p, data.tamagawa, data.euler_factor) == (11, 5, [1, -1])
    assert reduction._repr_html_().count("<circle") == reduction._repr_svg_().count("<circle") == 5


def test_traces_can_be_sharded_and_resumed(curve, command, tmp_path):
    printed = command("lfunction", curve, "--traces", 500)
    expected = {int(p): int(a) for p, a in map(str.split, printed.splitlines())}
    assert curve.traces(500) == expected
    assert list(curve.traces(500, shard=(2, 3)).items()) == list(expected.items())[1::3]

    file = tmp_path / "traces"
    assert curve.lfunction(digits=5, save=file).assumed_traces is None
    resumed = curve.lfunction(digits=5, save=file)
    assert resumed.assumed_traces == str(file)
    assert str(file) in resumed._repr_html_()


def test_from_a_curve_to_a_verified_sha(command, tmp_path):
    result = Curve("[0,-1,1,-929,-10595]").bsd()
    assert (result.sha, result.generators, result.analytic_rank, result.conductor) == (4, [], 0, 571)
    assert "functional equation" in result._repr_html_()
    check_is_complete(result)

    file = tmp_path / "c.json"
    result.certificate.save(file)
    assert [path.name for path in tmp_path.iterdir()] == ["c.json"]
    assert json.loads(command("verify", file, "--json"))["verified"]
    verification = hhcert.verify(str(file))
    assert verification.complete
    assert verification.bsd.sha_over_index_squared == 4
    check_is_complete(verification)


def test_prove_takes_what_is_supplied():
    curve = Curve("[0,0,1,-1,0]")
    proof = curve.prove([(0, 0)], bsd=True, torsion=1, l_value="0.3059997738340523", digits=12)
    assert proof.bsd.sha_over_index_squared == 1
    assert {"supplied_l_value", "supplied_torsion_order"} <= set(proof.bsd.assumptions)
    check_is_complete(proof)
    assert not hhcert.verify(curve.prove([(0, 0)]).certificate, digits=5).complete


@pytest.mark.parametrize("name", ["bsd/genus2-rank1", "sha/family1-genus1", "sha/genus2-over-field"])
def test_released_certificates_verify(name):
    check_is_complete(hhcert.verify(CERTIFICATES / f"{name}.json"))


def test_false_and_malformed_certificates_are_told_apart(curve, tmp_path):
    record = json.loads(curve.prove([(0, 1)]).certificate.json)
    file = tmp_path / "c.json"
    file.write_text(json.dumps(record), encoding="utf-16")
    assert hhcert.verify(file).verified

    record["claims"]["matrix"][0][0]["mid"] = "1.5"
    with pytest.raises(hhcert.RejectedError):
        hhcert.verify(hhcert.Certificate(json.dumps(record)))
    for content in (b"{}", b"", b"\xff\xff\xff", b"[" * 100_000):
        file.write_bytes(content)
        with pytest.raises(hhcert.InputError):
            hhcert.verify(file)
    with pytest.raises(FileNotFoundError):
        hhcert.verify(tmp_path / "none.json")


def test_a_partial_result_warns_and_keeps_what_was_proved():
    with pytest.warns(hhcert.IncompleteWarning, match="saturation") as caught:
        result = over_field().generators([(0, 2)])
    assert caught[0].filename == __file__
    assert (result.status, result.saturated) == ("undecided", False)
    assert result.generators
    assert "undecided" in result._repr_html_()
    with pytest.raises(hhcert.UndecidedError) as raised:
        result.require()
    assert pickle.loads(pickle.dumps(raised.value)).partial == result


def test_a_failed_check_is_not_taken_for_done():
    with pytest.warns(hhcert.IncompleteWarning, match="FAILED"):
        proof = Curve("[0,0,1,-1,0]").prove([(0, 0)], bsd=True, l_value="0.6119995476681046", digits=12)
    with pytest.raises(hhcert.RejectedError):
        proof.require()


def test_generators_survive_a_discriminant_that_cannot_be_factored():
    # The discriminant is a multiple of P·Q.
    curve = Curve([0, -P * Q, P * Q - 1, 1], [])
    with pytest.raises(hhcert.FactoringError, match="known_primes") as raised:
        curve.bsd(effort=0)
    assert raised.value.partial.torsion.order % 4 == 0


def test_known_primes_get_past_factoring():
    curve = Curve([P * Q, 0, 0, 1])
    assert {P, Q} <= {data.p for data in curve.local(known_primes=[P]).primes}


def test_a_batch_keeps_its_order_and_goes_on_after_errors(curve):
    rows = [
        {"curve": curve, "point": "(0, 1)", "label": "first"},
        {"curve": "y^2 = x^3", "point": "(0, 0)"},
        {"curve": "x^3 + a*x + 4", "field": "a^2 + 7", "point": (0, 2)},
        {"curve": curve},
    ]
    done = list(hhcert.batch("height", rows * 20, digits=10, threads=2))
    assert [row.number for row in done] == list(range(1, 81))
    assert (done[0].label, done[0].result) == ("first", curve.height((0, 1), digits=10))
    assert [type(row.error) for row in done[:4]] == [type(None), hhcert.InputError] * 2
    assert pickle.loads(pickle.dumps(done[2])) == done[2]

    slow, quick = hhcert.batch("lfunction", ["x^9 + 1234*x + 1", "[0,0,1,-1,0]"], timeout=1, effort=3, digits=3)
    assert isinstance(slow.error, hhcert.LimitError)
    assert quick.result.conductor == 37

    (missing,) = hhcert.batch("verify", ["no such file"])
    assert isinstance(missing.error, FileNotFoundError)
    with pytest.raises(TypeError):
        hhcert.batch("height", rows, digts=10)
