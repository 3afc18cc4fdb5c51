# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings in the files that users bring, each made by the format's own writer."""
import gzip
import hashlib
import io
import json
import tarfile
import tracemalloc
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from gnuradio.mimosm.files.arrays import load_recording
from gnuradio.mimosm.files.formats import files_read
from scipy.io import savemat
from support import gaussian, shared_data, tag

# [antenna, time], in whole numbers that every type can hold.
RX = np.round(20 * gaussian(np.random.default_rng(0), 2, 700))
ONE = RX[0]


def interleaved(rx, dtype, offset=0):
    return (np.stack([rx.T.real, rx.T.imag], -1) + offset).astype(dtype).tobytes()


def samples(*paths, **options):
    recording = load_recording(paths, **options)
    pieces = [recording.take(start, start + 333) for start in range(-5, len(recording), 333)]
    whole = np.hstack(pieces)
    assert not whole[:, :5].any() and not whole[:, 5 + len(recording) :].any()
    return whole[:, 5 : 5 + len(recording)]


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, data):
    with open(name, "wb") as file:
        file.write(data.encode() if isinstance(data, str) else data)
    return name


@pytest.mark.parametrize(
    "name, dtype, datatype",
    [
        ("a.cf32", "<f4", None),
        ("a.cf64", "<f8", None),
        ("a.CI16", "<i2", None),
        ("a.sc16", "<i2", None),
        ("a.ci8", "i1", None),
        ("a.cu8", "u1", None),
        ("a", "<f4", None),
        ("usrp_samples.dat", "<i2", None),
        ("a.dat", "<f8", "cf64"),
        ("a.mat", ">i2", "ci16_be"),
        ("a.cf32", "i1", "sc8"),
        ("a.sigmf-data", "u1", "cu8"),
    ],
)
def test_raw_samples_of_every_type(name, dtype, datatype, capsys):
    """Half a sample at the end is left out."""
    offset = 128 if dtype == "u1" else 0
    write(name, interleaved(RX, dtype, offset) + bytes(np.dtype(dtype).itemsize))
    got = samples(name, datatype=datatype, channels=2)
    assert np.array_equal(got, RX + (0.5 + 0.5j if offset else 0))
    assert "700 samples of 2 antennas" in capsys.readouterr().err


@pytest.mark.parametrize("scale", [2, 100, 3000, 9000])
@pytest.mark.parametrize("kind", ["noise", "carrier", "offset", "sparse"])
def test_uhds_integers_are_never_taken_for_floats(scale, kind, rng):
    signal = np.exp(0.1j * np.arange(9000)) if kind == "carrier" else gaussian(rng, 9000)
    signal = {"offset": signal / 10 + 1 + 1j, "sparse": np.pad(signal[:600], 10**5)}.get(
        kind, signal
    )
    signal = np.round(scale * signal)
    write("a.dat", interleaved(signal, "<i2"))
    assert np.array_equal(samples("a.dat")[0], signal)


@pytest.mark.parametrize("scale", [1e-12, 1, 3e9])
def test_floats_stay_floats_at_any_scale_and_with_gaps(scale):
    signal = np.r_[np.zeros(999), np.full(999, np.nan), scale * ONE].astype("c8")
    assert np.array_equal(samples(write("a.dat", signal.tobytes()))[0], signal, equal_nan=True)


@pytest.mark.parametrize(
    "name, dtype, options, advice",
    [
        ("a.dat", "<f8", {}, "--datatype cf64"),
        ("a.bin", "u1", {}, "--datatype cu8"),
        ("a.iq", "i1", {}, "--datatype ci8"),
        ("a.raw", ">f4", {}, "--datatype"),
        ("a.dat", "<i4", {}, "--datatype"),
        ("a.cf32", "<i2", {}, "cannot be such floats.*ci16"),
        ("a.cf32", "<f8", {}, "cannot be such floats.*cf64"),
        ("a.cf32", "u1", {}, "cannot be such floats.*cu8"),
        ("a.cf64", "<f4", {}, "cannot be such floats.*cf32"),
        ("a.ci16", "<f4", {}, "cannot be integers.*cf32"),
        ("a.dat", "<i2", {"datatype": "cf32"}, "cannot be such floats.*ci16"),
        ("a.dat", "<i2", {"datatype": "ci12"}, "datatype must be"),
        ("a.what", "<f4", {}, "--datatype cf32"),
    ],
)
def test_samples_of_another_type_are_refused(name, dtype, options, advice, rng):
    write(name, interleaved(20 * gaussian(rng, 2000), dtype, 127.5 * (dtype == "u1")))
    with pytest.raises(ValueError, match=advice):
        samples(name, **options)


