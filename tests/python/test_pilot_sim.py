# SPDX-License-Identifier: GPL-3.0-or-later
"""Links with frames in `mimosm sim`, and `mimosm grid`."""
import numpy as np
import pytest
import support
from gnuradio import mimosm
from gnuradio.mimosm.sim.results.counts import TrialCounts
from matplotlib.image import imread
from support import SIGMAS, run_mimosm

SET_UP_A = (
    "--codebook smx-2tx-qpsk --n-rx 2 --grid lte:pilot_power=0.5 --profile eva --doppler 100 "
    "--tx-corr 0.215 --rx-corr -0.304"
)


def simulate(folder, options):
    return {c["name"]: c["points"][0] for c in support.simulate(folder, options)["curves"]}


def assert_ber(point, expected, its_error):
    low, high = point["ber_interval"]
    assert abs(point["ber"] - expected) < SIGMAS * np.hypot(
        (high - low) / 3.92, its_error * expected
    )


def test_rows_d3_and_b5(tmp_path):
    curves = simulate(
        tmp_path,
        f"{SET_UP_A} --snr 20 --errors 1000 --plot --detector ml robust "
        "--estimator perfect ls lmmse lmmse:models=lte LMMSE:noise=estimated",
    )
    rows = {
        "perfect ml": (5.71e-4, 0.04),
        "lmmse ml": (1.84e-3, 0.02),
        "lmmse robust": (1.83e-3, 0.02),
        "lmmse:noise=estimated robust": (1.83e-3, 0.02),
        "lmmse:models=lte robust": (2.49e-3, 0.04),
    }
    for name, row in rows.items():
        assert_ber(curves[f"smx-2tx-qpsk {name}"], *row)
    assert len(curves) == 8 and curves["smx-2tx-qpsk ls ml"]["ber_interval"][0] > 3e-3
    assert all(p["codeword_errors"] > p["independent_errors"] >= 1000 for p in curves.values())
    assert imread(tmp_path / "result.png").std() > 0.05


def test_row_d4(tmp_path):
    snr_db = 15 + 10 * np.log10(1.9)  # the row's noise has the power 1/(1 + ρ)
    curves = simulate(
        tmp_path, f"{SET_UP_A} --snr {snr_db} --noise-corr 0.9 --detector robust mismatched"
    )
    assert_ber(curves["smx-2tx-qpsk lmmse robust"], 9.84e-4, 0.03)
    assert_ber(curves["smx-2tx-qpsk lmmse mismatched"], 4.28e-3, 0.02)


def test_psam_has_the_error_rate_of_its_estimate(tmp_path):
    """For BPSK on one link that is (1 − ρ)/2, with ρ the correlation of estimate and sample."""
    estimator = mimosm.lmmse_estimator(
        mimosm.pilot_grid.psam(1), mimosm.channel_stats(1, 1, doppler=0.04), 0.1
    )
    errors = estimator.process(np.ones(80))[2][35:42]
    options = "--codebook smx-1tx-bpsk --n-rx 1 --grid psam --doppler 0.04 --snr 10 --errors 20000"
    (point,) = simulate(tmp_path, options).values()
    assert_ber(point, np.mean(1 - np.sqrt((1 - errors) / 1.1)) / 2, 0)


def test_the_time_domain_agrees_with_the_frequency_domain(tmp_path):
    link = (
        "--codebook alamouti-16qam --n-rx 1 --profile eva --doppler 50 --snr 15 --detector robust"
    )
    (in_time,) = simulate(
        tmp_path, f"{link} --grid lte:resource_blocks=2 --ofdm 128:32 --errors 1000"
    ).values()
    (plain,) = simulate(
        tmp_path, f"{link} --grid lte:resource_blocks=2,symbol_time=8.333e-5 --errors 4000"
    ).values()
    assert_ber(in_time, plain["ber"], np.ptp(plain["ber_interval"]) / 3.92 / plain["ber"])


def test_the_reduced_rank_estimator_beats_least_squares(tmp_path):
    least_squares, reduced = simulate(
        tmp_path,
        "--codebook ostbc-4tx-r34-qpsk --n-rx 1 --tx-corr 0.99j --snr 10 --detector combiner "
        "--errors 1000 --grid preamble:n_subcarriers=16,data_symbols=4 "
        "--estimator ls reduced-rank:tx_order=2,blocks=3",
    ).values()
    assert reduced["ber_interval"][1] < least_squares["ber_interval"][0]


def test_pilot_free_anchors(tmp_path):
    curves = simulate(
        tmp_path,
        "--codebook sm-2tx-bpsk DSM-2tx-bpsk-qpsk:block=8 --n-rx 2 --snr 10 --errors 2000 "
        "--detector ml cbdfb:passes=0 cbdfb:mode=cluster cbdfb",
    )
    rows = [(9.1e-3, 4), (3.00e-2, 3), (2.02e-2, 5), (1.28e-2, 6), (2.02e-2, 2)]
    assert list(curves)[-2:] == ["sm-2tx-bpsk cbdfb", "dsm-2tx-bpsk-qpsk:block=8"]
    for point, (expected, interval) in zip(curves.values(), rows, strict=True):
        assert_ber(point, expected, interval / 196)


