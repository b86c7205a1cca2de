"""Measuring work without a clock, so that the result is the same on a busy machine."""

import ctypes
import signal

import pytest


def count_work(function):
    """How often CPython looks for signals while the function runs.

    It looks at every call and turn of a loop, and every 4,096 steps of a regular expression. A
    handler that raises its own signal again is therefore called each time. It must be written in
    C, or its own steps would count.
    """
    if not hasattr(signal, "SIGUSR1"):
        pytest.skip("this system has no spare signal")
    calls = []
    raise_again = ctypes.pythonapi["PyErr_SetInterruptEx"]
    raise_again.argtypes, raise_again.restype = (ctypes.c_int, ctypes.py_object), calls.append
    signal.signal(signal.SIGUSR1, raise_again)
    try:
        raise_again(signal.SIGUSR1, None)
        function()
    finally:
        signal.signal(signal.SIGUSR1, lambda *_: None)
    return len(calls)