@pytest.mark.parametrize("name", ["wifi_air_mcs2", "wifi_cable_6m", "wifi_gen_4x4"])
def test_real_16_bit_recordings_are_recognised(name):
    data = shared_data(f"air/{name}.ci16").read_bytes()
    expected = np.frombuffer(data, "<i2").astype("f4").view("c8")
    assert np.array_equal(samples(write("usrp_samples.dat", data))[0], expected)


@pytest.mark.parametrize("name", ["a.ci16", "a.dat", "a.sigmf-data"])
@pytest.mark.parametrize(
    "start",
    [b"PK\3\4", b"MATLAB 7.3", b"\x93NUMPY\1\0", b"\x89HDF\r\n\x1a\n", b"\x1f\x8b\x08", b"BZh9"]
    + [b"\1\x89\xbb", b"1,2\n3,4\n", b"{ "],
)
def test_first_bytes_like_a_signature_do_not_mislead(name, start):
    data = start + interleaved(ONE, "<i2")[len(start) :]
    if "sigmf" in name:
        write("a.sigmf-meta", metadata())
    assert np.array_equal(
        samples(write(name, data))[0], np.frombuffer(data, "<i2").astype("f4").view("c8")
    )


def save_hdf5(file, **options):
    with h5py.File(file, "w", userblock_size=512) as opened:
        opened.create_dataset("radio/rx", data=np.tile(RX, 200), **options)


@pytest.mark.parametrize(
    "save",
    [
        lambda file: np.save(file, RX.T),
        lambda file: np.save(file, np.asfortranarray(RX)),
        lambda file: np.savez_compressed(file, rx=RX[None]),
        lambda file: savemat(file, {"rx": RX}, do_compression=True),
        lambda file: savemat(file, {"a": {"rx": RX.T, "rate": 1e6}}),
        lambda file: savemat(file, {"rx": np.array([*RX, None], object)[:2]}),
        lambda file: np.savetxt(file, RX.T),
        save_hdf5,
        lambda file: save_hdf5(file, compression="gzip", chunks=(2, 999)),
    ],
)
def test_the_content_counts_and_not_the_name(save):
    with open("a.cf32", "w+b") as file:
        save(file)
    recording = load_recording("a.cf32")
    assert np.array_equal(recording.take(len(recording) - 700, len(recording)), RX)


def test_axes_and_channels_give_flat_samples_their_antennas():
    savemat("a.mat", {"rx": np.frombuffer(interleaved(RX, "i2"), "i2")})
    assert np.array_equal(samples("a.mat", channels=2), RX)
    assert np.array_equal(samples(write("a.cf32", RX.tobytes()), axes="antenna=2,time"), RX)
    np.save("a.npy", np.stack([RX.real, RX.imag], -1))
    with pytest.raises(ValueError, match=r"\(2, 700, 2\).*--axes antenna,time,part or --axes part"):
        samples("a.npy")
    with pytest.raises(ValueError, match="has 2 antennas, but --channels is 3"):
        samples("a.npy", axes="antenna,time,part", channels=3)


def meta_sink(source, size, kind, is_complex, detached):
    """With short segments, extras, and tags that start new headers."""
    extras = pmt.to_pmt({"antenna": "dipole"})
    sink = blocks.file_meta_sink(size, "a.dat", 5e6, 1, kind, is_complex, 130, extras, detached)
    graph = gr.top_block()
    graph.connect(source, sink)
    graph.run()
    sink.close()


@pytest.mark.parametrize("detached", [False, True])
def test_the_file_meta_sink(detached):
    tags = [tag(0, "rx_freq", 2.4e9), tag(0, "rx_rate", 2e6), tag(260, "a", "b"), tag(333, "c")]
    source = blocks.vector_source_c(RX.T.ravel(), False, 2, tags)
    meta_sink(source, 16, blocks.GR_FILE_FLOAT, True, detached)
    for name in ["a.dat", "a.dat.hdr"][: 1 + detached]:
        assert np.array_equal(samples(name), RX) and load_recording(name).samp_rate == 2e6
    shorts = np.frombuffer(interleaved(ONE, "i2"), "i2").tolist()
    for is_complex in (False, True):
        source = blocks.vector_source_s(shorts, False, 2)
        meta_sink(source, 4, blocks.GR_FILE_SHORT, is_complex, detached)
        assert np.array_equal(samples("a.dat"), [ONE])


def test_a_file_meta_sink_that_was_killed_loses_nothing():
    meta_sink(blocks.vector_source_c(ONE), 8, blocks.GR_FILE_FLOAT, True, False)
    with open("a.dat", "rb") as file:
        data = bytearray(file.read())
    size = data.rindex(b"bytes") + 6
    data[size : size + 8] = bytes(8)
    assert np.array_equal(samples(write("a.dat", data[:-3])), [ONE[:-1]])