def test_a_phase_ramp_needs_tracking(tmp_path):
    options = "--codebook sm-4tx-bpsk --n-rx 4 --snr 8 --phase-ramp 90 --detector cbdfb"
    plain, tracked = simulate(tmp_path, f"{options} cbdfb:track_phase=true").values()
    assert plain["ber"] > 0.05 and tracked["ber"] < 0.005


def test_cbdfb_on_measured_matrices(tmp_path):
    """Row R10's channel for one frame in three, and a harmless one for the others."""
    np.save(tmp_path / "h.npy", [[[1, 1], [1, -1]], [[1, 1j], [0.5, 1]], [[1, 0.5], [1j, 1]]])
    options = "--codebook sm-2tx-bpsk --channel-file h.npy --snr 30 --max-codewords 4e5"
    cluster, soft = simulate(tmp_path, f"{options} --detector cbdfb:mode=cluster cbdfb").values()
    assert_ber(cluster, 0.36 / 3, 0.02)
    assert soft["bit_errors"] == 0 and soft["trials"] % 3 == 0


def test_counts_do_not_depend_on_the_jobs(tmp_path):
    options = (
        f"{SET_UP_A} --snr 18 --estimator lmmse:models=lte,noise=estimated,model_frames=3 --jobs"
    )
    assert simulate(tmp_path, f"{options} 1") == simulate(tmp_path, f"{options} 3")


@pytest.mark.parametrize("burst_chance, rate_in_burst", [(0.05, 0.5), (1, 0.01), (0.5, 0.9)])
def test_intervals_cover_bursts(burst_chance, rate_in_burst, rng):
    ber, covered, runs = burst_chance * rate_in_burst, 0, 600
    for _ in range(runs):
        rates = (rng.random((300, 1, 1)) < burst_chance) * rate_in_burst
        halves = np.split(rng.random((300, 20, 2)) < rates, 2)
        counts = TrialCounts.of(halves[0]) + TrialCounts.of(halves[1])
        intervals = counts.ber_interval(), counts.cer_interval()
        truths = ber, burst_chance * (1 - (1 - rate_in_burst) ** 2)
        covered += np.array([low < true < high for true, (low, high) in zip(truths, intervals)])
    assert np.all(covered / runs > 0.95 - SIGMAS * np.sqrt(0.95 * 0.05 / runs)) and np.all(
        covered < runs
    )


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--doppler 5", "--doppler needs a --grid"),
        ("--detector robust", "--detector robust needs a --grid"),
        ("--detector ml:block=3", "ml has no option block"),
        ("--detector cbdfb:mode=cluster", "modes soft and hard"),
        ("--detector cbdfb:block=3", "block must be from 4"),
        ("--detector cbdfb --grid psam", "their own frames"),
        ("--precoder svd --phase-ramp 30", "--phase-ramp needs a --grid"),
        ("--detector cbdfb ml --grid lte --profile eva", "one carrier"),
        ("--codebook dsm-4tx-16qam", "cannot carry QAM"),
        ("--codebook dsm-qpsk", "form of dsm-4tx-qpsk"),
        ("--grid nr", "none of lte"),
        ("--grid lte:blocks=2", "lte has no option blocks; it takes resource_blocks"),
        ("--grid lte:6", "OPTION=VALUE"),
        ("--grid lte:resource_blocks=many", "resource_blocks must be a whole number"),
        ("--grid lte --estimator ls --detector robust", "needs the estimator lmmse"),
        ("--grid lte --estimator lmmse:models=all", "models must be true or lte"),
        ("--grid lte --estimator lmmse:taps=2", "it takes window"),
        ("--grid lte --estimator reduced-rank", "orthogonal pilots"),
        ("--grid lte --detector combiner", "orthogonal code"),
        ("--grid lte --ofdm 128", "FFT:PREFIX"),
        ("--grid lte --ofdm 8:2", "at most fft_size"),
        ("--grid comb --ofdm 64:2", "subcarrier_spacing"),
        ("--grid psam --doppler 70", "symbol_time is in seconds"),
        ("--grid psam:spacing=7 --codebook alamouti-qpsk", "no whole number of codewords"),
        ("--grid lte --noise-corr 1", "must be from"),
    ],
)
def test_bad_input_names_the_cause(options, cause):
    words = f"sim --codebook smx-2tx-qpsk --n-rx 2 --snr 5 {options}".split()
    assert cause in run_mimosm(*words, status=2).stderr


def test_the_grid_command(tmp_path):
    text = run_mimosm("grid", "LTE: resource-blocks = 2", "--n-tx", 4, cwd=tmp_path).stdout
    assert "48 pilot and 288 data" in text and imread(tmp_path / "grid.png").std() > 0.05
    assert ".png" in run_mimosm("grid", "lte", "--plot", "a.txt", status=2, cwd=tmp_path).stderr
