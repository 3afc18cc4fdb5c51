# SPDX-License-Identifier: GPL-3.0-or-later
"""The array reader, the measured source, CSV, and `mimosm plot`."""
import csv
import json
import pickle

import h5py
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from matplotlib.image import imread
from scipy.io import savemat
from support import command, gaussian

H = gaussian(np.random.default_rng(0), 70, 3, 2)
PARTS = np.stack([H.real, H.imag], -1)


def save_hdf5(path, array):
    """As MATLAB's -v7.3 does."""
    with h5py.File(path, "w", userblock_size=512) as file:
        file["h"] = np.rec.fromarrays([array.T.real, array.T.imag], names="real,imag")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def save_sigmf(path, datatype, dtype):
    about = {"global": {"core:datatype": datatype, "core:num_channels": 6}}
    path.write_text(json.dumps(about), "utf-8-sig")
    PARTS.astype(dtype).tofile(path.with_suffix(".sigmf-data"))


@pytest.mark.parametrize(
    "name, save, options",
    [
        ("h.npy", lambda p: np.save(p, H.astype(">c16")), {}),
        ("h.npy", lambda p: np.save(p, np.asfortranarray(H)), {}),
        ("h.npy", lambda p: np.save(p, PARTS.astype(">f4")), {"axes": "item,rx,tx,part"}),
        ("h.npy", lambda p: np.save(p, PARTS.T), {"axes": "RI, TX, RX, packet"}),
        ("h.npy", lambda p: np.save(p, H.ravel()), {"axes": "item,rx=3,tx=2"}),
        ("h.npz", lambda p: np.savez_compressed(p, h=H, rate=5), {}),
        ("h.npz", lambda p: np.savez(p, a=H[::-1], b=H), {"variable": "b"}),
        ("h.mat", lambda p: savemat(p, {"h": H.transpose(1, 2, 0), "note": "text"}), {}),
        ("h.mat", lambda p: save_hdf5(p, H.transpose(1, 2, 0)), {}),
        ("h.mat", lambda p: save_hdf5(p, H), {}),
        ("h.sigmf-meta", lambda p: save_sigmf(p, "cf32_le", "<f4"), {"axes": "item,rx=3,tx=2"}),
        ("h.sigmf-meta", lambda p: save_sigmf(p, "cf64_be", ">f8"), {"axes": "item,rx=3,tx=2"}),
    ],
)
def test_every_format_gives_the_same_matrices(name, save, options, tmp_path):
    save(tmp_path / name)
    source = mimosm.measured_source(tmp_path / name, normalise=False, **options)
    assert np.array_equal(source.process(150), np.vstack([H, H, H[:10]]))
    scaled = mimosm.measured_source(str(tmp_path / name), **options).process(70)
    np.testing.assert_allclose(scaled, H / np.sqrt(np.mean(np.abs(H) ** 2)), rtol=1e-5)


@pytest.mark.parametrize(
    "name, save, cause",
    [
        ("h.npy", lambda p: np.save(p, PARTS), r"shape \(70, 3, 2, 2\).*item,rx,tx,part"),
        ("h.mat", lambda p: savemat(p, {"h": H[:5]}), r"shape \(5, 3, 2\).*--axes"),
        ("h.npz", lambda p: np.savez(p, a=H, b=H), "one of a, b with --variable"),
        ("h.npz", lambda p: np.savez(p, a=H.astype(object)), "0 arrays of numbers"),
        ("h.npy", lambda p: p.write_bytes(pickle.dumps(H)), "not a .npy file"),
        ("h.mat", lambda p: p.write_bytes(b"MATLAB 5.0" + bytes(200)), "damaged"),
        ("h.sigmf-meta", lambda p: save_sigmf(p, "cf32_le", "<f4"), r"shape \(70, 6\)"),
        ("h.sigmf-meta", lambda p: save_sigmf(p, "rf32_le", "<f4"), "complex core:datatype"),
    ],
)
def test_a_doubtful_file_is_refused(name, save, cause, tmp_path):
    save(tmp_path / name)
    with pytest.raises(ValueError, match=cause):
        mimosm.measured_source(tmp_path / name)


