# SPDX-License-Identifier: GPL-3.0-or-later
"""Channel matrices in the files that users bring, through the measured source and the simulator."""
import io
import json
import pickle
import re
import struct
import warnings
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
from gnuradio import mimosm
from gnuradio.mimosm import sim
from gnuradio.mimosm.files.formats import open_arrays
from gnuradio.mimosm.files.storage import Choices
from scipy.io import loadmat, savemat
from support import gaussian, shared_data

H = gaussian(np.random.default_rng(0), 70, 3, 2)
PARTS = np.stack([H.real, H.imag], -1)
COLUMNS = H.transpose(1, 2, 0)  # as MATLAB's users keep them
FLAT = COLUMNS.reshape(6, 70, order="F")
STRUCTS = np.array([(h, 2 * h) for h in H], [("H", object), ("G", object)])


def save_hdf5(path, array):
    """As MATLAB's -v7.3 does."""
    with h5py.File(path, "w", userblock_size=512) as file:
        file["h"] = np.rec.fromarrays([array.T.real, array.T.imag], names="real,imag")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def save_nested_hdf5(path):
    """Cells are references, and structs are groups. Text and objects are stored as integers."""
    with h5py.File(path, "w", userblock_size=512) as file:

        def put(name, values, kind):
            file[name] = values
            file[name].attrs["MATLAB_class"] = np.bytes_(kind)
            return file[name].ref

        pairs = [np.rec.fromarrays([h.T.real, h.T.imag], names="real,imag") for h in H]
        cells = [put(f"#refs#/{i}", pair, "single") for i, pair in enumerate(pairs)]
        file.create_group("log").attrs["MATLAB_class"] = np.bytes_("struct")
        put("log/csi", np.array([cells], h5py.ref_dtype), "cell")
        put("log/place", np.arange(999, dtype="u2"), "char")
        put("when", np.arange(999, dtype="u4"), "datetime")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def save_plain_hdf5(path, arrays):
    with h5py.File(path, "w") as file:
        file.update(arrays | {"about": "text"})


def cells(items, shape=(-1, 1)):
    array = np.empty(len(items), object)
    array[:] = list(items)
    return array.reshape(shape, order="F")


