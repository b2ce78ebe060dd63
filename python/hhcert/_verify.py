"""The check of a certificate."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

from . import _native
from .certificate import Certificate
from .curve import Curve
from .options import Options, PathLike, Settings
from .results.proofs import Verification
from .results.reading import read

if TYPE_CHECKING:
    from typing_extensions import Unpack


def verify(certificate: Certificate | PathLike, **options: Unpack[Options]) -> Verification:
    """Checks a certificate or its file, trusting nothing in it. With `digits`, it checks only that far.

    A false claim raises `RejectedError`, and a file that is no certificate raises `InputError`.
    """
    if not isinstance(certificate, Certificate):
        certificate = Certificate.load(certificate)
    output = _native.verify(certificate.json, Settings(options))
    fields = json.loads(output.json)
    return read(Verification, output, Curve(fields["curve"], field=fields.get("field")))