@pytest.mark.parametrize("name", ["=1+1", "+a", "-2", "@SUM(A1)", "a;=1", "'q", 'µ, "$x^$"'])
def test_csv_keeps_its_numbers_and_makes_no_formula(name, tmp_path):
    path = tmp_path / "r.csv"
    link = {"name": name, "codebook": "ssk-2tx", "n_rx": 2, "snr": [-3, 5]}
    (curve,) = sim.run(link, csv=path, plot=tmp_path / "r.svg")["curves"]
    for delimiter in ",;":
        for row in list(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter))[
            1:
        ]:
            assert not any(cell.startswith(tuple("=+-@")) for cell in row if cell != "-3.0")
    (read,) = sim.load(path)["curves"]
    assert read["name"] == name.replace(";", " ")
    for ours, theirs in zip(curve["points"], read["points"], strict=True):
        assert theirs == {key: json.loads(json.dumps(ours[key])) for key in theirs}
        assert {"snr_db", "ber", "cer_interval", "cer_bound", "bits"} <= set(theirs)


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("snr_db,ber\n0.5,1e-2\n10,2.5e-4\n", "ascii"),
        ("sep=;\r\nSNR (dB);BER\r\n0,5;0,01\r\n;\r\n10;2,5E-04\r\n", "utf-8-sig"),
        ("My paper\n\n BER \tSNR\n1%\t0.5\n0.00025\t10", "utf-16"),
    ],
)
def test_csv_as_people_save_it(text, encoding, tmp_path):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    (curve,) = sim.load(tmp_path / "p.csv")["curves"]
    assert curve["points"] == [{"snr_db": 0.5, "ber": 0.01}, {"snr_db": 10, "ber": 2.5e-4}]


def test_plot_overlays_results_of_any_age(tmp_path):
    sim.run(codebook="ssk-2tx", n_rx=2, snr="0:5:10", out=tmp_path / "new.json")
    point = {"snr_db": 1, "bits": 80, "bit_errors": 4, "codewords": 10, "codeword_errors": 2}
    old = {"format": 1, "curves": [{"name": "ssk-2tx", "points": [point]}]}
    (tmp_path / "old.json").write_text(json.dumps(old), "utf-16")
    (tmp_path / "paper.csv").write_text("snr,ber\n0,0.2\n9,0.01")
    for out in ("all.png", "all.csv"):
        command("mimosm", "plot", "new.json", "old.json", "paper.csv", "--out", out, cwd=tmp_path)
    assert imread(tmp_path / "all.png").std() > 0.05
    merged = {curve["name"]: curve["points"] for curve in sim.load(tmp_path / "all.csv")["curves"]}
    assert list(merged) == ["new: ssk-2tx", "old: ssk-2tx", "paper"]
    assert merged["old: ssk-2tx"][0]["ber"] == 0.05


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("a.json", "{", "not valid JSON"),
        ("a.json", "[" * 10**5, "not valid JSON"),
        ("a.json", '{"format": 2, "curves": []}', "its format is 2"),
        ("a.json", '{"format": 1, "curves": [{"name": "a", "points": [{}]}]}', "no snr_db"),
        ("a.csv", "snr,bre\n1,0.1", "line 1: .*the nearest is bre"),
        ("a.csv", "snr,ber\n1,0.1\n2,much", "line 3: ber: 'much'"),
        ("a.csv", "snr,ber\n1,0,1", "line 2: it has more cells"),
        ("a.csv", "snr,ber\n1,7", "from 0 to 1"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_result_names_its_cause(name, text, cause, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(ValueError, match=cause):
        sim.load(tmp_path / name)
