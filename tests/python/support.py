# SPDX-License-Identifier: GPL-3.0-or-later
"""Oracles in plain NumPy, and ways to run blocks and commands."""
import io
import json
import os
import subprocess
import tempfile
import threading
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from unittest import mock

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from gnuradio.mimosm import cli
from scipy.linalg import toeplitz
from scipy.special import j0

ROOT = Path(__file__).resolve().parents[2]
# Statistical checks allow this many standard errors: one in 150,000 would fail by chance.
SIGMAS = 4.5


@dataclass
class Block:
    """What test_promises.py and test_arguments.py must know of a block."""

    kind: type
    # Arguments that it accepts.
    valid: dict
    # Wrong values, for each parameter that argument_cases.WRONG does not cover.
    wrong: dict = field(default_factory=dict)
    # By name, a function that makes the block, and one that makes the arguments of `process` from
    # a random generator. The first case is a small one. Without any, the block is no frame block,
    # and its own file holds it to the promises.
    streams: dict = field(default_factory=dict)
    # The frames after a fault that it spoils too, in the first case; None if it is never forgotten.
    memory: int | None = 0
    # Whether what it has learned or counted outlasts a restart.
    learns: bool = False
    # By setter, a function that makes a value from a random generator, unless 0.001 to 0.1 will do.
    setters: dict = field(default_factory=dict)
    # For a block with a seed: (seed, count) -> that many independent values of mean 0.
    draw: object = None


def shared_data(name):
    """Recordings are not part of the project. They lie beside it, or where MIMOSM_DATA says."""
    named = os.environ.get("MIMOSM_DATA")
    folder = Path(named).resolve() if named else ROOT.parent / "shared" / "data"
    if named and not folder.is_dir():
        pytest.fail(f"MIMOSM_DATA is {named}, which is no folder")
    if not (folder / name).exists():
        pytest.skip(f"MIMOSM_DATA names no folder with {name}; see docs/test-data.md")
    return folder / name


def gaussian(rng, *shape):
    return (rng.normal(size=(*shape, 2)) @ [1, 1j] / np.sqrt(2)).astype(np.complex64)


def ring(antennas, spacing):
    """The correlation of a linear array within a ring of scatterers; `spacing` in wavelengths."""
    return toeplitz(j0(2 * np.pi * spacing * np.arange(antennas)))


def to_bits(labels, width):
    return (np.asarray(labels)[:, None] >> np.arange(width - 1, -1, -1) & 1).astype(np.uint8)


def to_labels(bits, width):
    return bits.reshape(-1, width).astype(np.int64) @ (1 << np.arange(width - 1, -1, -1))


def transmit(rng, book, n_rx, count, noise_var, hold=1):
    """Returns labels, rx, csi, and the matrix of each channel use."""
    labels = rng.integers(2**book.bits, size=count)
    x = book.points(labels).reshape(-1, book.n_tx)
    item = np.arange(len(x)) // (hold or len(x))
    csi = gaussian(rng, item[-1] + 1, n_rx, book.n_tx)
    y = np.einsum("urt,ut->ru", csi[item], x) + np.sqrt(noise_var) * gaussian(rng, n_rx, len(x))
    return labels, y.astype(np.complex64), csi, csi[item]


def distances(points, y, h):
    """‖y − Hx‖² in double as [codeword, label], for points [label, slot, n_tx]."""
    slots = points.shape[1]
    x = np.ascontiguousarray(points.transpose(1, 2, 0), np.result_type(points, y, h, float))
    ys, hs = y.T.reshape(-1, slots, len(y), 1), h.reshape(-1, slots, *h.shape[1:])
    metrics = np.empty((len(ys), len(points)))
    for first in range(0, len(points), 4096):  # as many as the cache holds
        some = np.ascontiguousarray(x[..., first : first + 4096])
        for row, one_y, one_h in zip(metrics, ys, hs):
            errors = one_y - one_h @ some
            row[first : first + 4096] = np.sum((errors * errors.conj()).real, axis=(0, 1))
    return metrics


def margins(metrics):
    """The least metric with each bit 0, less the least with it 1, as [codeword, bit]."""
    columns = []
    while metrics.shape[1] > 1:
        zeros, ones = np.hsplit(metrics, 2)
        columns.append(zeros.min(axis=1) - ones.min(axis=1))
        metrics = np.minimum(zeros, ones)
    return np.transpose(columns)


def assert_mean(samples, expected):
    """The mean over the first axis, whose entries are independent, is `expected`."""
    error = np.std(samples, axis=0, ddof=1) / np.sqrt(len(samples))
    np.testing.assert_array_less(np.abs(np.mean(samples, axis=0) - expected), SIGMAS * error + 1e-6)


