# SPDX-License-Identifier: GPL-3.0-or-later
"""CDL channels in the simulator."""
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from scipy.special import ndtr
from support import SIGMAS, simulate

BASE, TERMINAL = mimosm.panel(1, 2, (45, -45), "sector"), mimosm.panel(1, 1, (0, 90))
PANELS = {"base": "1x2:slants=45/-45,pattern=sector", "terminal": "1x1:slants=0/90"}


def curves(**options):
    return sim.run(options, jobs=1)["curves"]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"delay_spread": 0},
        {"doppler": 100, "direction": 40},
        {"grid": "lte", "estimator": "perfect", "doppler": 100},
        {"ofdm": "16:16"},
    ],
    ids=str,
)
@pytest.mark.parametrize("profile", ["c", "d"])
def test_the_error_rate_is_that_of_the_rays(profile, options):
    """BPSK with maximum ratio combining, averaged over matrices that the test draws itself."""
    model = mimosm.cdl(profile, BASE, mimosm.panel(), 0, uplink=True)
    gains = np.sum(np.abs(mimosm.fading_source(model, seed=5).process(20000)) ** 2, axis=(1, 2))
    rates = ndtr(-np.sqrt(2 * gains * 10**-0.4))
    link = {"codebook": "smx-1tx-bpsk", "profile": f"cdl-{profile}", "uplink": True, "snr": -4}
    (found,) = curves(**link, base=PANELS["base"], errors=1500, **options)[0]["points"]
    spread = np.hypot(np.ptp(found["ber_interval"]) / 3.92, rates.std() / len(rates) ** 0.5)
    assert abs(found["ber"] - rates.mean()) < SIGMAS * spread < 0.2 * found["ber"]


def test_flags_panels_and_a_description_mean_the_same(tmp_path):
    link = {"codebook": "sm-4tx-qpsk", "grid": "lte", "snr": 10, "max_codewords": 3000}
    rays = {"profile": "cdl-b", "delay_spread": 3e-7, "doppler": 70}
    line = " ".join(f"--{k.replace('_', '-')} {v}" for k, v in (link | rays | PANELS).items())
    (flags,) = simulate(tmp_path, line)["curves"]
    assert (flags["channel"], flags["n_rx"]) == ("CDL-B, 300 ns, Doppler 70 Hz", 2)
    model = mimosm.cdl("b", BASE, TERMINAL, 3e-7, 70)
    errors = flags["points"][0]["bit_errors"]
    for own in (
        rays | {"base": BASE, "terminal": TERMINAL},
        {"profile": model},
        {"channel": model},
    ):
        assert curves(**link, **own)[0]["points"][0]["bit_errors"] == errors
    assert curves(**link, channel=model, doppler=700)[0]["points"][0]["bit_errors"] != errors


@pytest.mark.parametrize("options", [{"delay_spread": 0}, {"grid": "lte"}], ids=str)
def test_users_are_independent_and_have_their_own_directions_and_powers(options):
    seen = []

    @sim.part("receiver", needs="channel")
    def spy(setup):
        return lambda batch: seen.append(batch.channel[:: setup.uses]) or batch.bits

    link = {"codebook": "smx-1tx-bpsk", "users": 2, "user_powers": [0, -6], "profile": "cdl-d"}
    curves(**link, **options, n_rx=2, detector=spy, snr=0, max_codewords=1e5)
    h = np.concatenate(seen)
    powers = np.array([1, 10**-0.6]) / np.mean([1, 10**-0.6])
    assert np.mean(np.abs(h) ** 2, axis=(0, 1)) == pytest.approx(powers, rel=0.1)
    assert np.angle(h[:, 1].mean(0) / h[:, 0].mean(0)) == pytest.approx(
        [-np.pi / 2, np.pi / 2], 0.1
    )
    assert abs(np.corrcoef(h[:, 0].T)[0, 1]) < SIGMAS * (2 / len(h)) ** 0.5


@pytest.mark.parametrize(
    "options",
    [
        {"grid": "lte", "ofdm": "32:32", "doppler": 30, "estimator": "perfect lmmse"},
        {"grid": "lte", "ofdm": "32:32", "users": 2, "estimator": "perfect lmmse"},
        {"grid": "lte", "sir": 10, "coding": "1/2"},
        {"precoder": "svd:n_tx=4"},
        {"modem": "ofdm:data_symbols=4", "max_codewords": 10},
    ],
    ids=str,
)
def test_other_parts_work_on_it(options):
    link = {"codebook": "smx-1tx-qpsk", "n_rx": 4, "profile": "cdl-c", "max_codewords": 30}
    for curve in curves(**link | options, snr=[-15, 35]):
        noisy, clean = (point["ber"] for point in curve["points"])
        assert noisy > 0.05 > 1e-3 > clean


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"profile": "cdl-f"}, "profile must be"),
        ({"rx_corr": 0.5}, "rx_corr does not apply to a CDL"),
        ({"profile": "eva", "base": "1x2"}, "base needs a CDL channel"),
        ({"base": "1x4"}, "2 transmit antennas, but terminal and base give 2 receive and 4"),
        ({"terminal": "2x2"}, "n_rx is 2, but the terminal has 4"),
        ({"base": "2"}, "must be as 2x4"),
        ({"base": "1x2:tilt=3"}, "no option tilt"),
        ({"direction": 30}, "doppler"),
        ({"users": 2, "uplink": False}, "uplink must be true"),
        ({"k_factor": 2}, "k_factor"),
        ({"channel_file": np.ones((1, 2, 2))}, "only one of"),
        ({"channel": mimosm.channel_stats(2, 2)}, "only one of"),
    ],
    ids=str,
)
def test_a_mistake_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        curves(**{"codebook": "smx-2tx-qpsk", "n_rx": 2, "profile": "cdl-c", "snr": 0} | options)
