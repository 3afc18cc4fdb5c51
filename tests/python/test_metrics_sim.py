# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator's metrics, Eb/N0 and users against closed forms, and its plots."""
import json
import re

import numpy as np
import pytest
from gnuradio.mimosm import sim
from gnuradio.mimosm.sim.results.counts import Sums
from matplotlib.figure import Figure
from matplotlib.image import imread
from scipy.integrate import quad
from scipy.special import exp1, ndtr
from scipy.stats import norm
from support import SIGMAS, gaussian, run_mimosm, simulate

BPSK = {"codebook": "smx-1tx-bpsk", "n_rx": 1, "snr": 5, "errors": 1e9, "max_codewords": 5e4}


def curves(link=BPSK, **options):
    return sim.run(link | options, jobs=1)["curves"]


def point(**options):
    return curves(**options)[0]["points"][0]


def assert_metric(found, name, exact, its_error=0):
    error = np.hypot(np.ptp(found[f"{name}_interval"]) / 3.92, its_error)
    assert abs(found[name] - exact) < SIGMAS * error < 0.2 * exact, (found[name], exact, error)


def rayleigh_capacity(snr):
    return np.exp(1 / snr) * exp1(1 / snr) / np.log(2)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"grid": "psam", "doppler": 0.05},
        {"grid": "lte", "profile": "etu", "detector": "robust", "max_codewords": 2e5},
        {"profile": "eva", "ofdm": "16:12", "samp_rate": 2e6, "max_codewords": 2e4},
        {"precoder": "svd", "coding": "1/2", "max_codewords": 20},
    ],
    ids=str,
)
def test_capacity_meets_the_closed_form(options):
    assert_metric(point(metric="capacity", **options), "capacity", rayleigh_capacity(10**0.5))


def test_capacity_counts_coloured_noise_and_interference(rng):
    h, g = gaussian(rng, 50000, 2, 3), gaussian(rng, 50000, 2, 2)
    noise = 0.1 * np.array([[1, 0.6], [0.6, 1]]) + 0.1 * g @ g.conj().swapaxes(1, 2)
    gain = np.eye(3) + h.conj().swapaxes(1, 2) @ np.linalg.solve(noise, h) / 3
    rates = np.log2(np.linalg.det(gain).real)
    link = {"codebook": "smx-3tx-bpsk", "n_rx": 2, "snr": 10, "noise_corr": 0.6}
    found = point(**link, sir=10, interferers=2, metric="capacity")
    assert_metric(found, "capacity", rates.mean(), rates.std() / len(rates) ** 0.5)


def test_mutual_information_meets_the_integral():
    """BPSK's soft bits in white noise are Gaussian, with the mean 4·SNR and the variance 8·SNR."""
    exact = 1 - quad(lambda x: norm.pdf(x, 4, 8**0.5) * np.log2(1 + np.exp(-x)), -30, 40)[0]
    assert_metric(point(snr=0, k_factor=1e12, metric="mi"), "mi", exact)
    both = point(codebook="alamouti-qpsk", snr=40, metric="mi", coding="1/2", max_codewords=9)
    assert both["mi"] == pytest.approx(2, abs=0.01)
    assert point(metric="mi")["bit_errors"] == point()["bit_errors"]


@pytest.mark.parametrize(
    "options, exact",
    [
        ({"estimator": "ls"}, 0.1),
        ({"estimator": "lmmse"}, 0.1 / 1.1),
        ({"detector": "robust"}, 0.1 / 1.1),
        ({"precoder": "svd", "coding": "1/2", "max_codewords": 20}, 0.1 / 1.1),
        ({"sir": 10, "n_rx": 2}, 0.2 / 1.2),
        ({"grid": None, "csi_error": 0.3}, 0.3),
        ({"grid": None, "detector": "cbdfb:passes=0", "max_codewords": 2e5}, 0.1),
        (
            {
                "codebook": None,
                "code": "qpsk-4-stc1",
                "packet": 2,
                "detector": "viterbi:depth=1",
                "max_codewords": 1000,
            },
            0.1 / 1.1,
        ),
    ],
    ids=str,
)
def test_nmse_meets_the_closed_form(options, exact):
    link = {"grid": "preamble:data_symbols=3", "snr": 10, "metric": "nmse"} | options
    assert_metric(point(**link), "nmse", exact)