@pytest.mark.parametrize(
    "title, row, encoding",
    [
        ("", "{i:.0f} {q:.0f}", "ascii"),
        ("# made by me\n% I, Q\n", "  {i:e}\t{q:e}\t", "utf-16"),
        ("Capture 3, in µV\n\nTime (s),Q (V),I (V)\n", "{n}e-6,{q},{i}", "cp1252"),
        ("sep=;\nn;real;imag;note\n", "{n};{i:.0f},0;{q:.0f},00;ok", "utf-8-sig"),
        ("", '"{i:.0f},0","{q:.0f},0"', "ascii"),
        ("", "{i:.0f},0 {q:.0f},0", "ascii"),
        ("", "{i}{q:+}i", "ascii"),
        ("", "{i} + {q}i", "ascii"),
        ("", "{n}\t{i}\t{q}", "ascii"),
        (",rx_I,rx_Q\n", "{n},{i},{q}", "ascii"),
    ],
)
def test_text_of_i_and_q(title, row, encoding):
    rows = [row.format(n=n, i=float(x.real), q=float(x.imag)) for n, x in enumerate(ONE)]
    text = title + "\r\n".join([*rows[:9], "", *rows[9:]])
    assert np.array_equal(samples(write("a.csv", text.encode(encoding))), [ONE])


def test_text_of_several_antennas():
    columns = np.c_[RX.real.T, RX.imag.T]
    np.savetxt("a.txt", columns, header="I0 I1 Q0 Q1", footer="end")
    np.savetxt("b.txt", columns[:, [0, 2, 1, 3]], delimiter=",")
    assert np.array_equal(samples("a.txt"), RX) and np.array_equal(samples("b.txt", channels=2), RX)
    with pytest.raises(ValueError, match=r"\(700, 4\).*--axes time,antenna=2,part"):
        samples("b.txt")


@pytest.mark.parametrize(
    "text, cause",
    [
        ("1,2\n3,x\n", "no number in line 2"),
        ("1,2\n#N/A,4\n5,6\n", "no number in line 2"),
        ("#DIV/0!,2\n3,4\n5,6\n", "no number in line 1"),
        (",2,1\n3,4,1\n5,6,1\n", "no number in line 1"),
        ("1,2\n\n3\n", "1 cells in line 3"),
        ("1,2\n3,4,5\n", "3 cells in line 2"),
        ("1,234;5\n-12,000;7", "thousands or decimals"),
        ("1.234;5\n-12.000;7", "thousands or decimals"),
        ("".join(f"{n},{n % 3}\n" for n in range(99)), r"\(99,\), and is real"),
        ("I,Q\n", "no row of numbers"),
        ("1,2,3\n" * 99, r"\(99, 3\)"),
    ],
    ids=lambda text: text[:20],
)
def test_doubtful_text_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        samples(write("a.csv", text))


def metadata(captures=(), **more):
    about = {"datatype": "ci16_le", "version": "1.2.0", "sample_rate": 5e6} | more
    listed = [{"core:sample_start": start, "core:header_bytes": size} for start, size in captures]
    named = {f"core:{key}": value for key, value in about.items()}
    return json.dumps({"global": named, "captures": listed, "annotations": []}).encode()


@pytest.mark.parametrize("offset", [0, 1000])
def test_sigmf_with_its_own_dataset_headers_and_a_trailer(offset):
    data = interleaved(RX, ">i2")
    write("a.bin", b"MATLAB!" + data[:4000] + b"xyz" + data[4000:] + b"0123456789")
    captures = [(offset, 7), (offset + 9, 0), (offset + 500, 3)]
    about = {"datatype": "ci16_be", "num_channels": 2, "trailing_bytes": 10, "offset": offset}
    write("a.sigmf-meta", metadata(captures, dataset="a.bin", **about))
    for name in ("a.sigmf-meta", "a.bin", "a"):
        assert np.array_equal(samples(name), RX)
        assert sorted(map(str, files_read(Path(name)))) == ["a.bin", "a.sigmf-meta"]


def sigmf_files(folder="", collection=True):
    """The collection lists the antennas against the order of their names."""
    files = {}
    for name, rx in zip("ba", RX):
        files[f"{folder.format(name)}{name}.sigmf-data"] = interleaved(rx, "<i2")
        files[f"{folder.format(name)}{name}.sigmf-meta"] = metadata()
    digest = hashlib.sha512(metadata()).hexdigest()
    streams = {"core:streams": [{"name": "b", "hash": digest}, ["a", digest]]}
    return (
        files | {"all.sigmf-collection": json.dumps({"collection": streams}).encode()}
        if collection
        else files
    )


