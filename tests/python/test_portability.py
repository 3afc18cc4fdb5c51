# SPDX-License-Identifier: GPL-3.0-or-later
"""What other systems and other versions of our libraries lack, or do differently."""
import ctypes
import multiprocessing
import os
import re
import select
import signal
import threading
import time

import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from support import ROOT

OLD_HEADERS = """api attributes basic_block block block_detail blocks/repeat buffer buffer_reader
    fft/fft gr_complex
    hier_block2 io_signature logger prefs sync_block tags top_block"""
SWEEP = {"codebook": "sm-2tx-qpsk", "n_rx": 2, "snr": [0, 20], "errors": 300}


def test_a_sweep_needs_no_fork_and_no_affinity(monkeypatch):
    expected = sim.run(SWEEP, jobs=1)["curves"]
    monkeypatch.delattr(os, "fork", raising=False)
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    assert sim.run(SWEEP)["curves"] == sim.run(SWEEP, jobs=3)["curves"] == expected


def test_without_fork_the_jobs_still_run_at_once(monkeypatch):
    first, second = threading.Lock(), threading.Event()

    def meet(bits, noise_var, seed):
        if threading.current_thread() is not threading.main_thread():
            if first.acquire(blocking=False):
                assert second.wait(30)
            second.set()
        return 1 - bits

    monkeypatch.delattr(os, "fork", raising=False)
    sim.run(link=sim.own_link(1)(meet), snr=[0, 1, 2], jobs=2)
    assert second.is_set()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="threads end with their process")
def test_workers_end_with_a_killed_parent_without_prctl(monkeypatch):
    """The pipe reaches its end when the last process that holds it is gone."""

    def stuck(bits, noise_var, seed):
        if multiprocessing.parent_process().pid != tester:
            os.write(writing, b".")
            time.sleep(60)
        return bits

    monkeypatch.setattr(ctypes, "CDLL", lambda *_: object())
    tester, (reading, writing) = os.getpid(), os.pipe()
    options = {"link": sim.own_link(1)(stuck), "snr": 0, "jobs": 2}
    parent = multiprocessing.get_context("fork").Process(target=sim.run, kwargs=options)
    parent.start()
    os.close(writing)
    with open(reading, "rb", buffering=0) as pipe:
        assert pipe.read(1) == b"."
        os.kill(parent.pid, signal.SIGKILL)
        while select.select([pipe], [], [], 20)[0] and pipe.read(1):
            pass
        assert select.select([pipe], [], [], 0)[0], "a worker outlived its parent"
    parent.join()


@pytest.mark.parametrize("coding", ["1/2", "2/3", "3/4"])
def test_the_decoder_takes_soft_bits_of_any_size(coding):
    """The metrics of the Viterbi kernel in VOLK 3.1.2 wrap at large ones. Ours must not."""
    encoder, decoder = mimosm.fec_encoder(2400, coding), mimosm.fec_decoder(2400, coding)
    bits = mimosm.bit_source().process(20 * encoder.bits)
    signs = 2.0 * encoder.process(bits) - 1
    assert all((decoder.process(size * signs) == bits).all() for size in (1, 9, 12, 1e6))


def test_no_source_needs_a_header_that_gnu_radio_3_10_1_lacks():
    sources = [
        path for folder in ("include", "lib", "python") for path in (ROOT / folder).rglob("*")
    ]
    texts = [path.read_text() for path in sources if path.suffix in (".h", ".cc")]
    used = set(re.findall(r"#include <gnuradio/(?!mimosm/)(.*)\.h>", "".join(texts)))
    assert used and used <= set(OLD_HEADERS.split()), "if 3.10.1 has the header, list it here"
