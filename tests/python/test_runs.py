# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs that are interrupted, and runs on a Dask cluster of this machine."""
import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import numpy as np
import pytest
from gnuradio.mimosm import sim
from support import ROOT, command, wait_for


@contextmanager
def started(words, folder):
    with open(folder / "log", "a") as log, subprocess.Popen(
        list(map(str, words)),
        cwd=folder,
        stdout=log,
        stderr=log,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def saved_codewords(folder):
    path = folder / "r.json.checkpoint"
    points = json.loads(path.read_text())["points"].values() if path.exists() else []
    return sum(point["codewords"] for point in points)


def curves(folder):
    return json.loads((folder / "r.json").read_text())["curves"]


def slow_plugin(folder):
    """Its batches take a while, and it notes each one's seed."""
    (folder / "slow.py").write_text(
        "import time\nimport numpy as np\nfrom gnuradio.mimosm import sim\n"
        "@sim.own_link(bits=1)\ndef slow(bits, noise_var, seed):\n"
        "    time.sleep(0.05)\n"
        f"    open({str(folder / 'seeds')!r}, 'a').write(f'{{seed}}\\n')\n"
        "    return bits ^ (np.random.default_rng(seed).random(len(bits)) < noise_var)\n"
    )
    return "sim --plugin slow.py --link slow --snr 10,41,42 --errors 100 --out r.json".split()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_same_command_resumes(how, tmp_path):
    words, seeds = ["mimosm", *slow_plugin(tmp_path), "--jobs", 2], tmp_path / "seeds"
    command(*words[:-1], 8, cwd=tmp_path)
    expected, batches = curves(tmp_path), len(set(seeds.read_text().split()))
    with started(words, tmp_path) as process:
        assert wait_for(lambda: saved_codewords(tmp_path) > 0)
        process.send_signal(how)
        assert process.wait(30) in (130, -signal.SIGKILL)
    assert curves(tmp_path)[0]["points"][0] == expected[0]["points"][0]  # the file is whole
    seeds.unlink()
    assert "resuming" in command(*words, cwd=tmp_path).stderr
    assert curves(tmp_path) == expected and len(seeds.read_text().split()) < batches - 5
    assert not (tmp_path / "r.json.checkpoint").exists()


def test_a_killed_local_worker_is_replaced(tmp_path):
    def once(bits, noise_var, seed):
        if os.getpid() != parent and seed % 7 == 0 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return bits ^ (np.random.default_rng(seed).random(len(bits)) < noise_var)

    parent = os.getpid()
    alone, shared = (sim.run(link=sim.own_link(1)(once), snr=40, jobs=jobs) for jobs in (1, 3))
    assert (tmp_path / "died").exists() and alone["curves"] == shared["curves"]
    fatal = sim.own_link(1)(lambda bits, *_: bits if os.getpid() == parent else os._exit(1))
    with pytest.raises(ChildProcessError, match="keep dying"):
        sim.run(link=fatal, snr=0, jobs=2)


def test_a_checkpoint_serves_only_its_own_points(tmp_path):
    class Stop(Exception):
        pass

    def noisy(bits, noise_var, seed):
        if noise_var < 0.01:
            raise Stop
        return 1 - bits

    link, out = sim.own_link(1)(noisy), tmp_path / "r.json"
    with pytest.raises(Stop):
        sim.run(link=link, snr=[0, 1, 2, 30], out=out, jobs=1)
    kept = (tmp_path / "r.json.checkpoint").read_text()
    other = {"codebook": "ssk-2tx", "n_rx": 1, "snr": 0}
    assert sim.run(other, out=out)["curves"] == sim.run(other)["curves"]
    assert (tmp_path / "r.json.checkpoint").read_text() == kept
    (tmp_path / "r.json.checkpoint").write_text("[]")
    with pytest.raises(ValueError, match="no checkpoint"):
        sim.run(other, out=out)


def test_memory_stays_flat():
    script = (
        "import resource, sys\nfrom gnuradio.mimosm import sim\n"
        "sim.run(codebook='smx-2tx-16qam', n_rx=2, snr=99, max_codewords=sys.argv[1], jobs=1)\n"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    short, long = (int(command(sys.executable, "-c", script, n).stdout) for n in (4e6, 4e7))
    assert long < 1.05 * short


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("detector", ["ml", "mmse"])
def test_batches_reuse_their_pages(detector, jobs):
    """Fresh arrays would cost a batch about 500 faults, and the long run has 110 batches more."""
    script = (
        "import resource, sys\nfrom gnuradio.mimosm import sim\n"
        f"sim.run(codebook='smx-2tx-16qam', n_rx=2, detector='{detector}', snr=99,"
        f" max_codewords=sys.argv[1], jobs={jobs})\n"
        "whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN\n"
        "print(sum(resource.getrusage(who).ru_minflt for who in whose))"
    )
    short, long = (int(command(sys.executable, "-c", script, n).stdout) for n in (4e5, 4e6))
    assert long - short < 110 * 50


def test_a_cluster_gives_the_same_counts_and_survives_a_killed_worker(tmp_path):
    own = slow_plugin(tmp_path)
    ours = [
        "sim",
        ROOT / "examples/scenarios/detectors.yaml",
        "--max-codewords",
        200,
        "--out",
        "r.json",
    ]
    expected = []
    for words in (own, ours):
        command("mimosm", *words, "--jobs", 8, cwd=tmp_path)
        expected.append(curves(tmp_path))
    file = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    dask = [sys.executable, "-m"]
    with ExitStack() as stack:
        words = [
            *dask,
            "distributed.cli.dask_scheduler",
            *local,
            "--port",
            0,
            "--scheduler-file",
            file,
        ]
        stack.enter_context(started(words, tmp_path))
        assert wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        words = [
            *dask,
            "distributed.cli.dask_worker",
            address,
            *local,
            "--no-nanny",
            "--nthreads",
            1,
        ]
        workers = [stack.enter_context(started(words, tmp_path)) for _ in range(2)]
        assert wait_for(lambda: (tmp_path / "log").read_text().count("Registered to") == 2)
        command("mimosm", *ours, "--scheduler", file, cwd=tmp_path)
        assert curves(tmp_path) == expected[1]
        with started(["mimosm", *own, "--scheduler", address], tmp_path) as process:
            assert wait_for(lambda: saved_codewords(tmp_path) > 0)
            workers[0].kill()
            assert process.poll() is None and process.wait(120) == 0, (tmp_path / "log").read_text()
    assert curves(tmp_path) == expected[0]
