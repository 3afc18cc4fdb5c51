# SPDX-License-Identifier: GPL-3.0-or-later
"""The LTE receiver, on the base station of lte_cell.py and on recordings of commercial ones."""
import json
import re
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pmt
import pytest
from argument_cases import check_every_parameter
from companion import compile_example
from gnuradio import blocks, gr, mimosm
from gnuradio.mimosm.files.arrays import load_recording
from lte_cell import BINS, FRAME, RATE, Cell, broadcast_bits, gold, sss
from support import ROOT, Block, Feed, finish, logged, quietly, run_mimosm, shared_data

BLOCKS = [
    Block(
        mimosm.lte_mib_receiver,
        {},
        {
            "n_rx": [0, 17],
            "detector": ["ml"],
            "whiten": ["yes"],
            "cancel": [None],
            "max_offset": [-1, 5e5, np.nan],
        },
    )
]
NEAR = 8e3  # Hz; a narrow search saves time where the offset is not the subject
PLAIN = Cell(301, first_frame=1021, offset=2500, ppm=30)
# File, offset in kHz, clock in ppm, frames, and each cell's ports, first frame and its sample.
RECORDINGS = [
    ("tdd_1cell", -41.1, 20, 10, {253: (2, 603, 3618)}),
    ("fdd_2cells", -41.8, 22, 30, {142: (2, 588, 3560), 86: (2, 588, 3553)}),
    ("tdd_3cells", -36.1, 113, 30, dict.fromkeys([27, 28, 29], (2, 551, 11320))),
    ("tdd_4ports", -40.2, 113, 30, {354: (2, 89, 3107), 361: (4, 89, 3107)}),
]


def noise(rng, antennas, samples, snr_db):
    values = rng.standard_normal((antennas, 2 * samples), np.float32).view(np.complex64)
    return values * np.float32(10 ** (-snr_db / 20) / 2**0.5)


def on_air(rng, cells, snr_db, frames=5, n_rx=1):
    samples = int(frames * FRAME)
    signal = sum(cell.send(rng, samples, n_rx) for cell in cells)
    return (signal + noise(rng, n_rx, samples, snr_db)).astype(np.complex64)


@cache
def plain(frames=7):
    return on_air(np.random.default_rng(0), [PLAIN], 10, frames)


def receive(rx, **options):
    """The cells by number, and the MIBs."""
    receiver = mimosm.lte_mib_receiver(len(rx), **{"max_offset": NEAR} | options)
    mibs = receiver.process(rx, True)
    return {cell["cell"]: cell for cell in receiver.cells()}, mibs


def counts(rx, **options):
    return {number: cell["mibs"] for number, cell in receive(rx, **options)[0].items()}


def check(found, mibs, sent, frames):
    """Every frame is decoded, and all that is reported of it is what was sent."""
    cell = found[sent.number]
    assert cell["frames"] == cell["mibs"] == frames
    assert cell["duplex"] == ("tdd" if sent.tdd else "fdd")
    assert (cell["ports"], cell["resource_blocks"]) == (sent.ports, sent.blocks)
    assert cell["frequency_offset"] == pytest.approx(sent.offset, abs=100 + sent.doppler)
    assert cell["clock_ppm"] == pytest.approx(sent.ppm, abs=8)  # 0.6 samples in four frames
    own = [mib for mib in mibs if mib["cell"] == sent.number]
    for index, mib in enumerate(own):
        number = (sent.first_frame + index) % 1024
        assert (mib["frame_number"], mib["payload"]) == (number, sent.payload(number))
        late = mib["start"] - sent.start - index * FRAME * (1 + 1e-6 * sent.ppm)
        assert -1 < late < max(sent.delays) + 1


def decode(*words, status=0):
    done = run_mimosm("decode", *words, "--frame", "lte", "--json", status=status)
    return done.stderr if status else json.loads(done.stdout)["cells"]


