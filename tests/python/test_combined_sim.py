# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator's parts in combination: at random, and against closed forms and each other."""
import re

import numpy as np
import pytest
from gnuradio.mimosm import sim
from gnuradio.mimosm.sim.registry import PARTS
from scipy.special import ndtr
from support import SIGMAS, gaussian, simulate


def ours(slot):
    return [name for name, part in PARTS[slot].items() if not part.own]


def curves(**options):
    return sim.run(options, jobs=1)["curves"]


def point(**options):
    ((found,),) = (curve["points"] for curve in curves(**options))
    return found


def spread(found, rate="ber"):
    return np.ptp(found[f"{rate}_interval"]) / 3.92


def assert_rate(found, exact, rate="ber"):
    assert abs(found[rate] - exact) < SIGMAS * spread(found, rate), (found[rate], exact)


def assert_alike(first, second):
    allowed = SIGMAS * np.hypot(spread(first), spread(second))
    assert abs(first["ber"] - second["ber"]) < allowed < 0.4 * first["ber"], (first, second)


def bpsk_ber(snr):
    return (1 - np.sqrt(snr / (1 + snr))) / 2


def draw_link(rng, matrices):
    """Each group of options comes with some chance. All impairments are mild."""

    def one(*values):
        return values[rng.integers(len(values))]

    link = one(
        *({"codebook": name} for name in ["smx-2tx-qpsk"] * 4 + ["alamouti-qpsk", "sm-2tx-bpsk"]),
        {"codebook": "smx-1tx-qpsk", "users": 2, "user_powers": [0, -3]},
        {"codebook": "dsm-2tx-qpsk"},
        *[{"code": "qpsk-8-tsc"}] * 2,
    )
    precoder, detector = one(*ours("precoder")), one(*ours("receiver"), "irc")
    preamble = "preamble:data_symbols=12,n_subcarriers=4,orthogonal=true,subcarrier_spacing=15e3"
    groups = [
        (0.5, {"grid": one("lte", "psam:symbol_time=1e-4", preamble + ",symbol_time=1e-4")}),
        (0.25, {"estimator": one(*ours("estimator"))}),
        (0.4, {"detector": one(*ours("decoder")) if "code" in link else detector}),
        (0.3, {"precoder": precoder + ":n_tx=3" * precoder.startswith("limited")}),
        (0.3, {"sir": 50, "irc": one(None, None, *ours("rejecter"))}),
        (0.15, {"channel_file": matrices}),
        (0.2, {"profile": one("epa", "tdl-a", "cdl-c")}),
        (0.2, {"doppler": 1e-4, "feedback_delay": one(None, None, 1)}),
        (0.15, {"ofdm": "64:40", "offsets": one(None, [0.1, -0.2])}),
        (0.1, {"rx_corr": 0.3, "k_factor": one(0, 0.5)}),
        (0.15, {"noise_corr": 0.5}),
        (0.15, {"csi_error": 1e-6}),
        (0.1, {"phase_ramp": 0.1}),
        (0.2, {"coding": "1/2", "coding_block": one(None, 200)}),
        (0.07, {"modem": one("ofdm:data_symbols=4", "single-carrier:blocks=2")}),
        (0.3, {"metric": one("throughput", "capacity", "mi", "nmse")}),
    ]
    for chance, options in groups:
        link |= options if rng.random() < chance else {}
    if rng.random() < 0.8:  # the plainest mistakes would crowd out the rest
        link |= {} if "precoder" in link else {"feedback_delay": None}
        link |= groups[0][1] if link.get("irc") or "estimator" in link else {}
    return {key: value for key, value in link.items() if value is not None}


