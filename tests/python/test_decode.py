# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode`, on real recordings and on the modem's own bursts."""
import io
import json
from contextlib import redirect_stdout

import numpy as np
import pytest
from air import bursts, clocks, faded
from gnuradio import mimosm
from gnuradio.mimosm.cli import make_parser
from gnuradio.mimosm.files.saved_frames import SavedFrames
from scipy.io import loadmat
from support import ROOT, command, gaussian, shared_data

# The start, the data symbols, and the EVM of least squares with zero forcing.
PLAIN = {"qpsk": (73, 46, [-20.1, -15.6]), "16qam": (76, 44, [-14.0, -14.2])}


def decode(*words, frame="renew", modulation="qpsk"):
    line = ["decode", *words, "--frame", frame, "--modulation", modulation, "--json"]
    arguments = make_parser().parse_args(map(str, line))
    with redirect_stdout(io.StringIO()) as printed:
        arguments.run(arguments)
    return json.loads(printed.getvalue())["frames"]


@pytest.fixture
def recording():
    return loadmat(shared_data("renew_8x2_qpsk.mat"))["rx_vec_old_data"]


@pytest.mark.parametrize("name, gain", [("qpsk.mat", 2), ("qpsk.sigmf-meta", 2), ("16qam.mat", 0)])
def test_it_beats_the_plain_receiver(name, gain, tmp_path):
    modulation = name.split(".")[0]
    start, symbols, plain = PLAIN[modulation]
    plot = ["--plot", tmp_path / "a.png"] if name == "qpsk.mat" else []
    (frame,) = decode(shared_data(f"renew_8x2_{name}"), *plot, modulation=modulation)
    assert (frame["start"], frame["data_symbols"]) == (start, symbols)
    assert np.all(np.add(frame["evm_db"], gain) < plain)
    assert not plot or (tmp_path / "a.png").stat().st_size > 20000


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
    with pytest.raises(ValueError, match="line 3: unknown key 'prefx'; did you mean prefix"):
        decode(tmp_path / "a.npy", frame=path)


def test_the_modems_own_frame(rng, tmp_path):
    rx = faded(bursts("smx-2tx-qpsk", mimosm.burst_format.ofdm(2), [bytes(1000)]), 3, 30, 0)
    np.savez(tmp_path / "a.npz", rate=5e6, samples=np.stack([rx.real, rx.imag], axis=-1))
    frames = decode(tmp_path / "a.npz", frame="modem")
    assert len(frames) == 4 and np.max([frame["evm_db"] for frame in frames]) < -20
    for words, options, cause in (
        (["--antennas", "3"], {}, "--antennas must be from 0 to 2"),
        (["--save", tmp_path / "a.npz"], {}, "would overwrite the input"),
        (["--save", tmp_path / "a.h5"], {}, "must end in .npz or .mat"),
        (["--save", tmp_path / "absent" / "b.mat"], {}, "does not exist"),
        ([], {"modulation": "17qam"}, "constellation"),
        ([], {"frame": "absent"}, "none of modem, renew"),
        (["--detector", "ml"], {}, "--detector does not apply to --frame renew"),
    ):
        with pytest.raises(ValueError, match=cause):
            decode(tmp_path / "a.npz", *words, **options)


def test_the_released_frame_description_means_what_it_did(tmp_path):
    """The recording and the report are the release's too."""
    folder = ROOT / "tests" / "released"
    done = command("mimosm", "decode", "frame.npy", "--frame", "frame.yaml", "--json", cwd=folder)
    (frame,) = json.loads(done.stdout)["frames"]
    (released,) = json.loads((folder / "frame.json").read_text())["frames"]
    assert list(frame) == list(released) and "Read frame.npy as a NumPy array" in done.stderr
    for key, value in released.items():
        assert frame[key] == pytest.approx(value, abs=0.3), key


TONES, PILOTS = np.r_[-26:0, 1:27], [-21, -7, 7, 21]
TRAINING = np.random.default_rng(1).choice([-1, 1], 52)
DATA = np.setdiff1d(TONES, PILOTS)