def test_throughput_is_what_is_left_after_pilots_code_and_errors():
    link = {"codebook": "smx-2tx-16qam", "n_rx": 2, "grid": "lte", "metric": "throughput"}
    (curve,) = curves(**link, coding="3/4", snr=[20, 60], max_codewords=100)
    some, clean = curve["points"]
    peak = curve["bits_per_codeword"] / (2 * 168)  # a block fills two frames
    assert clean["throughput"] == pytest.approx(peak) == pytest.approx(6 * 152 / 168, rel=0.01)
    assert some["throughput"] == pytest.approx(peak * (1 - some["cer"])) and 0 < some["cer"] < 1
    assert some["throughput_interval"][0] < some["throughput"] < some["throughput_interval"][1]


def test_the_interval_of_a_ratio_covers_it(rng):
    """As for least squares, whose error is independent of the fading power."""
    covered, runs = 0, 1000
    for _ in range(runs):
        power = rng.exponential(size=(2, 100))
        halves = (Sums.of({"m": (rng.exponential(0.3, 100), b)}) for b in power)
        low, high = sum(halves, Sums()).estimate("m")[1]
        covered += low < 0.3 < high
    assert abs(covered / runs - 0.95) < SIGMAS * np.sqrt(0.95 * 0.05 / runs)


def test_metrics_resume_and_do_not_depend_on_the_jobs(tmp_path):
    @sim.part("impairment")
    def fragile(setup):
        def impair(batch):
            if batch.first > 3000 and (tmp_path / "broken").exists():
                raise OSError("broken")
            return batch.rx

        return impair

    link = BPSK | {"impairment": fragile, "metric": "capacity mi nmse", "csi_error": 0.1}
    expected = sim.run(link, jobs=2)["curves"]
    (tmp_path / "broken").touch()
    with pytest.raises(OSError, match="broken"):
        sim.run(link, jobs=1, out=tmp_path / "r.json")
    assert "sums" in (tmp_path / "r.json.checkpoint").read_text()
    (tmp_path / "broken").unlink()
    assert sim.run(link, jobs=1, out=tmp_path / "r.json")["curves"] == expected


@pytest.mark.parametrize(
    "words, cause",
    [
        ("--metric speed", "none of cer, ber, throughput"),
        ("--metric mi --codebook dsm-2tx-bpsk", "needs soft bits"),
        ("--metric nmse --codebook dsm-2tx-bpsk", "needs a channel estimate"),
        ("--ebn0 3", "only one of them"),
        ("--users 2 --precoder svd", "--users does not go with a --precoder"),
        ("--users 2 --user-powers 0,1,2", "each of the 2 --users"),
        ("--user-powers 0,1", "needs --users"),
        ("--users 3 --codebook esm-4tx8b", "24 bits together"),
        ("--plot --labels a b c", "each of the 1 curves"),
        ("--plot --ylim 1,0.1", "the lower one first"),
    ],
)
def test_bad_input_names_the_cause(words, cause, tmp_path):
    assert cause in simulate(tmp_path, f"--codebook ssk-2tx --n-rx 2 --snr 5 {words}", status=2)
    assert not list(tmp_path.iterdir())


def test_ebn0_gives_qpsk_the_error_rate_of_bpsk():
    link = BPSK | {"snr": None, "ebn0": [0, 4], "k_factor": 1e12}
    for curve in curves(link, codebook="smx-1tx-bpsk smx-1tx-qpsk"):
        assert curve["axis"] == "ebn0_db" and sim.table(curve).count("Eb/N0 dB") == 1
        for found in curve["points"]:
            assert_metric(found, "ber", ndtr(-np.sqrt(2 * 10 ** (found["ebn0_db"] / 10))))