@pytest.mark.parametrize("seed", [0, *(pytest.param(s, marks=pytest.mark.slow) for s in (1, 2, 3))])
def test_a_random_combination_runs_well_or_is_refused_with_a_reason(seed):
    rng, ran, links = np.random.default_rng(seed), 0, 400
    matrices = np.linalg.qr(gaussian(rng, 3, 2, 2))[0] + 0.2 * gaussian(rng, 3, 2, 2)
    terms = "|".join(["codebook", "grid", "detector", "estimator", "precoder", "channel", "code"])
    for _ in range(links):
        link = draw_link(rng, matrices)
        most = 30 if {"code", "coding", "modem"} & set(link) else 3000
        try:
            found = curves(**link, n_rx=2, snr=60, errors=1e9, max_codewords=most)
        except ValueError as error:
            assert re.search("|".join([*link, terms, "antennas"]), str(error)), (link, error)
            assert not re.search("shape|broadcast|axis", str(error)), (link, error)
            continue
        ran += 1
        for curve in found:
            assert curve["points"][0]["ber"] < 0.02, (link, curve)
    assert ran > 0.4 * links


BPSK = {"codebook": "smx-1tx-bpsk", "n_rx": 1, "snr": 5, "errors": 1000}


@pytest.mark.parametrize(
    "options",
    [
        {"doppler": 0.01},
        {"doppler": 300, "samp_rate": 1e4},
        {"profile": "etu"},
        {"profile": "tdl-c", "delay_spread": 3e-7, "doppler": 100},
        {"profile": "eva", "ofdm": "64:24", "offsets": 0.2},
        {"profile": "eva", "ofdm": "32:24", "grid": "lte", "estimator": "perfect", "doppler": 50},
        {"grid": "psam", "estimator": "perfect", "phase_ramp": 120},
    ],
    ids=str,
)
def test_a_known_channel_fades_as_rayleigh_has_it(options):
    assert_rate(point(**BPSK, **options), bpsk_ber(10**0.5))


def test_the_true_channel_of_ofdm_leaves_only_the_leakage_between_subcarriers():
    """Its power is (π·doppler·T)²/6 over all subcarriers. A stale channel would add far more."""
    options = BPSK | {"snr": 100, "max_codewords": 4e5}
    leakage = (np.pi * 750 / 15e3) ** 2 / 6
    found = point(**options, ofdm="64:16", doppler=750)
    assert 0.7 < found["ber"] / bpsk_ber(1 / leakage) < 1.3


def test_an_error_in_the_known_channel_meets_the_closed_form():
    correlation = 1 / np.sqrt((1 + 0.2) * (1 + 10**-0.5))
    assert_rate(point(**BPSK, csi_error=0.2), (1 - correlation) / 2)


def test_whitening_coloured_noise_meets_the_closed_form():
    """Two branches with the mean SNRs 1/(1 ± 0.8)."""
    a, b = 1 / 0.2, 1 / 1.8
    options = BPSK | {"n_rx": 2, "snr": 0, "noise_corr": 0.8}
    whitened, plain = (point(**options, detector=name) for name in ("whitened", "ml"))
    assert_rate(whitened, (a * bpsk_ber(a) - b * bpsk_ber(b)) / (a - b))
    assert plain["ber_interval"][0] > whitened["ber_interval"][1] and "cer_bound" not in plain


def test_slow_fading_takes_the_gain_of_a_code_away():
    options = BPSK | {"coding": "1/2", "coding_block": 400, "errors": 50, "max_codewords": 400}
    still, slow, fast = (c["cer"] for c in curves(**options, doppler=[0, 1e-4, 0.1])[0]["points"])
    assert min(still, slow) > 0.1 > 0.02 > fast


def test_vblast_is_a_detector():
    options = {"codebook": "smx-3tx-qpsk", "n_rx": 3, "snr": 15, "max_codewords": 20000}
    detector, baseline = (point(**options, **{key: "vblast"}) for key in ("detector", "precoder"))
    assert detector["bit_errors"] == baseline["bit_errors"] > 100
    assert point(**options, grid="psam", detector="vblast:method=mmse")["ber"] < 0.05


@pytest.mark.parametrize(
    "precoder", ["thp", "svd", "zf", "limited:n_tx=4", "limited-thp:n_tx=4", "switch"]
)
def test_a_precoder_with_pilots_nears_that_with_a_known_channel(precoder):
    options = {"codebook": "smx-2tx-qpsk", "n_rx": 2, "snr": 7, "precoder": precoder}
    grid = "preamble:data_symbols=4,n_subcarriers=4,subcarrier_spacing=1e6,order=time"
    known = point(**options, errors=1000)
    options |= {"errors": 1000, "profile": "eva"}
    for curve in curves(**options, grid=f"{grid},pilot_power=1e4", estimator="perfect lmmse ls"):
        assert_alike(known, curve["points"][0])
    assert point(**options, grid=grid)["ber_interval"][0] > known["ber_interval"][1]


