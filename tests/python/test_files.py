# SPDX-License-Identifier: GPL-3.0-or-later
"""CSV, results, the encodings of text, and `mimosm plot`."""
import csv
import json
import re

import pytest
from gnuradio.mimosm import sim
from gnuradio.mimosm.files.document import load_document
from matplotlib.image import imread
from support import command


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
        ("snr,ber\n[dB],-\n0.5,1e-2\n10,2.5e-4\n", "ascii"),
        ("My paper\n\n BER \tSNR\n1%\t0.5\n0.00025\t10", "utf-16"),
    ],
)
def test_csv_as_people_save_it(text, encoding, tmp_path):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    (curve,) = sim.load(tmp_path / "p.csv")["curves"]
    assert curve["points"] == [{"snr_db": 0.5, "ber": 0.01}, {"snr_db": 10, "ber": 2.5e-4}]


@pytest.mark.parametrize(
    "text",
    [
        "snr,ber\n0,0.6\n10,0.5\nTotal,1.1",
        "snr;ber\n0;0,6\n10;0,5\n\nSumme;1,1\nAverage:;0,55",
        "snr,ber\n0,0.6\n10,0.5\n,1.1",
        "snr,ber\n0,0.6\n10,0.5\n10,1.1",
        "name,snr,ber\np,0,0.6\np,10,0.5\nTOTAL,10,1.1",
        "name,snr,ber\np,0,0.6\np,10,0.5\np Total,10,1.1\nGrand Total,10,1.1",
        "name,snr,ber\np,0,0.6\np,10,0.5\n,10,1.1",
    ],
)
def test_a_row_of_totals_is_no_point(text, tmp_path, capsys):
    (tmp_path / "p.csv").write_text(text)
    (curve,) = sim.load(tmp_path / "p.csv")["curves"]
    assert curve["points"] == [{"snr_db": 0, "ber": 0.6}, {"snr_db": 10, "ber": 0.5}]
    assert "left out a row of totals" in capsys.readouterr().err


def test_a_curve_may_be_called_total_and_an_snr_be_a_sum(tmp_path):
    rows = "a,0,0.3\na,5,0.2\na,10,0.1\na,15,0.01\ntotal,0,0.4\ntotal,5,0.3"
    (tmp_path / "p.json").write_text(f"name,snr,ber\n{rows}")  # the name does not mislead
    assert [len(curve["points"]) for curve in sim.load(tmp_path / "p.json")["curves"]] == [4, 2]


@pytest.mark.parametrize(
    "encoding, named",
    [("utf-8", None), ("utf-8-sig", None), ("cp1252", "Windows-1252"), ("utf-16-le", "UTF-16-LE")],
)
def test_an_assumed_encoding_is_named(encoding, named, tmp_path, capsys):
    (tmp_path / "p.csv").write_text("name,snr,ber\n5 µs,0,0.1", encoding)
    (tmp_path / "s.yaml").write_text("name: 5 µs", encoding)
    assert sim.load(tmp_path / "p.csv")["curves"][0]["name"] == "5 µs"
    assert load_document(tmp_path / "s.yaml").as_data() == {"name": "5 µs"}
    notes = re.findall(r"not valid UTF-8, so it was read as (.*)\.", capsys.readouterr().err)
    assert notes == [named] * 2 * bool(named)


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