@pytest.mark.parametrize(
    "options, bits",
    [
        ({"codebook": "alamouti-16qam"}, 4),
        ({"coding": "1/2"}, 1016 / 2048),
        ({"grid": "preamble:data_symbols=8,pilot_power=2"}, 8 / 10),
        ({"users": 3}, 3),
        ({"codebook": None, "code": "qpsk-8-tsc"}, 200 / 102),
    ],
    ids=str,
)
def test_ebn0_is_charged_with_everything_that_is_sent(options, bits):
    result = sim.run(BPSK | options, ebn0=2, max_codewords=1, jobs=1)  # it overrides the SNR
    assert result["curves"][0]["points"][0]["snr_db"] == pytest.approx(2 + 10 * np.log10(bits))
    assert "snr" not in result["scenario"]


@pytest.mark.parametrize(
    "channel",
    [{}, {"channel_file": True}, {"grid": "comb", "estimator": "perfect", "max_codewords": 4e5}],
)
def test_each_user_has_the_error_rate_of_its_own_power(channel, rng):
    """Zero forcing leaves each of three users on three antennas one Rayleigh branch."""
    channel = {"channel_file": gaussian(rng, 50000, 3, 3)} if "channel_file" in channel else channel
    powers = 10 ** (np.array([0, -6, 3]) / 10)
    link = {"codebook": "smx-1tx-qpsk", "n_rx": 3, "users": 3, "user_powers": [0, -6, 3]}
    found = curves(**link, **channel, detector="zf", snr=12)
    for user, (curve, power) in enumerate(zip(found, powers / powers.sum(), strict=True)):
        assert curve["user"] == user + 1 and curve["name"].endswith(f", user {user + 1}")
        assert curve["bits_per_codeword"] == 2 and curve["n_tx"] == 3
        snr = 10**1.2 * power / 2
        assert_metric(curve["points"][0], "ber", (1 - np.sqrt(snr / (1 + snr))) / 2)


def test_users_of_any_codebook_fade_independently():
    seen = []

    @sim.part("impairment", needs="channel")
    def spy(setup):
        return lambda batch: seen.append(batch.channel) or batch.rx

    link = {"codebook": "sm-2tx-qpsk", "n_rx": 4, "users": 2, "tx_corr": 0.8, "snr": 15}
    strong, weak = curves(**link, user_powers="0,-10", impairment=spy, max_codewords=2e4)
    assert 10 * strong["points"][0]["ber"] < weak["points"][0]["ber"] < 0.2
    h = np.concatenate(seen).reshape(-1, 4)
    expected = np.kron(np.diag([2 / 1.1, 0.2 / 1.1]), [[1, 0.8], [0.8, 1]])
    np.testing.assert_allclose(h.T @ h.conj() / len(h), expected, atol=SIGMAS * 2 / 80000**0.5)


@pytest.fixture
def figures(monkeypatch):
    drawn, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: drawn.append(f) or save(f, *a, **k))
    return drawn


def lines(axes):
    return axes.get_legend_handles_labels()[0]


def test_a_plot_names_its_channel_and_keeps_its_limits(figures, tmp_path):
    line = (
        "--codebook smx-2tx-qpsk --n-rx 2 --grid lte:resource_blocks=6 --profile eva --doppler 70"
    )
    result = simulate(tmp_path, f"{line} --snr 5:5:25 --max-codewords 20000 --plot p.svg")
    assert "EVA, Doppler 70 Hz; 2 receive antennas" in (tmp_path / "p.svg").read_text()
    assert all(1e-6 < axes.get_ylim()[0] for axes in figures[0].axes)
    (curve,) = result["curves"]
    assert curve["points"][-1]["cer_interval"][0] == 0 < curve["points"][-1]["cer"]
    curve["points"][-1]["cer_interval"][0] = 1e-295  # as the first release stored it
    assert not re.search(r"e-(1\d|[2-9]\d)", sim.table(curve))


def test_curves_differ_without_colour_and_a_coded_one_says_so(figures, tmp_path):
    link = BPSK | {"snr": [0, 2], "coding": "1/2", "max_codewords": 2, "n_rx": range(1, 13)}
    result = sim.run(link, metric="bler throughput", plot=tmp_path / "p.svg", jobs=1)
    rates, throughput = figures[0].axes
    assert rates.get_ylabel() == "Block error rate" and "BLER" in sim.table(result["curves"][0])
    assert throughput.get_yscale() == "linear" and "throughput" in sim.table(result["curves"][0])
    looks = [(line._unscaled_dash_pattern, line.get_marker()) for line in lines(throughput)]
    assert len(set(map(str, looks))) == 12
    assert all(a[0] != b[0] and a[1] != b[1] for a, b in zip(looks, looks[1:]))