def test_with_pilots_the_transmitter_knows_an_earlier_estimate():
    seen = []

    @sim.part("receiver", needs=("csi", "channel", "known"))
    def spy(setup):
        return lambda batch: seen.append(batch) or batch.bits

    link = BPSK | {"snr": 10, "grid": "preamble:data_symbols=1", "estimator": "ls"}
    point(**link, precoder="none", detector=spy, max_codewords=30000)
    true, known, estimate = (
        np.concatenate([getattr(batch, name).ravel() for batch in seen[1:]])
        for name in ("channel", "known", "csi")
    )
    for first, second, variance in ((known, true[1::2], 0.1), (known, estimate, 0.2)):
        power = np.mean(np.abs(first - second) ** 2)
        assert power == pytest.approx(variance, rel=SIGMAS / len(known) ** 0.5)


@pytest.mark.parametrize(
    "link",
    [
        {"precoder": "svd"},
        {"precoder": "thp"},
        {"detector": "vblast"},
        {"codebook": None, "code": "qpsk-8-tsc", "packet": 20, "max_codewords": 500},
    ],
    ids=str,
)
def test_rejection_helps_every_receiver_that_takes_csi(link):
    common = {"codebook": "smx-2tx-qpsk", "n_rx": 4, "snr": 25, "sir": -5, "errors": 30}
    common |= {"grid": "lte", "estimator": "perfect", "irc": "none all", "max_codewords": 5e4}
    plain, rejected = (curve["points"][0]["ber"] for curve in curves(**common | link))
    assert rejected < plain / 10


@pytest.mark.parametrize(
    "link",
    [
        {},
        {"grid": "lte", "detector": "robust"},
        {"grid": "lte", "estimator": "ls:interpolation=mean", "irc": "none"},
        {"codebook": "sm-2tx-bpsk", "detector": "cbdfb"},
        {"codebook": "dsm-2tx-bpsk"},
        {"codebook": None, "code": "qpsk-4-stc1", "packet": 10},
        {"codebook": None, "code": "qpsk-4-stc1", "packet": 10, "detector": "optimum"},
    ],
    ids=str,
)
def test_many_weak_interferers_are_noise(link):
    common = {"codebook": "smx-2tx-qpsk", "n_rx": 2, "errors": 1000} | link
    interfered = point(**common, snr=6, sir=6 + 10 * np.log10(16), interferers=16)
    assert_alike(interfered, point(**common | {"irc": None}, snr=6 - 10 * np.log10(2)))


def test_a_precoder_helps_a_trellis_code():
    options = {"code": "qpsk-4-stc1", "n_rx": 2, "snr": 3, "packet": 20, "max_codewords": 3000}
    for more in ({}, {"grid": "psam", "doppler": 0.01, "detector": "viterbi:depth=16"}):
        plain, precoded = curves(**options, **more, precoder=["none", "svd:n_tx=4"])
        assert precoded["points"][0]["ber"] < plain["points"][0]["ber"] / 3


@pytest.mark.parametrize(
    "options",
    [
        {"grid": "lte", "estimator": "perfect"},
        {"grid": "lte", "estimator": "perfect", "ofdm": "16:4"},
        {"ofdm": "16:4"},
        {"ofdm": "16:4", "precoder": "svd"},
        {"grid": "preamble:repeats=16,pilot_power=1000", "estimator": "lmmse"},
        {"grid": "lte", "estimator": "perfect", "sir": 60},
    ],
    ids=str,
)
def test_measured_channels_give_their_own_error_rate(options):
    gains = np.array([0.3, 1j, -1.2])
    snrs = np.abs(gains) ** 2 / np.mean(np.abs(gains) ** 2) * 10**0.5
    found = point(
        **BPSK | {"errors": 1e9}, max_codewords=2e5, channel_file=gains[:, None, None], **options
    )
    exact = np.mean(ndtr(-np.sqrt(2 * snrs)))
    assert found["ber"] == pytest.approx(exact, abs=SIGMAS * np.sqrt(exact / found["bits"]))


