"""Certified Néron–Tate heights on Jacobians of hyperelliptic curves.

>>> import hhcert
>>> curve = hhcert.Curve("y^2 + y = x^3 - x")
>>> curve.point(0, 0).height(digits=10)
0.0511114082400 +/- 1e-13
>>> curve.bsd().sha
1

Every computation is a method of `Curve` or `Point`, but for `verify` and `batch`.
"""

# This comes first, since the compiled module would crash a processor that is too old for it.
from . import _processor  # noqa: F401

# isort: split
from . import _native
from ._batch import Row, batch
from ._verify import verify
from .ball import Ball, ComplexBall
from .certificate import Certificate
from .curve import Curve
from .errors import (
    CancelledError,
    Error,
    FactoringError,
    IncompleteWarning,
    InputError,
    InternalError,
    LimitError,
    PrecisionError,
    RejectedError,
    UndecidedError,
    UnsupportedError,
)
from .field import Field, FieldElement
from .options import Options
from .point import MumfordForm, Point
from .results.analytic import Bsd, BsdCheck, LFunction
from .results.base import Result
from .results.group import BoundedPoints, Generators, Torsion, TorsionSubgroup
from .results.heights import Height, Regulator
from .results.local import LocalData, Reduction
from .results.periods import Periods
from .results.proofs import Proof, Verification

__version__: str = _native.version()


def build_description() -> str:
    """How the arithmetic under this package was built, in one line."""
    return _native.build_description()


__all__ = [
    "Ball",
    "BoundedPoints",
    "Bsd",
    "BsdCheck",
    "CancelledError",
    "Certificate",
    "ComplexBall",
    "Curve",
    "Error",
    "FactoringError",
    "Field",
    "FieldElement",
    "Generators",
    "Height",
    "IncompleteWarning",
    "InputError",
    "InternalError",
    "LFunction",
    "LimitError",
    "LocalData",
    "MumfordForm",
    "Options",
    "Periods",
    "Point",
    "PrecisionError",
    "Proof",
    "Reduction",
    "Regulator",
    "RejectedError",
    "Result",
    "Row",
    "Torsion",
    "TorsionSubgroup",
    "UndecidedError",
    "UnsupportedError",
    "Verification",
    "batch",
    "build_description",
    "verify",
]
