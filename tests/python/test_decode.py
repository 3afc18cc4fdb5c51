# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode`, on real recordings and on the modem's own bursts."""
import json

import numpy as np
import pytest
from air import bursts, clocks, faded
from gnuradio import mimosm
from scipy.io import loadmat
from support import command, gaussian, shared_data

# The start, the data symbols, and the EVM of least squares with zero forcing.
PLAIN = {"qpsk": (73, 46, [-20.1, -15.6]), "16qam": (76, 44, [-14.0, -14.2])}


def decode(*words, frame="renew", modulation="qpsk", status=0):
    done = command(
        "mimosm",
        "decode",
        *words,
        "--frame",
        frame,
        "--modulation",
        modulation,
        "--json",
        status=status,
    )
    return done.stderr if status else json.loads(done.stdout)["frames"]


@pytest.fixture
def recording():
    return loadmat(shared_data("renew_8x2_qpsk.mat"))["rx_vec_old_data"]


@pytest.mark.parametrize("name, gain", [("qpsk.mat", 2), ("qpsk.sigmf-meta", 2), ("16qam.mat", 0)])
def test_it_beats_the_plain_receiver(name, gain, tmp_path):
    modulation = name.split(".")[0]
    start, symbols, plain = PLAIN[modulation]
    (frame,) = decode(
        shared_data(f"renew_8x2_{name}"), "--plot", tmp_path / "a.png", modulation=modulation
    )
    assert (frame["start"], frame["data_symbols"]) == (start, symbols)
    assert (
        np.all(np.add(frame["evm_db"], gain) < plain)
        and (tmp_path / "a.png").stat().st_size > 20000
    )


@pytest.mark.parametrize("offset", [0.003, -1 / 128, 0.035])
def test_fewer_antennas_a_lead_in_and_an_offset(recording, offset, rng, tmp_path):
    def noise(count):
        return 2e-3 * gaussian(rng, 4, count)

    samples = np.hstack([noise(600000), recording[:4], noise(50), recording[:4], noise(90000)])
    samples *= 3e4 * np.exp(2j * np.pi * offset * np.arange(samples.shape[1]))
    files = [tmp_path / f"antenna{a}.cf32" for a in range(4)]
    for path, row in zip(files, samples):
        row.astype(np.complex64).tofile(path)
    frames = decode(*files)
    assert [(f["start"], f["data_symbols"]) for f in frames] == [(600073, 46), (604289, 46)]
    for frame in frames:
        assert frame["frequency_offset"] == pytest.approx(5e6 * offset, abs=1000)
        assert np.all(np.less(frame["evm_db"], PLAIN["qpsk"][2]))


def test_noise_and_a_cut_training_give_no_frame(recording, rng, tmp_path):
    for samples in (gaussian(rng, 2, 300000), recording[:, 240:], np.zeros((2, 99), complex)):
        np.save(tmp_path / "a.npy", samples)
        assert decode(tmp_path / "a.npy") == []


def test_a_users_own_frame(rng, tmp_path):
    training, path = 1j ** rng.integers(4, size=100), tmp_path / "frame.yaml"
    bins = [*range(-50, 0), *range(1, 51)]
    form = mimosm.burst_format.ofdm(
        3, 9, 128, 20, 2, bins, [-30, 5, 40], [1, 1j, -1], training, 33, 3, True
    )
    rx = faded(bursts("smx-3tx-16qam", form, [rng.bytes(99)] * 4), 5, 35, 0)
    np.save(tmp_path / "a.npy", clocks(5, 10).process(rx).T)
    values = ", ".join(f"{v.real:.0f}{v.imag:+.0f}i" for v in training)
    text = (
        "Transmitters: 3\nFFT size: 128\nprefix: 2e1\nheader-symbols: 2\n"
        "subcarriers: -50:-1, 1:50\npilots:\n\t-30: 1\n\t5: 1j\n\t40: -1\n"
        f"training: {{guard: 33, repeats: 3, in_turn: Yes, values: [{values}]}}"
    )
    path.write_text(text, "utf-16", newline="\r\n")
    frames = decode(tmp_path / "a.npy", frame=path, modulation="16qam")
    assert [frame["data_symbols"] for frame in frames] == [9] * 4 and np.max(
        [f["evm_db"] for f in frames]
    ) < -25
    path.write_text(text.replace("prefix", "prefx"))
    assert "line 3: unknown key 'prefx'; did you mean prefix?" in decode(
        tmp_path / "a.npy", frame=path, status=2
    )


def test_the_modems_own_frame(rng, tmp_path):
    rx = faded(bursts("smx-2tx-qpsk", mimosm.burst_format.ofdm(2), [bytes(1000)]), 3, 30, 0)
    np.savez(tmp_path / "a.npz", rate=5e6, samples=np.stack([rx.real, rx.imag], axis=-1))
    frames = decode(tmp_path / "a.npz", frame="modem")
    assert len(frames) == 4 and np.max([frame["evm_db"] for frame in frames]) < -20
    assert "--antennas must be from 0 to 2" in decode(
        tmp_path / "a.npz", "--antennas", "3", status=2
    )
    assert "constellation" in decode(tmp_path / "a.npz", modulation="17qam", status=2)
    assert "none of modem, renew" in decode(tmp_path / "a.npz", frame="wifi", status=2)
