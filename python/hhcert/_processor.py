"""Refuses, on import, a processor that is too old for the wheel.

The wheel carries a small library that is compiled for every x86-64 processor. A build from source has none,
since it is made for the processor that builds it.
"""

from pathlib import Path

_LIBRARY = Path(__file__).with_name("libprocessor.so")


def _check() -> None:
    import ctypes

    objection = ctypes.CDLL(str(_LIBRARY)).hhcert_objection_to_processor
    objection.restype = ctypes.c_char_p
    message = objection()
    if message is not None:
        raise ImportError(message.decode())


if _LIBRARY.exists():
    _check()
