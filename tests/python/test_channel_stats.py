# SPDX-License-Identifier: GPL-3.0-or-later
import csv

import numpy as np
import pytest
from gnuradio import mimosm
from scipy import linalg, stats
from support import ROOT


def test_a_number_is_exponential():
    r = 0.5 + 0.3j
    described = mimosm.channel_stats(3, 4, r, -0.3)
    np.testing.assert_allclose(described.tx_corr, linalg.toeplitz(np.conj(r) ** np.arange(3)))
    np.testing.assert_allclose(described.rx_corr, linalg.toeplitz((-0.3) ** np.arange(4)))


@pytest.mark.parametrize("name, tx, rx", [("low", 0, 0), ("Medium", 0.3, 0.9), ("HIGH", 0.9, 0.9)])
def test_3gpp_names(name, tx, rx):
    described = mimosm.channel_stats(4, 2, name, name)
    np.testing.assert_allclose(
        described.tx_corr, linalg.toeplitz([1, tx ** (1 / 9), tx ** (4 / 9), tx])
    )
    np.testing.assert_allclose(described.rx_corr, [[1, rx], [rx, 1]])


@pytest.mark.parametrize(
    "shape, law",
    [
        ("gaussian", stats.norm()),
        ("laplacian", stats.laplace(scale=0.5**0.5)),
        ("uniform", stats.uniform(-(3**0.5), 12**0.5)),
    ],
)
@pytest.mark.parametrize(
    "spacing, angle, spread", [(0.5, 30, 10), (4, -50, 2), (0.01, 0, 60), (10, 70, 0)]
)
def test_an_array_equals_the_integral_over_angles(shape, law, spacing, angle, spread):
    edges = np.linspace(law.ppf(1e-9), law.isf(1e-9), 200001)
    angles = np.radians(angle + spread * (edges[1:] + edges[:-1]) / 2)
    steering = np.exp(-2j * np.pi * spacing * np.outer(np.arange(6), np.sin(angles)))
    array = mimosm.linear_array(spacing, angle, spread, shape)
    expected = steering * np.diff(law.cdf(edges)) @ steering.conj().T
    np.testing.assert_allclose(
        mimosm.channel_stats(1, 6, rx_corr=array).rx_corr, expected, atol=1e-6
    )


@pytest.mark.parametrize(
    "name, spread_ns",
    [
        ("EPA", 43),
        ("eva", 357),
        ("etu", 991),
        ("Vehicular B", 4001),
        ("tdl-a", 100),
        ("TDL_B", 100),
        ("tdl-c", 100),
        ("tdl-d", 99.4),
        ("tdl-e", 100),
    ],
)
def test_rms_delay_spreads(name, spread_ns):
    described = mimosm.channel_stats(1, 1, profile=name)
    delays, powers = described.delays * 1e9, described.powers
    assert powers.sum() == pytest.approx(1)
    assert np.sqrt(powers @ delays**2 - (powers @ delays) ** 2) == pytest.approx(
        spread_ns, abs=0.5
    )


@pytest.mark.parametrize("letter", "ABCDE")
def test_tdl_tables(letter):
    """The file has the figures of 3GPP TR 38.901, section 7.7.2, as Sionna lists them."""
    with open(ROOT / "tests/tables/tr38901_tdl.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["profile"] == f"TDL-{letter}"]
    delays, power_db, direct = np.array([list(row.values())[1:] for row in rows], float).T
    powers = 10 ** (power_db / 10) / np.sum(10 ** (power_db / 10))
    described = mimosm.channel_stats(1, 1, profile=f"TDL-{letter}", delay_spread=3e-7)
    np.testing.assert_allclose(described.delays, 3e-7 * delays[direct == 0])
    np.testing.assert_allclose(described.powers[1:], powers[direct == 0][1:])
    assert described.k_factor == pytest.approx(powers @ direct / (powers @ (1 - direct)))
    assert described.los_doppler == 0.7 * direct.max()


def test_it_is_immutable():
    described = mimosm.channel_stats(2, 2, 0.5)
    described.tx_corr[0, 1] = 0
    faster = described.with_doppler(0.1)
    assert described.tx_corr[0, 1] == faster.tx_corr[0, 1] == 0.5
    assert (described.doppler, faster.doppler) == (0, 0.1)
    with pytest.raises(AttributeError):
        described.doppler = 1


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"n_tx": 0}, "n_tx must be from 1 to 64"),
        ({"n_rx": 65}, "n_rx must be from 1 to 64"),
        ({"n_rx": 2.5}, "n_rx"),
        ({"tx_corr": 1.1}, "tx_corr.*0 to 1"),
        ({"rx_corr": np.nan}, "rx_corr"),
        ({"rx_corr": "med"}, "low, medium or high"),
        ({"tx_corr": [1, 0.5]}, "tx_corr"),
        ({"tx_corr": np.eye(3)}, "tx_corr must be 2x2"),
        ({"tx_corr": np.ones((2, 3))}, "tx_corr.*2x3"),
        ({"tx_corr": [[1, 2], [2, 1]]}, "semi-definite"),
        ({"tx_corr": [[1, 0.5j], [0.5j, 1]]}, "Hermitian"),
        ({"tx_corr": 2 * np.eye(2)}, "diagonal"),
        ({"tx_corr": [[1, np.inf], [0, 1]]}, "finite"),
        ({"tx_corr": mimosm.linear_array(spacing=0)}, "spacing"),
        ({"tx_corr": mimosm.linear_array(shape="cos")}, "laplacian"),
        ({"k_factor": -1}, "k_factor"),
        ({"doppler": -1}, "doppler"),
        ({"doppler": "fast"}, "doppler"),
        ({"samp_rate": 0}, "samp_rate"),
        ({"profile": "evb"}, "eva, etu"),
        ({"profile": [0, 1]}, "delay_profile"),
        ({"profile": "eva", "delay_spread": 1e-7}, "tdl-a"),
        ({"profile": "tdl-a", "delay_spread": 300, "samp_rate": 1e6}, "seconds"),
        ({"profile": mimosm.delay_profile([0, 1], [0])}, "2 and 1"),
        ({"profile": mimosm.delay_profile([-1], [0])}, "delay"),
        ({"profile": mimosm.delay_profile([0], [np.nan])}, "powers_db"),
        ({"los": np.ones((3, 2))}, "los.*2x2"),
        ({"los": np.zeros((2, 2))}, "los"),
        ({"los_doppler": 2}, "-1 to 1"),
    ],
)
def test_wrong_parameters_name_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        mimosm.channel_stats(**{"n_tx": 2, "n_rx": 2, **options})
