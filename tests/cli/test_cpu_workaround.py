"""The choice of numpy's instruction sets."""

import subprocess
import sys

import numpy as np
import pytest
from running import write

from plagcheck.cli.cpu_workaround import avoid_slow_sorting

ENABLE = "NPY_ENABLE_CPU_FEATURES"


def chosen(vendor="AuthenticAMD", family=25, flags="avx2 avx512f sha_ni", **environment):
    info = write("cpuinfo", f"vendor_id\t: {vendor}\ncpu family\t: {family}\nflags\t\t: {flags}\n")
    avoid_slow_sorting(environment, str(info))
    return environment


def test_zen_4_gets_avx2_under_the_name_that_this_numpy_knows():
    is_old = np.lib.NumpyVersion(np.__version__) < "2.4.0"
    assert chosen()[ENABLE].split()[-1] == ("AVX2" if is_old else "X86_V3")


@pytest.mark.parametrize(
    "other", [{"family": 26}, {"flags": "avx2 sha_ni"}, {"vendor": "GenuineIntel", "family": 6}]
)
def test_other_processors_are_left_alone(other):
    assert chosen(**other) == {}


@pytest.mark.parametrize("name", [ENABLE, "NPY_DISABLE_CPU_FEATURES"])
def test_a_users_own_choice_stands(name):
    assert chosen(**{name: ""}) == {name: ""}


def test_a_system_without_the_file_is_left_alone():
    environment = {}
    avoid_slow_sorting(environment, "missing")
    assert environment == {}


def test_numpy_is_not_imported_before_the_choice():
    code = "import sys, plagcheck.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