def assert_near(samples, reference, its_error):
    """The same for a reference that was itself simulated, with this relative standard error."""
    error = np.hypot(np.std(samples, ddof=1) / np.sqrt(len(samples)), its_error * reference)
    assert abs(np.mean(samples) - reference) < SIGMAS * error, (np.mean(samples), reference, error)


def assert_ber(point, reference, its_error=0):
    """The same for a point of the simulator, whose trials are independent."""
    trials, errors = point["trials"], point["bit_errors"]
    variance = (point["trial_bit_errors_squared"] - errors**2 / trials) * trials / (trials - 1)
    error = np.hypot(variance**0.5 / point["bits"], its_error * reference)
    assert abs(point["ber"] - reference) < SIGMAS * error, (point["ber"], reference, error)


def finish(graph, seconds=30):
    """Waits for a started flowgraph, and fails instead of hanging."""
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    waiter.join(seconds)
    ended = not waiter.is_alive()
    graph.stop()
    assert ended, "the flowgraph did not end"


_KINDS = {"uint8": "b", "float32": "f", "complex64": "c"}


def ports(groups):
    """Splits the arguments or results of `process` into one array per port."""
    groups = groups if isinstance(groups, (tuple, list)) else [groups]
    return [port for group in groups for port in (group if group.ndim == 2 else [group])]


def source(array, tags=(), repeat=False):
    make = getattr(blocks, "vector_source_" + _KINDS[array.dtype.name])
    return make(array.ravel().tolist(), repeat, int(np.prod(array.shape[1:])), list(tags))


def sink(like):
    return getattr(blocks, "vector_sink_" + _KINDS[like.dtype.name])(int(np.prod(like.shape[1:])))


class Feed:
    """A source of an array. It reads a file, since a vector source converts number by number."""

    def __init__(self, array, repeat=False):
        with tempfile.NamedTemporaryFile() as file:
            array.tofile(file)
            file.flush()
            self.block = blocks.file_source(array[:1].nbytes, file.name, repeat)


class Tap:
    """A sink for items like those of an array, in the same way."""

    def __init__(self, like):
        self._like, self._file = like, tempfile.NamedTemporaryFile()
        self.size = like.itemsize * int(np.prod(like.shape[1:]))
        self.block = blocks.file_sink(self.size, self._file.name)

    def array(self):
        """Once the flowgraph has ended."""
        self.block.close()
        self.block.do_update()
        return np.fromfile(self._file.name, self._like.dtype).reshape(-1, *self._like.shape[1:])


def tag(offset, key, value=0):
    return gr.python_to_tag(
        {"offset": offset, "key": pmt.intern(key), "value": pmt.to_pmt(value), "srcid": pmt.PMT_F}
    )


def run_block(block, inputs, like, tags=None, max_items=10**7):
    """Streams one array per input port through `block`. Returns a sink for each port of `like`."""
    graph, sinks = gr.top_block(), [sink(port) for port in like]
    for port, array in enumerate(inputs):
        graph.connect(source(array, (tags or {}).get(port, ())), (block, port))
    for port, (end, array) in enumerate(zip(sinks, like)):
        limit = [] if inputs else [blocks.head(array[0].nbytes, len(array))]
        graph.connect((block, port), *limit, end)
    graph.start(max_items)
    finish(graph)
    return sinks


def logged(capfd):
    """The warnings and errors of GNU Radio's log since the last call."""
    return complaints("".join(capfd.readouterr()))


def complaints(text):
    return [line for line in text.splitlines() if ":warning:" in line or ":error:" in line]


def wait_for(condition, seconds=60, pause=0.005):
    deadline = time.monotonic() + seconds
    while not (met := condition()) and time.monotonic() < deadline:
        time.sleep(pause)
    return met


def command(*words, status=0, **options):
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, timeout=280, **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done


def quietly(*words, **options):
    """As `command`, for a flowgraph that is right, and so must log nothing."""
    done = command(*words, **options)
    assert not complaints(done.stdout + done.stderr)
    return done


def run_mimosm(*words, status=0, cwd="."):
    """As command("mimosm", ...), but in this process, which saves starting Python."""
    out, err, before = io.StringIO(), io.StringIO(), os.getcwd()
    arguments = mock.patch("sys.argv", ["mimosm", *map(str, words)])
    with arguments, redirect_stdout(out), redirect_stderr(err):
        os.chdir(cwd)
        try:
            ended = cli.main()
        except SystemExit as request:
            ended = request.code
        finally:
            os.chdir(before)
    assert ended == status, out.getvalue() + err.getvalue()
    return subprocess.CompletedProcess(words, ended, out.getvalue(), err.getvalue())


def simulate(folder, line, status=0):
    """The result of `mimosm sim`, or its complaint."""
    words = "sim", "--out", "result.json", "--jobs", 1, *line.split()
    done = run_mimosm(*words, status=status, cwd=folder)
    return done.stderr if status else json.loads((folder / "result.json").read_text())