def test_the_look_of_a_plot_is_the_users(figures, tmp_path):
    sim.run(BPSK, snr=[0, 5], metric="mi", out=tmp_path / "r.json", csv=tmp_path / "r.csv", jobs=1)
    words = "r.json r.csv --size 10.16x7.62cm --dpi 50 --xlim -2,12 --ylim 0.2,1 --legend inside"
    texts = "--xlabel $\\rho$ --ylabel $\\nonsense$ --title Mine --labels JSON CSV"
    run_mimosm("plot", *words.split(), *texts.split(), cwd=tmp_path)
    (axes,) = figures[0].axes
    assert imread(tmp_path / "r.png").shape[:2] == (150, 200)
    assert (axes.get_xlim(), axes.get_ylim(), axes.get_xlabel()) == ((-2, 12), (0.2, 1), "$\\rho$")
    assert [text.get_text() for text in figures[0].texts] == ["Mine"]
    assert [line.get_label() for line in lines(axes)] == ["JSON", "CSV"]
    np.testing.assert_array_equal(*(line.get_xydata() for line in lines(axes)))
    assert (
        "no point has nmse"
        in run_mimosm("plot", "r.json", "--metric", "nmse", status=2, cwd=tmp_path).stderr
    )
    sim.plot(sim.load(tmp_path / "r.json"), tmp_path / "r.pdf", metric="ber", size=(3.5, 3))
    assert b"Type3" not in (tmp_path / "r.pdf").read_bytes()


@pytest.mark.parametrize("header", ["Eb/N0 (dB)", "EbNo", "ebn0_db", "E_b/N_0 [dB]"])
def test_a_column_of_ebn0_is_known_by_its_usual_names(header, tmp_path):
    (tmp_path / "eb.csv").write_text(f"{header},BER\n4,0.1\n")
    assert sim.load(tmp_path / "eb.csv")["curves"][0]["points"] == [{"ebn0_db": 4, "ber": 0.1}]


def test_curves_meet_on_either_axis(figures, tmp_path):
    sim.run(BPSK, codebook="smx-1tx-16qam", snr=[10, 14], out=tmp_path / "r.json", jobs=1)
    (tmp_path / "eb.csv").write_text("Eb/N0 (dB),BER\n4,0.1\n8,0.01\n")
    (tmp_path / "es.csv").write_text("Es/N0 (dB),BER\n10,0.1\n14,0.01\n")
    shift = 10 * np.log10(4)
    for words, starts in {
        "r.json eb.csv": [10 - shift, 4],
        "r.json es.csv": [10, 10],
        "r.json --axis ebn0": [10 - shift],
        "es.csv eb.csv --bits-per-use 4": [10, 4 + shift],
    }.items():
        run_mimosm("plot", *words.split(), "--rate", "ber", "-o", "p.svg", cwd=tmp_path)
        assert [line.get_xdata()[0] for line in lines(figures[-1].axes[0])] == pytest.approx(starts)
    assert "--bits-per-use" in run_mimosm("plot", "es.csv", "eb.csv", status=2, cwd=tmp_path).stderr


def test_the_help_opens_with_three_examples_that_run(tmp_path):
    text = run_mimosm("sim", "--help").stdout
    examples = re.findall(r"^  mimosm (sim .*)", text.replace("\\\n", ""), re.M)
    assert len(examples) == 3 and text.index("mimosm sim scenario") < text.index("--packet")
    (tmp_path / "scenario.yaml").write_text(json.dumps(BPSK))
    for line in examples:
        words = line.replace("--plot", "").split()
        assert (
            "95% interval"
            in run_mimosm(
                *words, "--max-codewords", 4, "--jobs", 1, "--out", "r.json", cwd=tmp_path
            ).stdout
        )
