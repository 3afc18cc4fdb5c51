# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode --frame wifi`. The recordings hold real addresses, so no assertion may show their
bytes."""
import json
import re
import struct
import sys

import numpy as np
import pytest
from companion import compile_example
from gnuradio import mimosm
from scipy.io import loadmat
from scipy.signal import resample_poly
from support import ROOT, gaussian, quietly, run_mimosm, shared_data
from wifi_frames import aggregated, frame, with_fcs

# The MPDUs with a good FCS that a plain receiver finds, and their bytes.
RECORDINGS = {
    "cable_6m": (20, 1520),
    "cable_9m": (18, 1368),
    "cable_12m": (20, 1520),
    "cable_18m": (18, 1368),
    "cable_36m": (18, 1368),
    "cable_mcs0": (18, 1530),
    "cable_mcs0_sgi": (17, 1454),
    "cable_mcs2": (35, 2074),
    "cable_mcs4": (18, 1530),
    "cable_mcs5": (21, 1626),
    "cable_mcs7": (19, 1668),
    "air_mcs2": (11, 864),
    "air_mcs3": (15, 966),
    "sim_54m": (1, 1537),
    "sim_mcs7_sgi": (1, 1537),
    "gen_2x2": (16, 2636),
    "gen_3x3": (16, 2636),
    "gen_4x4": (16, 2636),
    "gen_stbc_2x1": (8, 2400),
}


def frames_in(path, *options):
    text = run_mimosm("decode", path, "--frame", "wifi", "--json", *options).stdout
    return json.loads(text)["frames"]


def records_in(path):
    """Each is its time in microseconds, its radiotap header and its MPDU."""
    data, at = path.read_bytes(), 24
    assert struct.unpack_from("<IHH12xI", data) == (0xA1B2C3D4, 2, 4, 127)
    while at < len(data):
        seconds, microseconds, length, header = struct.unpack_from("<III6xH", data, at)
        record, at = data[at + 16 : at + 16 + length], at + 16 + length
        yield 10**6 * seconds + microseconds, record[:header], record[header:]


@pytest.mark.parametrize("name", RECORDINGS)
def test_the_recordings_give_their_mpdus(name, tmp_path):
    path = shared_data(f"air/wifi_{name}.{'txt' if 'sim' in name else 'ci16'}")
    channels = ("--channels", name[-1]) if name.startswith("gen") else ()
    frames = frames_in(path, *channels, "--pcap", tmp_path / "out.pcap")
    sizes = [len(mpdu) for *_, mpdu in records_in(tmp_path / "out.pcap")]
    assert (sum(found["good"] for found in frames), sum(sizes)) == RECORDINGS[name]
    skipped = [found["streams"] for found in frames if found["skipped"]]
    assert skipped == ([2] * 5 if name == "air_mcs3" else [])


@pytest.mark.parametrize("detector, least", [("auto", 51), ("mmse", 38), ("kbest", 51)])
def test_the_weak_recording(detector, least):
    path = shared_data("air/wifi_gen_2x2_weak.ci16")
    frames = frames_in(path, "--channels", 2, "--detector", detector)
    assert len(frames) == 60 and sum(found["good"] for found in frames) >= least


@pytest.mark.parametrize("mcs", [13, 28])
def test_the_transmitter_equals_an_independent_one(mcs):
    """That one tapers the first and the last sample of each symbol."""
    path = shared_data(f"air/wifi_gen_tx_mcs{mcs}.cf32")
    theirs = np.fromfile(path, np.complex64).reshape(-1, mcs // 8 + 1).T
    (found,) = mimosm.wifi_rx(len(theirs)).process(theirs, last=True)
    sender = mimosm.wifi_tx(mcs, aggregate=3, backoff_db=20, padding=0, scrambler=0b0110110)
    difference = 10 * sender.process(found["packets"]) - theirs
    assert abs(difference.reshape(len(theirs), -1, 80)[..., 1:-1]).max() < 1e-5


PACKETS = [bytes([n]) * (20 + n) for n in range(4)]


@pytest.fixture
def samples():
    """Two antennas, with a frame every 4,000 samples from 1,000 on."""
    sent = [
        frame(with_fcs(PACKETS[0]), legacy_rate=54),
        frame(aggregated(PACKETS[1:3]), 12, short_guard=True, aggregate=True),
        frame(with_fcs(PACKETS[3]), 3, stbc=1),
        frame(bytes(99), 17),
    ]
    rx = 0.003 * gaussian(np.random.default_rng(0), 2, 17_000)
    for start, own in zip(range(1000, 17_000, 4000), sent):
        rx[:, start : start + own.shape[1]] += (
            np.array([[1, 0.5, 0.2], [1, -0.5j, 0]])[:, : len(own)] @ own
        )
    return rx


def test_json_pcap_and_saved_channels(samples, tmp_path):
    np.save(path := tmp_path / "rx.npy", samples)
    frames = frames_in(path, "--pcap", tmp_path / "out.pcap", "--save", tmp_path / "out.npz")
    keys = "start", "rate_mbps", "mcs", "streams", "good", "bad", "skipped"
    assert [tuple(found[key] for key in keys) for found in frames] == [
        (1000, 54, None, 1, 1, 0, None),
        (5000, 86.7, 12, 2, 2, 0, None),
        (9000, 26, 3, 1, 1, 0, None),
        (13000, 39, 17, 3, 0, 0, "too few antennas"),
    ]
    times, headers, mpdus = zip(*records_in(tmp_path / "out.pcap"))
    assert times == (50, 250, 250, 450) and list(mpdus) == list(map(with_fcs, PACKETS))
    assert [header.hex(" ", -4) for header in headers] == [
        "00001200 07000000 32000000 00000000 106c",
        "00001c00 03001800 fa000000 00000000 103f040c 02000000 04000000",
        "00001c00 03001800 fa000000 00000000 103f040c 02000000 0c000000",
        "00001400 03000800 c2010000 00000000 103f2003",
    ]
    frames_in(path, "--save", tmp_path / "out.mat")
    for saved in (np.load(tmp_path / "out.npz"), loadmat(tmp_path / "out.mat")):
        channel = saved["channel"]
        assert channel.shape == (4, 56, 2, 3) and np.isnan(channel[0, ..., 1:]).all()
        assert np.flatnonzero(np.isnan(channel[0, :, 0, 0])).tolist() == [0, 1, 54, 55]
        np.testing.assert_allclose(abs(channel[3]), [[[1, 0.5, 0.2], [1, 0.5, 0]]] * 56, atol=0.01)
        np.testing.assert_equal(saved["mcs"].ravel(), [np.nan, 12, 3, 17])


def test_the_table_and_another_sample_rate(samples, tmp_path):
    np.save(path := tmp_path / "rx.npy", resample_poly(samples, 5, 4, axis=1))
    done = run_mimosm("decode", path, "--frame", "WiFi", "--samp-rate", 25e6, "--whiten")
    rows = [line.split() for line in done.stdout.splitlines()]
    assert rows[1][:7] == "1250 54.0 - 1 24 1 0".split() and rows[2][-1] == "A-MPDU"
    assert "4 frames, of which 1 skipped; 4 good and 0 bad MPDUs" in done.stderr
    done = run_mimosm("decode", path, "--frame", "wifi", "--json", "--save", tmp_path / "none.npz")
    assert json.loads(done.stdout) == {"frames": []} and "Check --samp-rate" in done.stderr


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--samp-rate 10e6", "at least"),
        ("--detector zf", "auto, mmse, ml or kbest"),
        ("--antennas 0 --whiten", "two or more antennas"),
        ("--modulation qpsk", "does not apply"),
        ("--pcap rx.npy", "overwrite the input"),
        ("--pcap a.npz --save a.npz", "the same file"),
        ("--save out.txt", ".npz or .mat"),
    ],
)
def test_wrong_options_name_their_cause(options, cause, samples, tmp_path):
    np.save(tmp_path / "rx.npy", samples)
    done = run_mimosm(
        "decode", "rx.npy", "--frame", "wifi", *options.split(), status=2, cwd=tmp_path
    )
    assert cause in done.stderr and not done.stdout


def test_the_example_reads_a_file(samples, tmp_path):
    (3000 * samples[0]).view(np.float32).astype(np.int16).tofile(tmp_path / "a.ci16")
    script, environment = compile_example(ROOT / "examples/wifi_file.grc", tmp_path)
    text = quietly(sys.executable, script, "--path", tmp_path / "a.ci16", env=environment).stdout
    assert re.findall(r"good \. (\d+)", text) == ["1", "0", "1", "0"]


def test_the_simulated_link_follows_the_snr(tmp_path):
    script, environment = compile_example(ROOT / "examples/wifi_link.grc", tmp_path)
    noisy, clean = (
        quietly(sys.executable, script, f"--snr-db={snr}", env=environment).stdout
        for snr in (-8, 30)
    )
    assert (noisy.count("good . 1"), clean.count("good . 1")) == (0, 10)