@pytest.mark.parametrize(
    "modem, detectors",
    [
        ("ofdm", "ml mmse robust irc kbest vblast"),
        ("single-carrier", "ml cbdfb"),
        ("adaptive:size=100", "ml mmse irc kbest"),
    ],
)
def test_the_modem_takes_every_receiver(modem, detectors):
    link = {"codebook": "smx-2tx-qpsk", "n_rx": 4, "modem": modem, "detector": detectors}
    found = curves(**link, snr=[-12, 25], max_codewords=12)
    assert [curve["detector"] for curve in found] == detectors.split()
    assert all([p["cer"] for p in curve["points"]] == [1, 0] for curve in found)


def test_the_adaptive_modem_takes_its_codings():
    link = {"codebook": "smx-1tx-qpsk", "modem": "adaptive", "channel_file": np.ones((1, 1, 1))}
    codings = ["1/2", "ldpc:rate=1/2", "ldpc:rate=5/6"]
    rates = [point(**link, coding=coding, snr=2, max_codewords=20)["cer"] for coding in codings]
    assert rates[0] > 0.5 > rates[1] and rates[2] == 1


def test_the_modem_takes_measured_channels_and_interference():
    link = {"codebook": "smx-1tx-qpsk", "modem": "ofdm:data_symbols=8", "max_codewords": 40}
    blocked = np.array([1, 1, 1, 1e-3])[:, None, None] * np.ones((4, 2, 1))
    assert point(**link, channel_file=blocked, snr=15)["cer"] == 0.25
    link |= {"codebook": "smx-1tx-16qam", "max_codewords": 200}
    plain, rejected = curves(**link, n_rx=4, snr=25, sir=0, detector="ml irc")
    assert rejected["points"][0]["cer_interval"][1] < plain["points"][0]["cer_interval"][0]


def test_the_modem_forgets_earlier_batches():
    link = {"codebook": "smx-1tx-qpsk", "n_rx": 2, "modem": "ofdm:data_symbols=4", "errors": 1e9}
    link |= {"detector": "irc robust", "max_codewords": 150}
    for after, alone in zip(curves(**link, snr=[30, 1]), curves(**link, snr=1)):
        assert after["points"][1] == alone["points"][0] and 0 < alone["points"][0]["cer"] < 1


@pytest.mark.parametrize(
    "words, names",
    [
        ("--detector kbest:k=2,4 ml", ["kbest:k=2", "kbest:k=4", "smx-2tx-qpsk"]),
        (
            "--detector kbest:k=2:2:4,llr_clip=[3,4]",
            [f"k={k},llr_clip={c}" for k in "24" for c in "34"],
        ),
        ("--detector kbest:k=2,mmse", ["kbest:k=2", " mmse"]),
        ("--precoder thp:ordering=none,sorted,svd", ["=none", "=sorted", " svd"]),
        ("--grid lte:resource_blocks=1,2", ["grid lte:resource_blocks=1", "blocks=2"]),
        ("--k-factor 0,10 --snr 5,6", ["k_factor 0", "k_factor 10"]),
        ("--grid lte --doppler 5,70 --snr 5,6", ["doppler 5", "doppler 70"]),
    ],
)
def test_a_list_gives_curves(words, names, tmp_path):
    line = f"--codebook smx-2tx-qpsk --n-rx 2 --snr 5 --max-codewords 100 {words}"
    found = [curve["name"] for curve in simulate(tmp_path, line)["curves"]]
    assert all(own.endswith(end) for own, end in zip(found, names, strict=True)), found


def test_an_option_inside_a_spec_can_be_the_axis():
    link = {"codebook": "smx-4tx-16qam", "n_rx": 4, "snr": 18, "axis": "k"}
    (curve,) = curves(**link, detector={"kbest": {"k": [1, 4, 16]}})
    assert (curve["name"], curve["axis"]) == ("smx-4tx-16qam kbest", "k")
    assert [found["k"] for found in curve["points"]] == [1, 4, 16]
    assert np.all(np.diff([found["cer"] for found in curve["points"]]) < 0)