def read(path, **options):
    source = mimosm.measured_source(path, normalise=False, **options)
    return source.process(source.size)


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
        ("h.dat", lambda p: H.tofile(p), {"axes": "item,rx=3,tx=2"}),
        ("h.x", H.astype("c16").tofile, {"axes": "item,rx=3,tx=2", "datatype": "cf64"}),
        ("h.csv", lambda p: np.savetxt(p, H.reshape(70, 6)), {"axes": "item,rx=3,tx=2"}),
        ("h.txt", lambda p: np.savetxt(p, PARTS.reshape(-1, 2)), {"axes": "item,rx=3,tx=2,part"}),
        ("h.dat", lambda p: savemat(p, {"h": COLUMNS}, False, do_compression=True), {}),
        ("h.mat", lambda p: savemat(p, {"h": COLUMNS.ravel("F")}), {"axes": "rx=3,tx=2,item"}),
        ("h.mat", lambda p: savemat(p, {"h": FLAT}, format="4"), {"axes": "rx=3,tx=2,item"}),
        ("h.mat", lambda p: savemat(p, {"h": FLAT.T}), {"axes": "item,rx=3,tx=2"}),
        ("h.mat", lambda p: save_hdf5(p, FLAT), {"axes": "rx=3,tx=2,item"}),
        ("h.mat", lambda p: savemat(p, {"h": COLUMNS, "p": {"tones": [1, 2, 3]}}), {}),
        ("h.mat", lambda p: savemat(p, {"a": {"b": {"H": COLUMNS}, "by": "me"}}), {}),
        ("h.mat", lambda p: savemat(p, {"h": {"im": COLUMNS.imag, "re": COLUMNS.real}}), {}),
        ("h.mat", lambda p: savemat(p, {"c": cells(H)}, do_compression=True), {}),
        ("h.mat", lambda p: savemat(p, {"c": cells([*H, [], []])}), {}),
        ("h.mat", lambda p: savemat(p, {"c": cells([H[:5], COLUMNS])}), {"variable": "c{2}"}),
        ("h.mat", lambda p: savemat(p, {"c": cells([{"t": 1, "csi": h} for h in H])}), {}),
        ("h.mat", lambda p: savemat(p, {"s": STRUCTS}), {"variable": "s.H"}),
        (
            "h.mat",
            lambda p: savemat(p, {"c": cells(FLAT, (3, 2))}),
            {"axes": "rx,tx,item"},
        ),
        ("h.mat", save_nested_hdf5, {}),
        ("h.h5", lambda p: save_plain_hdf5(p, {"a/b.1/H": H}), {}),
        ("h.h5", lambda p: save_plain_hdf5(p, {"a/b.1": H, "c": H + 1}), {"variable": "/a/b.1"}),
        ("h.h5", lambda p: save_plain_hdf5(p, {"h/real": H.real, "h/imag": H.imag}), {}),
        ("h.h5", lambda p: save_plain_hdf5(p, {"h": H.ravel()}), {"axes": "item,rx=3,tx=2"}),
    ],
)
def test_every_format_gives_the_same_matrices(name, save, options, tmp_path, capsys):
    save(tmp_path / name)
    source = mimosm.measured_source(tmp_path / name, normalise=False, **options)
    assert "gives 70 matrices of 3 receive by 2 transmit antennas" in capsys.readouterr().err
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
        ("h.mat", lambda p: savemat(p, {"c": cells([H, H[:5]])}), r"several shapes.*1 of \(5, 3"),
        ("h.mat", lambda p: savemat(p, {"s": STRUCTS}), "one of s.H, s.G with --variable"),
        ("h.npy", lambda p: np.save(p, H[:0]), "no matrices"),
        ("h.npy", lambda p: np.save(p, H.astype("c16") * 1e99), "beyond the range"),
        ("h.npy", lambda p: np.lib.format.open_memmap(p, "w+", "i1", (2**28, 3, 3)), r"2\^28"),
        ("h.h5", lambda p: save_plain_hdf5(p, {"h": h5py.ExternalLink("o.h5", "h")}), "0 arrays"),
    ],
)
def test_a_doubtful_file_is_refused(name, save, cause, tmp_path):
    save(tmp_path / name)
    with pytest.raises(ValueError, match=cause):
        read(tmp_path / name)


@pytest.mark.parametrize(
    "array",
    [
        PARTS,
        np.moveaxis(np.stack([H.real, H.imag]), 0, 1),
        np.stack([H.real, H.imag]),
        np.moveaxis(H.reshape(2, 35, 3, 2), 1, 3),
        H.reshape(14, 5, 3, 2),
        H.reshape(70, 6).astype("c16").view("f8").ravel().view("c16"),
    ],
    ids=lambda array: str(array.shape),
)
def test_a_doubt_comes_with_axes_that_work(array, tmp_path):
    np.save(tmp_path / "h.npy", array)
    with pytest.raises(ValueError, match=re.escape(str(array.shape))) as refusal:
        read(tmp_path / "h.npy")
    readings = [
        read(tmp_path / "h.npy", axes=a) for a in re.findall(r"--axes (\S+)", str(refusal.value))
    ]
    assert any(np.array_equal(np.sort(got.ravel()), np.sort(H.ravel())) for got in readings)


@pytest.mark.parametrize("shape", [(3, 2, 50), (4, 4, 4), (100, 4, 2, 30), (100, 8, 4, 2)])
def test_other_axes_that_could_be_antennas_are_a_doubt(shape, rng, tmp_path):
    np.save(tmp_path / "h.npy", values := gaussian(rng, *shape))
    with pytest.raises(ValueError, match="doubt.*--axes"):
        read(tmp_path / "h.npy")
    assert read(values).shape[1:] == shape[-2:]  # an array in a program follows the convention


@pytest.mark.parametrize("axes", ["item,rx=3,tx=2", "rx=2,tx=2,item", "rx=3,tx=2", "rx=0,tx,item"])
def test_sizes_that_would_scramble_are_refused(axes, tmp_path):
    savemat(tmp_path / "h.mat", {"h": FLAT[:, :60]})
    with pytest.raises(ValueError, match="do not fit|from 1 up"):
        read(tmp_path / "h.mat", axes=axes)


