"""Keeps numpy off AVX-512 on AMD's Zen 4, where it sorts about four times slower than with AVX2.

The sort's compressing store is microcoded there: https://github.com/numpy/x86-simd-sort/issues/6
"""

from __future__ import annotations

from collections.abc import MutableMapping
from importlib.util import find_spec

# Unlike its opposite, this one is no error with a numpy that was built to require AVX-512.
_ENABLE = "NPY_ENABLE_CPU_FEATURES"
_DISABLE = "NPY_DISABLE_CPU_FEATURES"
_AVX2 = "X86_V3"
_AVX2_BEFORE_NUMPY_2_4 = "SSSE3 SSE41 POPCNT SSE42 AVX F16C FMA3 AVX2"


def _start_of(path: str) -> str:
    try:
        with open(path, "rb") as stream:
            return stream.read(4096).decode("latin-1")
    except OSError:
        return ""


def _is_numpy_before_2_4() -> bool:
    """Read from its file, since the choice must be made before numpy is imported."""
    spec = find_spec("numpy")
    if spec is None or spec.origin is None:
        return False
    source = _start_of(spec.origin.removesuffix("__init__.py") + "version.py")
    return any(f'version = "2.{minor}.' in source for minor in range(4))


def avoid_slow_sorting(environment: MutableMapping[str, str], info: str = "/proc/cpuinfo") -> None:
    """A user's own choice of features stands. Only Linux has the file `info`."""
    if _ENABLE in environment or _DISABLE in environment:
        return
    processor = _start_of(info)
    is_family_25 = "AuthenticAMD" in processor and "cpu family\t: 25\n" in processor
    if is_family_25 and " avx512f " in processor:  # Zen 3 is of that family too, without AVX-512
        environment[_ENABLE] = _AVX2_BEFORE_NUMPY_2_4 if _is_numpy_before_2_4() else _AVX2
