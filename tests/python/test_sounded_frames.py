# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode` on frames whose antennas share their training, and then sound the channel."""
import json

import numpy as np
import pytest
from scipy.io import loadmat
from support import ROOT, gaussian, run_mimosm, shared_data

BINS = np.r_[-26:0, 1:27]
IS_PILOT = np.isin(BINS, [-21, -7, 7, 21])
EXAMPLE = ROOT / "examples/frames/ofdm_2x2.yaml"


def decode(recording, frame, folder):
    """The reports, and what is saved."""
    words = "decode", recording, "--frame", frame, "--json", "--save", folder / "frames.npz"
    return json.loads(run_mimosm(*words).stdout)["frames"], np.load(folder / "frames.npz")


def signs(symbols):
    return np.array([symbols.real > 0, symbols.imag > 0])


def test_a_real_2x2_link_gives_the_bits_that_were_sent(tmp_path):
    frames, saved = decode(shared_data("air/ofdm_2x2_rx.mat"), EXAMPLE, tmp_path)
    sent = []
    for name, key in (("tx1", "TX_signal"), ("tx2", "TX_signal_2")):
        samples = loadmat(shared_data(f"air/ofdm_2x2_{name}.mat"))[key].ravel()[::2]
        sent.append(np.fft.fft(samples[464:].reshape(2, 80)[:, 16:])[:, BINS[~IS_PILOT]].ravel())
    broken, clean = frames  # the recording has a break just after the first one's training
    assert broken["snr_db"] < 0 and clean["start"] == 1939 + 320  # after the short training
    assert signs(np.array(sent)).size == 384
    assert np.array_equal(signs(saved["symbols"][1]), signs(np.array(sent)))
    assert max(clean["evm_db"]) < -24  # least squares with zero forcing gives -20


def symbol(values, prefix):
    """[antenna, subcarrier] to samples."""
    spectrum = np.zeros((len(values), 64), complex)
    spectrum[:, BINS] = values
    return np.fft.ifft(spectrum, norm="ortho")[:, np.arange(-prefix, 64)]


def test_three_antennas_an_offset_and_a_length_that_is_found(rng, tmp_path):
    training = rng.choice([-1, 1], 52)
    sounding = np.array([[1, -1, 1], [1, 1, -1], [1, 1, 1], [-1, 1, 1]])[..., None] * training
    data = rng.choice([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j], (41, 3, 52)) / 2**0.5
    data[:, :, IS_PILOT] = [1, 1, 1, -1]
    field = symbol(np.tile(training, (3, 1)), 32)
    parts = [field, field[:, -64:], *(symbol(s, 16) for s in (*sounding, *data))]
    tx = np.pad(np.hstack(parts), ((0, 0), (900, 900)))
    taps = gaussian(rng, 3, 5, 3) * [[[1]], [[0.4]], [[0.2]]]
    rx = sum(h @ np.roll(tx, delay, axis=1) for delay, h in enumerate(taps))
    time = np.arange(rx.shape[1])
    phase = 2 * np.pi * 0.003 * time + np.cumsum(rng.normal(0, 0.005, len(time))) * (time > 1400)
    np.save(tmp_path / "a.npy", rx * np.exp(1j * phase) + 0.03 * gaussian(rng, *rx.shape))
    frame = {
        "transmitters": 3,
        "pilots": {"-21": 1, "-7": 1, "7": 1, "21": -1},
        "header_symbols": 1,
        "modulation": "qpsk",
        "training": {"values": training.tolist()},
        "sounding": [{"values": values} for values in sounding.tolist()],
    }
    (tmp_path / "a.yaml").write_text(json.dumps(frame))
    (report,), saved = decode(tmp_path / "a.npy", tmp_path / "a.yaml", tmp_path)
    assert report["data_symbols"] == 40 and max(report["evm_db"]) < -15
    sent = data[1:, :, ~IS_PILOT].transpose(1, 0, 2).reshape(3, -1)
    assert np.array_equal(signs(saved["symbols"][0]), signs(sent))


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("[*even, *odd]", "[*even]", "list of 52 for each of 2 antennas"),
        ("  values: [*even, *odd]", "", "list of 52 for each of 2 antennas"),
        ("gap: 32", "gap: 0.5", "whole numbers from 0 to 128"),
        ("{-21: 1, -7: 1, 7: 1, 21: -1}", "[-21, 7]", "give the pilots' values"),
        ("repeats: 2", "in_turn: yes", "neither in_turn"),
    ],
)
def test_a_wrong_sounding_is_named(old, new, cause, tmp_path):
    (tmp_path / "a.yaml").write_text(EXAMPLE.read_text().replace(old, new))
    assert cause in run_mimosm("decode", "a.npy", "--frame", tmp_path / "a.yaml", status=2).stderr