@pytest.mark.parametrize("name", ["string_v7", "tables_v7", "time_v7", "string_v73"])
def test_strings_dates_and_tables_do_not_disturb(name, tmp_path):
    path, other = tmp_path / "h.mat", shared_data(f"matlab/test_{name}.mat").read_bytes()
    if name.endswith("73"):
        path.write_bytes(other)
        with h5py.File(path, "r+") as file:
            file["h"] = np.rec.fromarrays([COLUMNS.T.real, COLUMNS.T.imag], names="real,imag")
    else:
        savemat(ours := io.BytesIO(), {"h": COLUMNS})
        path.write_bytes(other + ours.getvalue()[128:])
    assert np.array_equal(read(path), H)


def test_what_matlab_wrote_is_read_as_scipy_reads_it():
    """SciPy's own samples, from several versions of MATLAB and in both byte orders."""
    folder, compared = Path(scipy.io.matlab.__file__).parent / "tests" / "data", 0
    if not folder.is_dir():
        pytest.skip(f"{folder} is absent")

    def arrays(name, value):
        if isinstance(value, np.ndarray) and type(value) is np.ndarray and value.size:
            if value.dtype.kind in "iufc":
                yield name, value
            for index, item in enumerate(value.ravel("F") if value.dtype.hasobject else (), 1):
                for field in value.dtype.names or [None]:
                    inner = f"{name}({index}).{field}" if field else f"{name}{{{index}}}"
                    yield from arrays(inner, item[field] if field else item)

    for path in folder.glob("test*_[4-7].*_[GSW]*.mat"):
        if re.search("hdf5|func|object", path.name):
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            variables = loadmat(path)
        for name, value in (found for item in variables.items() for found in arrays(*item)):
            (stored,) = open_arrays(path, Choices(name))
            assert np.array_equal(stored.array.whole(), value), (path, name)
            compared += 1
    assert compared > 80


def intel_record(matrices, antennas):
    """[tone, rx, tx] in antenna order, from receive chains on these antennas; bit by bit."""
    by_chain, bits = matrices[:, [sorted(antennas).index(a) for a in antennas]], []
    for tone in by_chain:
        bits += [1, 0, 1]
        for part in np.stack([tone.real, tone.imag], -1).ravel():
            bits += [int(part) >> place & 1 for place in range(8)]
    body = np.packbits(bits, bitorder="little").tobytes()
    order = sum(antenna << 2 * chain for chain, antenna in enumerate(antennas))
    head = struct.pack("<8xBB5xBHH", *matrices.shape[1:], order, len(body), 0x10F)
    return struct.pack(">HB", 21 + len(body), 0xBB) + head + body


def test_an_intel_5300_log_comes_in_antenna_order(rng, tmp_path, capsys):
    orders = [(0, 1, 2), (2, 0, 1), (2, 0), (1, 2, 0), (0, 2, 1), (0, 2), (1,)]
    sent = [rng.integers(-128, 128, (30, len(o), len(o) // 2 + 1, 2)) @ [1, 1j] for o in orders]
    frame = struct.pack(">HB", 30, 0xC1) + rng.bytes(29)
    log = b"".join(frame + intel_record(*record) for record in zip(sent, orders))
    (tmp_path / "csi.dat").write_bytes(log + log[32:99])
    for variable, antennas in ((None, 3), ("2x2", 2), ("1x1", 1)):
        expected = np.vstack([matrices for matrices in sent if matrices.shape[1] == antennas])
        assert np.array_equal(read(tmp_path / "csi.dat", variable=variable), expected)
    told = capsys.readouterr().err
    assert "left out 2 reports of 2x2 antennas" in told and "last 67 bytes" in told


def test_empty_and_spoilt_matrices_are_counted(tmp_path, capsys):
    matrices = H.copy()
    matrices[3::5] = 0
    np.save(tmp_path / "h.npy", matrices)
    options = {"codebook": ["ssk-2tx", "smx-2tx-qpsk"], "coding": ["none", "1/2"], "snr": 0}
    for _ in range(2):  # once in each run, however many links read it
        sim.run(channel_file=str(tmp_path / "h.npy"), errors=1, jobs=1, **options)
        told = capsys.readouterr().err
        assert told.count("only zeros in 14 of its 70 matrices") == told.count("Read ") == 1
    matrices[[5, 9], 1, 1] = np.nan, np.inf
    with pytest.raises(
        ValueError, match="infinity in 2 of its 70 .* number 5, and only zeros in 14"
    ):
        read(matrices)
