# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenario files, the Python interface, coding, and users' own links."""
import json

import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from scipy.special import ndtr
from support import ROOT, SIGMAS, gaussian, run_mimosm

PLAIN = """\
title: Two detectors
channel: {n_rx: 2, rx_corr: 5e-1}
snr: 10:2:14
stop: {errors: 50, max_codewords: 1e4}
links:
  - codebook: smx-2tx-16qam
    detector: [ml, "kbest:k=2"]
"""


def counts(result):
    return {
        c["name"]: [(p["codewords"], p["bit_errors"]) for p in c["points"]]
        for c in result["curves"]
    }


def from_text(folder, text, encoding="utf-8", newline="\n"):
    (folder / "s.yaml").write_text(text, encoding, newline=newline)
    return sim.run(folder / "s.yaml", jobs=1)


def assert_within(point, rate, expected):
    low, high = point[f"{rate}_interval"]
    assert abs(point[rate] - expected) < SIGMAS * (high - low) / 3.92, (point, expected)


def test_a_file_flags_and_python_give_the_same_counts(tmp_path):
    result = from_text(tmp_path, PLAIN)
    line = "--codebook smx-2tx-16qam --detector ml kbest:k=2 --n-rx 2 --rx-corr 0.5 --snr 10,12,14"
    for words in ("s.yaml", f"{line} --errors 50 --max-codewords 1e4"):
        run_mimosm("sim", *words.split(), "--out", "r.json", cwd=tmp_path)
        stored = json.loads((tmp_path / "r.json").read_text())
        assert counts(stored) == counts(result) == counts(sim.run(stored["scenario"]))
    assert (result["seed"], result["version"]) == (0, mimosm.__version__)
    assert list(counts(result)) == ["smx-2tx-16qam", "smx-2tx-16qam kbest:k=2"]
    one = sim.run(tmp_path / "s.yaml", snr=np.array([12]), detector="ml")
    assert counts(one) == {"smx-2tx-16qam": counts(result)["smx-2tx-16qam"][1:2]}
    assert counts(sim.run(one["scenario"])) == counts(one)


@pytest.mark.parametrize(
    "change, encoding, newline",
    [
        (str, "utf-8-sig", "\r\n"),
        (str, "utf-16", "\r\n"),
        (str, "utf-16-be", "\r"),
        (str.upper, "cp1252", "\n"),
        (lambda text: text.replace("n_rx", "N-RX").replace("max_code", "Max code"), "utf-8", "\n"),
        (lambda text: text.replace('"kbest:k=2"', "{kbest: {k: 2}}"), "utf-8", "\n"),
        (lambda text: text.replace('[ml, "kbest:k=2"]', "ml, kbest:k=2"), "utf-8", "\n"),
        (
            lambda text: text.replace('"', "\u201c").replace("10:2:14", "[10, 12.0, 1.4e1]"),
            "utf-8",
            "\n",
        ),
    ],
)
def test_files_as_people_save_them(change, encoding, newline, tmp_path):
    expected = counts(from_text(tmp_path, PLAIN))
    assert counts(from_text(tmp_path, change(PLAIN), encoding, newline)) == expected


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("detector", "detecter", "line 7: unknown key 'detecter'; did you mean detector"),
        ("rx_corr", "rx_cor", "line 2: unknown key 'rx_cor'; did you mean rx_corr"),
        ("5e-1", '"0,5"', "line 2: rx_corr: write 0.5"),
        ("n_rx: 2", "n_rx: 0", "line 2: n_rx: must be a whole number from 1 to 64"),
        ("n_rx: 2", "n_rx: 2, doppler: 5", "line 6: doppler needs a grid"),
        ("10:2:14", "10:14:2", "line 3: snr: .*START:STEP:STOP"),
        ("snr: 10:2:14", "", "snr is required"),
        ("snr: 10:2:14", "snr: 5\nSNR: 6", "line 4: the key snr comes twice"),
        ("snr:", "n_rx: 3\nsnr:", "also given at .*line 3"),
        ("snr:", "axis: dopler\nsnr:", "axis: must be a swept number"),
        ("snr:", "format: 2\nsnr:", "format 1 only"),
        ("k=2", "kk=2", "kbest has no option kk"),
        ("Two detectors", "!!python/object/apply:os.getcwd []", "never code"),
        ("codebook: smx-2tx-16qam", "link: os.getcwd", "--plugin"),
        ("Two detectors", "[" * 9999, "nested deeper"),
        ("Two detectors", "x" * 2**20, "limit of 1 MiB"),
        (
            "n_rx: 2",
            "n_rx: 1:64, k_factor: 1:999, tx_corr: 0:0.001:0.9",
            "limits are 1000 and 10000",
        ),
        (
            "title: Two detectors",
            "a0: &a0 [x, x]\n"
            + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60)),
            "limit of 20000 values",
        ),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_names_its_place(old, new, cause, tmp_path):
    with pytest.raises(ValueError, match=cause):
        from_text(tmp_path, PLAIN.replace(old, new))


def test_any_number_can_be_the_axis():
    """Maximum-ratio combining of BPSK has a closed form."""
    link = {"codebook": "smx-1tx-bpsk", "n_rx": range(1, 4), "errors": 2000}
    (curve,) = sim.run(link, snr=0)["curves"]
    assert curve["axis"] == "n_rx" and [point["n_rx"] for point in curve["points"]] == [1, 2, 3]
    for point, exact in zip(curve["points"], (0.146447, 0.058058, 0.024913)):
        assert_within(point, "ber", exact)
    assert list(counts(sim.run(link, snr=[0, 3]))) == [f"smx-1tx-bpsk, n_rx {n}" for n in (1, 2, 3)]
    by_snr = counts(sim.run(link, snr=[0, 3], axis="n_rx"))
    assert list(by_snr) == ["smx-1tx-bpsk, SNR 0 dB", "smx-1tx-bpsk, SNR 3 dB"]