def archive(name, files):
    if name.endswith("zip"):
        with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as packed:
            for member, data in files.items():
                packed.writestr(member, data)
        return name
    with tarfile.open(name, "w:" + name.partition(".sigmf")[2].strip(".")) as packed:
        for member, data in files.items():
            about = tarfile.TarInfo(member)
            if isinstance(data, str):
                about.type, about.linkname, data = tarfile.SYMTYPE, data, b""
            about.size = len(data)
            packed.addfile(about, io.BytesIO(data))
    return name


def test_a_sigmf_collection_gives_its_antennas_in_order(capsys):
    for name, data in sigmf_files().items():
        write(name, data)
    assert np.array_equal(samples("all.sigmf-collection"), RX)
    assert "changed" not in capsys.readouterr().err
    write("a.sigmf-meta", metadata(sample_rate=1e6))
    with pytest.raises(ValueError, match="one sample rate, not 1000000 and 5000000"):
        samples("all.sigmf-collection")
    assert "a.sigmf-meta has changed" in capsys.readouterr().err


@pytest.mark.parametrize("end", ["", ".gz", ".xz", ".bz2", ".zip"])
def test_sigmf_archives(end, tmp_path):
    name = archive(f"x.sigmf{end}", sigmf_files("PK/{}/") | {"../../._a.sigmf-meta": b"?"})
    assert np.array_equal(samples(name), RX)
    archive(name, sigmf_files("./", False))
    with pytest.raises(ValueError, match="2 recordings.*--variable a,b"):
        samples(name)
    assert np.array_equal(samples(name, variable="b,a"), RX)
    assert np.array_equal(samples(name, variable="a"), RX[1:])
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    "files, cause",
    [
        ({"a.sigmf-meta": metadata(dataset="../other.dat")}, "in its own folder"),
        ({"a.sigmf-meta": metadata(dataset="other.dat")}, "needs the file other.dat"),
        ({"a.sigmf-meta": metadata(), "a.sigmf-data": "other.dat"}, "needs the file a.sigmf-data"),
        ({"a.sigmf-meta": metadata(metadata_only=True)}, "metadata_only"),
        ({"a.sigmf-meta": metadata([(0, 99)]), "a.sigmf-data": bytes(8)}, "too few"),
        ({"a.sigmf-meta": b"{"}, "a.sigmf-meta is not valid JSON"),
        ({"notes.txt": b"1 2"}, "no .sigmf-meta"),
        (
            sigmf_files() | {"all.sigmf-collection": b'{"collection": {"core:streams": ["../a"]}}'},
            "within its own folder",
        ),
    ],
)
def test_an_archive_reads_nothing_outside_itself(files, cause):
    write("other.dat", interleaved(ONE, "<i2"))
    with pytest.raises(ValueError, match=cause):
        samples(archive("x.sigmf.gz", files))


def test_unpacking_has_a_limit_and_damage_is_noticed():
    huge = tarfile.TarInfo("a.sigmf-data")
    huge.size = 2**32 + 1
    with pytest.raises(ValueError, match="limit of 4 GiB"):
        samples(write("x.sigmf.gz", gzip.compress(huge.tobuf() + bytes(9999))))
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("rx", (2**30,), "c8", compression="gzip")
    with pytest.raises(ValueError, match="limit of 4 GiB"):
        samples("a.h5")
    savemat("a.mat", {"rx": RX}, do_compression=True)
    np.savez("a.npz", rx=RX)
    for name in (archive("x.sigmf.gz", sigmf_files()), "a.mat", "a.npz"):
        with open(name, "rb") as file:
            data = file.read()
        for damaged in (data[:-900], data[:-900] + bytes(9) + data[-891:]):
            with pytest.raises(ValueError, match="damaged"):
                samples(write(name, damaged))


@pytest.mark.parametrize(
    "name, save",
    [
        ("a.npy", np.save),
        ("a.npz", np.savez),
        ("a.mat", lambda name, rx: savemat(name, {"rx": rx}, do_compression=True)),
        ("a.h5", lambda name, rx: h5py.File(name, "w").create_dataset("rx", data=rx, chunks=True)),
        (
            "a.sigmf.zip",
            lambda n, rx: archive(n, {"a.sigmf-meta": metadata(), "a.sigmf-data": rx.tobytes()}),
        ),
    ],
)
def test_a_long_recording_stays_on_the_disk(name, save):
    save(name, np.zeros(1 << 21, "c8"))
    tracemalloc.start()
    recording = load_recording(name)
    silent = not recording.take(len(recording) - 9, len(recording)).any()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert silent and len(recording) >= 1 << 21 and peak < 8 << 20