def test_the_transmitter_gives_the_values_that_real_cells_send():
    assert "".join(map(str, gold(253, 16))) == "0111100011001010"
    assert "".join(map(str, (1 - sss(253, False)[:16]) // 2)) == "1010000100000111"
    assert len({tuple(broadcast_bits(253, 0xA65800, 2, quarter)) for quarter in range(4)}) == 4


@pytest.mark.parametrize(
    "sent, detector",
    [
        (Cell(0, False, 1, 6, 0, 0, 150e3, -120), "lmmse"),  # its first MIBs are all zeros
        (Cell(503, False, 2, 15, 1022, 17200.5, -150e3, 120, last_bits=0x1FFF), "lmmse"),
        (Cell(167, False, 4, 25, 7, 9000.2, 71.25e3, 120, load=1), "robust"),
        (Cell(89, True, 1, 75, 513, 8000.7, -149e3, -120, load=0), "robust"),
        (Cell(334, True, 2, 100, 2, 4321, 3.75e3, 20, last_bits=0x1555), "ls"),
        (Cell(260, True, 4, 50, 999, 16000, 146e3, -60), "lmmse"),
    ],
    ids=lambda value: getattr(value, "number", value),
)
def test_every_kind_of_cell_at_the_extremes(sent, detector, rng):
    found, mibs = receive(on_air(rng, [sent], 3), detector=detector, max_offset=150e3)
    assert list(found) == [sent.number]
    check(found, mibs, sent, 5)
    phich = sent.last_bits >> 10
    assert mibs[0]["phich_duration"] == ["normal", "extended"][phich >> 2]
    assert mibs[0]["phich_resource"] == [1 / 6, 1 / 2, 1, 2][phich & 3]


@pytest.mark.parametrize(
    "changes",
    [
        {"doppler": 300, "delays": (0, 1, 3, 4.4, 9.6), "ports": 4},
        {"silent_port": 1},
        {"gain_db": -200},
        {"gain_db": 200},
    ],
    ids=str,
)
def test_hard_channels_and_any_scale(changes, rng):
    sent = replace(PLAIN, **changes)
    assert counts(on_air(rng, [sent], 8 - sent.gain_db)) == {sent.number: 5}


@pytest.mark.parametrize("detector", ["ls", "lmmse"])
def test_the_channel_is_that_of_each_port_and_antenna(detector, rng):
    sent = replace(PLAIN, ports=4, delays=(0, 1))
    channel = sent.channel(rng, 2) * np.array([3, 0.01])[:, None, None]
    rx = sent.send(rng, 3 * FRAME, 2, channel=channel)
    rx += noise(rng, 2, 3 * FRAME, 30) * [[3], [0.01]]
    mib = receive(rx, detector=detector)[1][-1]
    late = mib["start"] - sent.start - 2 * FRAME * (1 + 1e-6 * sent.ppm)
    expected = (channel * np.exp(2j * np.pi * BINS * late / 128)).transpose(2, 0, 1)
    phase = np.exp(1j * np.angle(np.vdot(expected, mib["channel"])))  # of the oscillator
    errors = np.mean(np.abs(mib["channel"] - phase * expected) ** 2, axis=0)
    assert np.all(errors < [[9e-2], [1e-6]]) and mib["snr_db"] == pytest.approx(30, abs=3)


@pytest.mark.parametrize("tdd, step, late", [(False, 1, 0), (True, 3, 4)])
def test_cancelling_uncovers_the_cells_that_collide(tdd, step, late, rng):
    """A step of 3 gives them one PSS, and their pilots the same tones. The weakest may then be
    `late`: it shows in the second search, which knows the others' offsets from their pilots."""
    first = replace(PLAIN, tdd=tdd, load=0)
    cells = [
        replace(first, number=301 + step * i, ports=ports, gain_db=-7 * i, start=1000 + i / 2)
        for i, ports in enumerate([2, 4, 1])
    ]
    rx = on_air(rng, cells, 25, 8)
    found = counts(rx)
    assert found.pop(cells[2].number) >= 8 - late and found == {301: 8, 301 + step: 8}
    assert cells[2].number not in counts(rx, cancel=False)


def test_cells_with_nothing_in_common(rng):
    cells = [
        Cell(17, False, 2, 6, 100, 500, -120e3, 100, load=0.2),
        Cell(400, True, 1, 100, 900, 7000, 95e3, -80, -3, 0.2),
    ]
    found, mibs = receive(on_air(rng, cells, 20), max_offset=150e3)
    assert len(found) == 2
    for sent in cells:
        check(found, mibs, sent, 5)


def test_more_antennas_hear_a_cell_that_one_cannot(rng):
    rx = on_air(rng, [PLAIN], -8.5, 6, n_rx=4)
    assert counts(rx) == {301: 6} and counts(rx[:1]).get(301, 0) < 4


def test_an_interferer_is_rejected_and_a_dead_antenna_does_no_harm(rng, isa):
    rx = on_air(rng, [PLAIN], 10, n_rx=4)
    rx += np.array([[1], [1j], [-0.7], [0]]) * noise(rng, 1, rx.shape[1], -20)
    rx[3] = 0
    assert counts(rx) == {301: 5} and not counts(rx, whiten=False)


def test_spurs_and_dc_are_taken_out(rng):
    rx = on_air(rng, [PLAIN], 3, 8) + 10
    time = np.arange(rx.shape[1])
    for tone in (-25, -7, 14, 29):  # each 25 dB above a tone of the cell
        cycles = (15e3 * tone + PLAIN.offset + 300) / RATE
        rx += (10**2.5 / 128) ** 0.5 * np.exp(2j * np.pi * cycles * time)
    assert counts(rx) == {301: 8} and counts(rx, whiten=False).get(301, 0) < 8


def test_it_follows_a_drifting_oscillator_and_steps_of_the_gain(rng):
    rx = on_air(rng, [PLAIN], 5, 20)
    seconds = np.arange(rx.shape[1]) / RATE
    rx *= np.exp(1j * np.pi * 3000 * seconds**2) * np.where(seconds % 0.046 < 0.023, 1, 10)
    cell = receive(rx)[0][301]
    assert cell["mibs"] == 20 and cell["frequency_offset"] == pytest.approx(2500 + 570, abs=200)


def test_lost_samples_a_new_cell_and_one_that_goes(rng):
    before = on_air(rng, [PLAIN], 10, 4)
    later = on_air(rng, [replace(PLAIN, start=6543, first_frame=3), Cell(5, offset=2500)], 10, 13)
    silence = np.zeros((1, 100 * FRAME), np.complex64)
    found, mibs = receive(np.hstack([before, later, silence]))
    assert [mib["frame_number"] for mib in mibs if mib["cell"] == 301][-2:] == [14, 15]
    assert found[301]["frames"] == 17 and found[301]["mibs"] >= 4 + 5
    assert found[5]["frames"] == found[5]["mibs"] >= 5


def test_mibs_that_do_not_count_up_make_no_cell(rng):
    one = replace(PLAIN, offset=0, ppm=0).send(rng, FRAME)
    assert not counts(np.tile(one, 5) + noise(rng, 1, 5 * FRAME, 20))


@pytest.mark.parametrize("fault", [np.nan, np.inf, 1e12, 0])
def test_a_fault_spoils_only_its_frame(fault):
    rx = plain().copy()
    rx[0, FRAME + 500 : FRAME + 3500] = fault
    found, mibs = receive(rx)
    assert [mib["frame_number"] for mib in mibs] == [1021, 1023, 0, 1, 2, 3]
    assert found[301]["frames"] == 7 and all(np.isfinite(mib["channel"]).all() for mib in mibs)


def test_a_stream_that_is_cut_gives_its_whole_subframes():
    receiver = mimosm.lte_mib_receiver(max_offset=NEAR)
    for length in (0, 1, 127, 5000, FRAME, 22000, 22121, 50000, 4 * FRAME, 4 * FRAME + 2930):
        receiver.reset()
        whole = max(length - 1000 - 1920 + FRAME, 0) // FRAME
        assert len(receiver.process(plain()[:, :length], True)) == whole * (whole > 1), length


def test_what_is_no_lte_gives_no_cell(rng):
    size = 5 * FRAME
    for rx in (
        noise(rng, 1, size, 0),
        np.zeros((1, size)),
        np.full((1, size), np.nan),
        np.full((1, size), 3e38),
        np.exp(0.01j * np.arange(size))[None],
        rng.integers(2**32, size=(1, 2 * size), dtype=np.uint32).view(np.complex64),
        plain().conj(),
        plain()[:, ::2],
    ):
        assert receive(rx) == ({}, [])


@pytest.mark.slow
def test_noise_gives_no_cell_in_1e8_samples(rng):
    receiver = mimosm.lte_mib_receiver()
    for _ in range(100):
        assert not receiver.process(noise(rng, 1, 10**6, 0))
    assert not receiver.process(np.zeros(0), True) and not receiver.cells()


@pytest.mark.slow
def test_all_504_cells_at_random_settings(rng):
    for number in range(504):
        sent = Cell(
            number,
            bool(rng.integers(2)),
            int(rng.choice([1, 2, 4])),
            first_frame=int(rng.integers(1024)),
            start=rng.uniform(0, 17000),
            offset=rng.uniform(-150e3, 150e3),
            ppm=rng.uniform(-120, 120),
        )
        assert counts(on_air(rng, [sent], 3, 3), max_offset=150e3) == {number: 3}, sent


def test_the_scheduler_and_any_pieces_give_what_process_gives(capfd):
    rx = np.vstack([plain()[0, : 5 * FRAME + 3000], plain()[0, 1 : 5 * FRAME + 3001]])
    receiver = mimosm.lte_mib_receiver(2, max_offset=NEAR)
    expected, cells = receiver.process(rx, True), receiver.cells()
    pieces = np.array_split(rx, [1, 1, 77, 19200, 76799, 76801, 90000], axis=1)
    again = [mib for piece in pieces for mib in receiver.process(piece, piece is pieces[-1])]
    assert len(expected) == 6 and receiver.cells() == cells
    np.testing.assert_equal(again, expected)
    graph, feeds = gr.top_block(), [Feed(row) for row in rx]
    stores = {"mibs": blocks.message_debug(), "channels": blocks.message_debug()}
    for port, feed in enumerate(feeds):
        graph.connect(feed.block, (receiver, port))
    for name, store in stores.items():
        graph.msg_connect(receiver, name, store, "store")
    for run, most in enumerate((10**6, 333)):  # the second is a restart
        for feed in feeds:
            feed.block.seek(0, 0)
        graph.start(most)
        finish(graph)
        assert receiver.cells() == cells and stores["mibs"].num_messages() == 6 * (run + 1)
        for index, mib in enumerate(expected, 6 * run):
            channel = pmt.to_python(pmt.cdr(stores["channels"].get_message(index)))
            message = pmt.to_python(stores["mibs"].get_message(index))
            np.testing.assert_equal(message | {"channel": channel.reshape(72, 2, 2)}, mib)
    assert not logged(capfd)


def test_a_flowgraph_says_once_that_it_finds_nothing(capfd):
    graph, receiver = gr.top_block(), mimosm.lte_mib_receiver(max_offset=0)
    graph.connect(blocks.null_source(8), blocks.head(8, int(2.2 * RATE)), receiver)
    graph.start()
    finish(graph)
    (warning,) = logged(capfd)
    assert "1.92 MS/s" in warning


def test_wrong_parameters_are_named():
    check_every_parameter(BLOCKS[0])
    with pytest.raises(ValueError, match="2 antennas"):
        mimosm.lte_mib_receiver(2).process(np.zeros((3, 9)))


@pytest.mark.parametrize("rate", [1.92e6, 1.4e6, 2.048e6, 1920700, 7.68e6])
def test_the_command_at_any_sample_rate(rate, rng, tmp_path, monkeypatch):
    monkeypatch.setattr("gnuradio.mimosm.files.resampling._PIECE", 30000)
    sent, size = replace(PLAIN, tdd=True, ppm=-120), int(rate * 0.05)
    rx = sent.send(rng, size, 1, rate) + noise(rng, 1, size, 20)
    rx.astype(np.complex64).tofile(tmp_path / "a.cf32")
    assert decode(tmp_path / "a.cf32", "--samp-rate", rate, "--max-offset", NEAR) == [
        {
            "cell": 301,
            "duplex": "tdd",
            "ports": 2,
            "resource_blocks": 50,
            "frames": 5,
            "mibs": 5,
            "frequency_offset": pytest.approx(2500, abs=30),
            "clock_ppm": pytest.approx(-120, abs=3),
        }
    ]


def test_the_command_prints_plots_and_refuses(tmp_path):
    path, picture = tmp_path / "a.npy", tmp_path / "a.png"
    np.save(path, np.vstack([plain(), -plain()]))
    words = ["--max-offset", NEAR, "--detector", "LS", "--no-whiten", "--no-cancel"]
    done = run_mimosm("decode", path, "--frame", "LTE", *words, "--plot", picture)
    assert done.stdout.splitlines()[1].split()[:6] == ["301", "fdd", "2", "50", "7", "7"]
    assert "taken as 1.92e6" in done.stderr and picture.stat().st_size > 20000
    done = run_mimosm("decode", path, "--frame", "lte", "--json", "--samp-rate", 7.68e6, *words)
    assert json.loads(done.stdout) == {"cells": []} and "No LTE cell" in done.stderr
    for wrong, cause in (
        (["--samp-rate", 1.92], "at least 1095000 Hz"),
        (["--samp-rate", 1e11], "too far"),
        (["--detector", "ml"], "ls, lmmse or robust"),
        (["--max-offset", 1e6], "max_offset"),
        (["--modulation", "qpsk"], "--modulation does not apply"),
    ):
        assert cause in decode(path, *wrong, status=2)


def test_the_example_reads_a_file_of_an_rtl_sdr(tmp_path):
    (plain().view(np.float32) * 20 + 128).astype(np.uint8).tofile(tmp_path / "a.cu8")
    script, environment = compile_example(ROOT / "examples/lte_file.grc", tmp_path)
    text = quietly(sys.executable, script, "--path", tmp_path / "a.cu8", env=environment).stdout
    assert re.findall(r"frame_number \. (\d+)", text) == "1021 1022 1023 0 1 2 3".split()


@cache
def recording(name):
    whole = load_recording(shared_data(f"air/lte_{name}.cu8"))
    return whole.take(0, len(whole))


@pytest.mark.parametrize("name, khz, ppm, frames, known", RECORDINGS, ids=str)
def test_every_frame_of_the_commercial_cells(name, khz, ppm, frames, known):
    found, mibs = receive(recording(name), max_offset=150e3)
    for number, (ports, first_frame, start) in known.items():
        cell, first = found[number], next(mib for mib in mibs if mib["cell"] == number)
        assert (cell["duplex"], cell["ports"], cell["resource_blocks"]) == (name[:3], ports, 100)
        assert cell["frames"] == cell["mibs"] == frames
        assert cell["frequency_offset"] == pytest.approx(1e3 * khz, abs=150)
        assert cell["clock_ppm"] == pytest.approx(ppm, abs=3)
        assert first["frame_number"] == first_frame and abs(first["start"] - start) < 2


@pytest.mark.slow
def test_the_manual_has_the_counts_of_each_receiver():
    manual = (ROOT / "docs/lte.md").read_text()
    for detector in ("ls", "lmmse", "robust"):
        row = f"| `{detector}` |"
        for whiten, cancel in ((False, False), (True, False), (False, True), (True, True)):
            options = {
                "detector": detector,
                "whiten": whiten,
                "cancel": cancel,
                "max_offset": 150e3,
            }
            sums = [0, 0]
            for name, *_, known in RECORDINGS:
                for number, mibs in counts(recording(name), **options).items():
                    sums[number not in known] += mibs
            row += f" {sums[0]}{f' + {sums[1]}' * bool(sums[1])} |"
        assert row in manual