def test_compared_receivers_share_their_draws():
    result = sim.run(
        codebook="smx-3tx-qpsk", n_rx=3, snr=8, links=[{"detector": "ml"}, {"detector": "sphere"}]
    )
    first, second = counts(result).values()
    assert first == second


def test_a_channel_file_lies_beside_its_scenario(tmp_path, rng):
    np.save(tmp_path / "my h.npy", gaussian(rng, 7, 2, 2))
    text = "codebook: ssk-2tx\nsnr: 0\nchannel_file: my h.npy\ncoding: [none, 3/4]"
    plain, coded = (curve["points"][0] for curve in from_text(tmp_path, text)["curves"])
    assert plain["codewords"] % 7 == coded["codewords"] % 7 == 0


@sim.own_link(bits=1)
def awgn(bits, noise_var, seed, gain=1):
    rx = mimosm.apply_channel(1, 1, noise_var, 0, seed).process(2.0 * bits - 1, [[gain]])
    return 4 * gain * rx.real / noise_var


def test_an_own_link_meets_the_closed_form():
    (curve,) = sim.run(links=[awgn], snr=[0, 4], errors=2000)["curves"]
    for point in curve["points"]:
        assert_within(point, "ber", ndtr(-np.sqrt(2 * 10 ** (point["snr_db"] / 10))))
    with pytest.raises(ValueError, match="must return as many"):
        sim.run(link=sim.own_link(2)(lambda bits, *_: bits[1:]), snr=0)


def test_coding_meets_the_union_bound():
    """Within a quarter of a decibel, as the modem does."""
    (curve,) = sim.run(link=awgn, coding="1/2", snr=0.7, errors=300)["curves"]
    events = {10: 11, 12: 38, 14: 193, 16: 1331, 18: 7275}
    low, high = (
        1016 * sum(n * ndtr(-np.sqrt(2 * d * 10 ** (db / 10))) for d, n in events.items())
        for db in (0.95, 0.45)
    )
    assert curve["bits_per_codeword"] == 1016 and low < curve["points"][0]["cer"] < high


@pytest.mark.parametrize(
    "link",
    [
        {"detector": ["ml", "mmse", "kbest", "ep", "sphere:llr_clip=8"]},
        {"grid": "lte", "profile": "eva", "detector": ["ml", "robust"]},
        {"grid": "psam", "doppler": 0.01},
        {"codebook": ["sm-2tx-bpsk", "dsm-2tx-qpsk"], "detector": "cbdfb"},
        {"precoder": ["thp", "vblast", "svd", "limited:n_tx=4", "switch"]},
        {"precoder": "downlink:n_tx=3", "n_rx": 2, "snr": 13},
        {"codebook": "smx-1tx-qpsk", "grid": "lte", "irc": ["moving", "rb"], "sir": 10, "snr": 4},
        {"codebook": None, "code": "qpsk-4-stc1", "snr": 4},
    ],
    ids=str,
)
def test_coding_helps_every_link(link):
    common = {"codebook": "smx-2tx-qpsk", "n_rx": 3, "snr": 7, "errors": 10**9}
    plain, coded = (
        sim.run(common | link, coding=coding, max_codewords=most)["curves"]
        for coding, most in (("none", 1000 if "code" in link else 100000), ("1/2", 100))
    )
    for before, after in zip(plain, coded, strict=True):
        assert after["points"][0]["ber"] < before["points"][0]["ber_interval"][0] / 2, after["name"]


def test_the_modem_is_a_link():
    radio = "ofdm:frequency_offset=96e3,clock_ppm=40"
    (curve,) = sim.run(
        codebook="smx-2tx-qpsk", n_rx=4, modem=radio, profile="epa", snr=[-3, 20], max_codewords=200
    )["curves"]
    assert [point["cer"] > 0.8 or point["cer"] for point in curve["points"]] == [True, 0]


def test_the_shipped_scenarios_run(tmp_path):
    folder = ROOT / "examples" / "scenarios"
    for path in folder.glob("*.yaml"):
        more = [
            "--plugin",
            folder / "own_link.py",
            "--max-codewords",
            20,
            "--out",
            tmp_path / "r.json",
        ]
        assert "SNR dB" in run_mimosm("sim", path, *more).stdout or path.stem == "doppler"
        assert sim.load(tmp_path / "r.json")["complete"]


def test_the_quick_reproductions_agree(tmp_path):
    text = run_mimosm("reproduce", "--quick", "--jobs", 1).stdout
    assert text.count(" agrees") > 600 and "DIFFERS" not in text and text.count("unresolved") < 20
    run_mimosm("reproduce", "ESM-e6", "sttc-r12", "--page", "p.md", cwd=tmp_path)
    assert (
        "It does not hold" in (tmp_path / "p.md").read_text()
        and len(list(tmp_path.glob("p/*.png"))) == 2
    )
    assert "did you mean esm-e6" in run_mimosm("reproduce", "esm-e66", status=2).stderr


def test_the_page_has_every_result():
    page = (ROOT / "docs" / "reproductions.md").read_text()
    for line in run_mimosm("reproduce", "--list").stdout.splitlines():
        name = line.split()[0]
        assert name == "(left" or f"](reproductions/{name}.png)" in page
