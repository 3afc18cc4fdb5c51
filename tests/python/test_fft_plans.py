# SPDX-License-Identifier: GPL-3.0-or-later
"""Our FFTs do not depend on what else the process has planned, and leave that as it was."""
import sys

from support import command

SCRIPT = """
import ctypes, ctypes.util, os
import numpy as np
from gnuradio import fft, mimosm

fftw = ctypes.CDLL(ctypes.util.find_library("fftw3f"))
fftw.fftwf_export_wisdom_to_string.restype = ctypes.c_char_p
samples = np.random.default_rng(0).normal(size=(1, 30720, 2)) @ [1, 1j]
SIZES = 64, 240, 1024


def ours():
    return [mimosm.ofdm_demodulator(1, size, 0).process(samples) for size in SIZES]


def wisdom():
    return sorted(fftw.fftwf_export_wisdom_to_string().splitlines())


before = ours()
others = [fft.fft_vcc(size, True, [], False, 1) for size in SIZES]
assert all(map(np.array_equal, ours(), before)), "we took a measured plan"
threads = len(os.listdir("/proc/self/task")) if os.path.isdir("/proc/self/task") else None
if hasattr(fftw, "fftwf_planner_nthreads"):
    others[0].set_nthreads(4)
    theirs = wisdom()
    assert all(map(np.array_equal, ours(), before))
    assert fftw.fftwf_planner_nthreads() == 4 and wisdom() == theirs and len(theirs) > 5
    assert threads is None or threads == len(os.listdir("/proc/self/task")), "we used threads"
"""


def test_plans_ignore_the_threads_and_the_wisdom_of_gr_fft(tmp_path, monkeypatch):
    for name in ("HOME", "XDG_CACHE_HOME"):  # where gr-fft keeps its wisdom
        monkeypatch.setenv(name, str(tmp_path))
    command(sys.executable, "-c", SCRIPT)