@pytest.fixture
def plain(tmp_path):
    """Decodes frames of `plain_frame`."""
    (tmp_path / "f.yaml").write_text(
        "sample_rate: 5e6\nsubcarriers: [-26:-1, 1:26]\npilots: {-21: 1, -7: 1, 7: 1, 21: 1}\n"
        f"training: {{guard: 32, repeats: 2, values: {TRAINING.tolist()}}}"
    )

    def run(samples, *words):
        np.save(tmp_path / "y.npy", samples)
        return decode(tmp_path / "y.npy", *words, frame=tmp_path / "f.yaml")

    return run


def qpsk(rng, symbols):
    return np.exp(0.5j * np.pi * (rng.integers(4, size=(symbols, len(DATA))) + 0.5))


def plain_frame(data):
    """By NumPy alone: training and data symbols, with a power of 1 on each tone."""
    grid = np.zeros((1 + len(data), 64), complex)
    grid[1:, DATA], grid[1:, PILOTS], grid[0, TONES] = data, 1, TRAINING
    time = np.fft.ifft(grid, norm="ortho")
    return np.r_[time[0, 32:], time[0], time[0], np.c_[time[1:, 48:], time[1:]].ravel()]


def noisy(rng, signal, snr_db=30):
    return signal + 10 ** (-snr_db / 20) * gaussian(rng, *np.shape(signal))


def turned(signal, hertz):
    return signal * np.exp(2j * np.pi * hertz / 5e6 * np.arange(signal.shape[-1]))


@pytest.mark.parametrize("hertz", [0, -65e3, 5e6 / 64])
@pytest.mark.parametrize("dc", [0, 0.05, 1, 30])
@pytest.mark.parametrize("pause", [500, 0])
def test_dc_costs_nothing_at_any_offset(hertz, dc, pause, plain, rng):
    """Each antenna has its own. An offset of one subcarrier puts it right on a tone."""
    signal = np.concatenate([np.pad(plain_frame(qpsk(rng, 24)), pause) for _ in range(5)])
    clean = noisy(rng, turned(np.outer([1, 1j], signal), hertz), 25)
    frames = plain(clean + dc * np.array([[1], [-0.5 + 0.5j]]))
    assert [frame["data_symbols"] for frame in frames] == [24] * 5
    # Two antennas gain 3 dB, and the estimates cost a little.
    assert np.mean([frame["snr_db"] for frame in frames]) == pytest.approx(25, abs=1)
    assert np.mean([frame["evm_db"] for frame in frames]) == pytest.approx(-28, abs=1)


def test_dc_may_change_between_frames(plain, rng):
    parts = [turned(np.pad(plain_frame(qpsk(rng, 24)), 300), 50e3) + dc for dc in (1, -2j, 0)]
    frames = plain(noisy(rng, np.concatenate(parts), 20))
    assert [frame["evm_db"][0] for frame in frames] == pytest.approx([-20] * 3, abs=1.5)


@pytest.mark.parametrize("symbols", [1, 12, 64, 150])
@pytest.mark.parametrize(
    "snr_db, gap, gain",
    [(30, 12, 1), (30, 80, 1), (30, 0, 0.4), (30, 0, 4), (30, 5000, 9), (10, 80, 1), (3, 400, 3)],
)
def test_a_frame_ends_where_its_own_power_falls(symbols, snr_db, gap, gain, plain, rng):
    """Another signal follows after the gap, and is longer than the frame."""
    other = gain * 0.9 * gaussian(rng, 30000)
    signal = np.r_[
        np.zeros(200), plain_frame(qpsk(rng, symbols)), np.zeros(gap), other, np.zeros(400)
    ]
    frame, *_ = plain(noisy(rng, turned(np.outer([1, 1j], signal), 3e4), snr_db))
    assert (frame["start"], frame["data_symbols"]) == (200, symbols)


