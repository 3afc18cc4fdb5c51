# SPDX-License-Identifier: GPL-3.0-or-later
"""Links with a trellis code in `mimosm sim`."""
import numpy as np
import pytest
from gnuradio.mimosm.sim.channel_file import submatrices
from support import SIGMAS, shared_data, simulate

PSAM = "--grid psam:pilot_power=0.5"
BURST = "--code qpsk-4-stc1 --packet 129"


def assert_rate(point, rate, reference, its_error):
    low, high = point[f"{rate}_interval"]
    assert abs(point[rate] - reference) < SIGMAS * np.hypot((high - low) / 4, its_error), point


def points(result):
    return [curve["points"][0] for curve in result["curves"]]


def test_a_known_channel_meets_its_bound(tmp_path):
    (point,) = points(simulate(tmp_path, "--code qpsk-8-tsc --n-rx 1 --snr 18.0103"))
    assert point["ber_bound"] == pytest.approx(1.529e-4, abs=5e-8)
    assert_rate(point, "ber", 1.54e-4, 0.09e-4)


def test_weighting_helps_and_antenna_weights_hurt(tmp_path):
    line = f"--code qpsk-8-pcsi --n-rx 2 --snr 11.7609 {PSAM}"
    line += " --doppler 0.07 --link-dopplers 0.142857/1"
    weighted, plain, beamed = points(
        simulate(
            tmp_path, f"{line} --detector viterbi viterbi:weighted=false viterbi:weights=statistics"
        )
    )
    assert weighted["ber_interval"][1] < plain["ber_interval"][0] / 2
    assert plain["ber_interval"][1] < beamed["ber_interval"][0]


def test_the_narrowband_receivers(tmp_path):
    line = f"{BURST} --n-rx 2 --tx-corr 0.7 --rx-corr 0.7 --snr 12.8787 --errors 1000"
    found = points(simulate(tmp_path, f"{line} --detector ml optimum trained"))
    for point, errors in zip(found, (10326, 5003, 4998)):
        assert_rate(point, "cer", errors / 1e5, errors**0.5 / 1e5)


def test_the_ofdm_receivers(tmp_path):
    line = "--code qpsk-64-alamouti --n-rx 2 --grid ht40 --profile bessel --delay-spread 15.915e-9"
    found = points(simulate(tmp_path, f"{line} --snr 3 --detector genie optimum:rank=8 smoothed"))
    for point, errors in zip(found, (885, 1264, 1167)):
        assert_rate(point, "cer", errors / 1e4, errors**0.5 / 1e4)


def test_on_measured_channels_training_nears_the_genie(tmp_path):
    line = f"{BURST} --channel-file {shared_data('intel5300_3x2.npy')} --submatrices 2x2"
    genie, trained, ml = (
        point["cer"]
        for point in points(simulate(tmp_path, f"{line} --snr 11 --detector genie trained ml"))
    )
    assert genie < trained < genie + (ml - genie) / 3


def test_submatrices_take_the_thesis_antennas():
    whole = np.arange(1, 8 * 15 + 1).reshape(8, 15)
    for spacing, rows, columns in (("spread", [1, 5], [2, 9]), ("adjacent", [2, 3], [4, 5])):
        parts = submatrices(whole, 2, 2, spacing)
        assert parts.shape == (28, 2, 2) and np.mean(np.abs(parts) ** 2) == pytest.approx(1)
        np.testing.assert_allclose(
            parts[7 + 2] / parts[0, 0, 0], whole[np.ix_(rows, columns)], 1e-6
        )
    assert len(submatrices(whole[:3, :2], 2, 2, "all")) == 3


@pytest.mark.parametrize(
    "line, cause",
    [
        ("--n-rx 1", "--codebook or --code is required"),
        ("--code 21231-21211 --n-rx 1", "catastrophic"),
        ("--code qpsk-8-tsc --codebook ssk-2tx --n-rx 1", "does not go with a --code"),
        ("--codebook ssk-2tx --n-rx 1 --detector optimum", "needs a --code"),
        ("--code qpsk-8-tsc --n-rx 1 --detector blind", "needs a channel mean"),
        ("--code qpsk-8-tsc --n-rx 1 --detector zf", "must be one of viterbi"),
        ("--code qpsk-8-tsc --n-rx 1 --doppler 70", "needs a --grid"),
        (f"--code qpsk-8-tsc --n-rx 1 {PSAM} --detector viterbi:depth=0", "depth must be"),
        (
            f"--code qpsk-8-tsc --n-rx 1 {PSAM} --estimator perfect "
            "--detector viterbi:weighted=true",
            "lmmse or ls",
        ),
        ("--code qpsk-8-tsc --n-rx 1 --submatrices 2x2", "needs a --channel-file"),
    ],
)
def test_a_wrong_link_names_its_cause(line, cause, tmp_path):
    assert cause in simulate(tmp_path, f"{line} --snr 5", status=2)