def test_a_frame_does_not_end_early(plain, rng, capsys):
    """Not with constant data, whose symbols are pulses; nor in slow fading, nor under a short
    interferer, nor with one antenna that hears only noise."""
    pulses = plain_frame(np.vstack([qpsk(rng, 5), np.full((20, len(DATA)), (1 + 1j) / 2**0.5)]))
    fading, hit = (plain_frame(qpsk(rng, 200)) for _ in range(2))
    fading *= np.geomspace(1, 0.25, len(fading))
    hit[3000:3500] += 3 * gaussian(rng, 500)
    signal = np.concatenate([np.pad(frame, 300) for frame in (pulses, fading, hit)])
    frames = plain(np.vstack([noisy(rng, signal), 3 * gaussian(rng, len(signal))]))
    assert [frame["data_symbols"] for frame in frames] == [25, 200, 200]
    (frame,) = plain(noisy(rng, np.pad(plain_frame(qpsk(rng, 1100)), 300)))
    assert frame["data_symbols"] == 1022 and "limit of 1022" in capsys.readouterr().err


@pytest.mark.parametrize("n_tx, fft_size, prefix", [(1, 32, 4), (4, 64, 16), (2, 256, 18)])
def test_frames_of_other_shapes_get_their_length(n_tx, fft_size, prefix, rng, tmp_path):
    """With echoes as long as the shortest prefix."""
    form = mimosm.burst_format.ofdm(n_tx, 30, fft_size, prefix)
    tx = bursts(f"smx-{n_tx}tx-16qam", form, [rng.bytes(9) for _ in range(20)], padding=300)
    taps = gaussian(rng, n_tx, n_tx, 4) / 2
    rx = [sum(map(np.convolve, tx, responses)) for responses in taps]
    np.save(tmp_path / "y.npy", noisy(rng, np.array(rx), 15))
    header = form.grid.symbols - form.training_symbols - 30
    text = f"transmitters: {n_tx}\nfft_size: {fft_size}\nprefix: {prefix}\nheader_symbols: {header}"
    (tmp_path / "f.yaml").write_text(text)
    frames = decode(tmp_path / "y.npy", frame=tmp_path / "f.yaml", modulation="16qam")
    assert [frame["data_symbols"] for frame in frames] == [30] * 20


@pytest.mark.parametrize("name, load", [("out.npz", np.load), ("out.mat", loadmat)])
def test_the_saved_channel_is_the_true_one(name, load, plain, rng, tmp_path):
    """Each frame has its own length, and its own channel of a path and an echo."""
    sent = [qpsk(rng, symbols) for symbols in (5, 9, 3)]
    taps = 40 * np.exp(2j * np.pi * rng.random((3, 2, 4))) * [1, 0, 0, 0.4]
    taps *= np.reshape([1, 0.5, 2], (3, 1, 1))
    parts = [
        [np.convolve(np.pad(plain_frame(data), 300), response) for response in responses]
        for data, responses in zip(sent, taps)
    ]
    frames = plain(noisy(rng, np.hstack(parts), 10), "--save", tmp_path / name)
    saved, true = load(tmp_path / name), np.fft.fft(taps, 64)[:, :, TONES].transpose(0, 2, 1)
    assert saved["channel"].shape == (3, 52, 2, 1) and list(saved["subcarriers"].flat) == [*TONES]
    for got, expected in zip(saved["channel"][..., 0], true):  # up to the oscillator's phase
        turned = got * np.exp(1j * np.angle(np.vdot(got, expected)))
        assert np.linalg.norm(turned - expected) < 0.02 * np.linalg.norm(expected)
    for got, data in zip(saved["symbols"][:, 0], sent):
        assert np.abs(got[: data.size] - data.ravel()).max() < 0.1
        assert np.isnan(got[data.size :]).all()
    for key in frames[0]:
        assert saved[key].ravel().tolist() == np.ravel([frame[key] for frame in frames]).tolist()
    replayed = mimosm.measured_source(tmp_path / name, normalise=False).process(3 * 52)
    assert np.array_equal(replayed, saved["channel"].reshape(-1, 2, 1))


@pytest.mark.parametrize("shape", [(9, 2, 40000), (600, 2, 3, 99)])
def test_many_frames_are_saved_alike_in_both_formats(shape, rng, tmp_path):
    """More than are written at a time."""
    values = gaussian(rng, *shape)
    for path, load in ((tmp_path / "a.npz", np.load), (tmp_path / "a.mat", loadmat)):
        saved = SavedFrames(path)
        for value in values:
            saved.add({"symbols": value})
        saved.write(path, {})
        assert np.array_equal(load(path)["symbols"], values)
