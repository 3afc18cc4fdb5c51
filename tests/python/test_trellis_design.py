# SPDX-License-Identifier: GPL-3.0-or-later
"""The design tools, against reference values, enumeration and numerical optimisation."""
import itertools

import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import design
from scipy.optimize import minimize
from support import command, gaussian, to_bits


def channel(n_rx=1, doppler=0.05, n_tx=2, **links):
    return mimosm.channel_stats(n_tx, n_rx, doppler=doppler, **links)


def with_psam(stats, snr_db):
    """The arguments for an SNR per antenna, of which the pilots take a quarter."""
    noise_var = 10 ** (-snr_db / 10) / 1.5
    return stats, noise_var, design.psam(stats, noise_var, pilot_power=0.5).error_vars


def test_the_wiener_taps_and_errors():
    found = design.psam(channel(), 10**-1.5 / 1.5, pilot_power=0.5)
    assert found.taps[0, 0] == pytest.approx(
        [-0.04297, 0.08534, -0.18089, 0.87956, 0.25901, -0.10053], abs=5e-6
    )
    assert found.error_vars[0] == pytest.approx([0.04214, 0.04110], abs=5e-6)
    for spacing, length, mean in (
        (8, 6, 0.0416),
        (8, 10, 0.0376),
        (8, 12, 0.0360),
        (10, 10, 0.0723),
    ):
        errors = design.psam(channel(), 10**-1.5 / (1 - 2 / spacing), spacing, length).error_vars
        assert errors.mean() == pytest.approx(mean, abs=5e-5)


def test_psam_predicts_the_estimator(rng):
    stats = channel(2, 0.03, 3, link_powers=[[1, 2, 3], [3, 1, 1]], link_dopplers=[[1], [0.4]])
    grid = mimosm.pilot_grid.psam(3, 11, 5, pilot_power=2)
    variances = mimosm.lmmse_estimator(grid, stats, 0.02).process(gaussian(rng, 2, 99))[2]
    np.testing.assert_allclose(
        variances[4 * 8 + 4], design.psam(stats, 0.02, 11, 5, 2, 7).error_vars, rtol=1e-4
    )


def test_the_pairwise_error_and_its_bounds():
    found = design.pairwise_error([[0, 2], [2, 0]], *with_psam(channel(link_powers=[0.6, 1.4]), 20))
    assert found == pytest.approx([3.754e-4, 4.077e-4, 9.847e-4, 3.693e-4], abs=5e-8)
    for snr in (1e-3, 1, 1e6):  # one Rayleigh branch
        exact = design.pairwise_error([[4]], channel(n_tx=1), 1 / snr).exact
        assert exact == pytest.approx((1 - np.sqrt(snr / (1 + snr))) / 2, rel=1e-8)


@pytest.mark.parametrize(
    "name, stats, snr_db, bound",
    [
        ("qpsk-8-tsc", channel(), 15, 8.229e-3),
        ("qpsk-8-tsc", channel(), 20, 3.388e-4),
        ("qpsk-8-icsi05", channel(), 15, 5.063e-3),
        ("qpsk-8-pcsi", channel(), 15, 3.868e-3),
        ("qpsk-32-icsi05", channel(), 15, 9.858e-4),
        ("8psk-8-icsi05", channel(), 20, 3.560e-3),
        ("qpsk-8-icsi37", channel(link_powers=[0.6, 1.4]), 18, 5.791e-4),
        ("qpsk-8-pcsi", channel(2), 10, 8.694e-4),
    ],
)
def test_reference_union_bounds(name, stats, snr_db, bound):
    assert f"{design.union_bound(name, *with_psam(stats, snr_db)):.3e}" == f"{bound:.3e}"


def test_truncated_and_diverging_sums():
    sums = [
        design.union_bound("qpsk-8-tsc", *with_psam(channel(), 20), n, True) for n in (2, 3, 4, 0)
    ]
    assert sums == pytest.approx([4.34e-4, 6.72e-4, 9.07e-4, 10.03e-4], abs=5e-7)
    assert design.union_bound("qpsk-8-tsc", channel(), 10**-1.5 / 2) == pytest.approx(
        1.529e-4, abs=5e-8
    )
    assert design.union_bound("qpsk-8-tsc", channel(), 1) == np.inf


def test_the_union_bound_equals_enumeration():
    code, stats = mimosm.trellis_code("qpsk-4-stc1"), channel(2, link_powers=[[1, 2], [3, 1]])
    points, total = code.points()[:, 0], 0
    for state, length in itertools.product(range(4), (2, 3)):
        for a, b in itertools.permutations(itertools.product(range(4), repeat=length), 2):
            if a[-1] == b[-1] and all(np.not_equal(a, b)[:-1]):  # the input is the next state
                gaps = (
                    points[code.labels[(state, *a[:-1]), a]]
                    - points[code.labels[(state, *b[:-1]), b]]
                )
                chance = design.pairwise_error(np.abs(gaps) ** 2, stats, 0.1, 0.05).exact
                total += chance * np.sum(to_bits(a, 2) != to_bits(b, 2)) / 4 ** (length + 1) / 2
    assert design.union_bound(code, stats, 0.1, 0.05, 3) == pytest.approx(total, rel=1e-7)


@pytest.mark.parametrize(
    "powers, alpha", [([1, 1], 2.4399), ([0.6, 1.4], 2.4361), ([0.2, 1.8], 2.4364)]
)
def test_the_best_pilot_power(powers, alpha):
    link = ("qpsk-8-tsc", channel(link_powers=powers), 10**-1.5 / 2, 8, 6, None, 4, True)
    assert 2 * design.best_pilot_power(*link, radiated=False) == pytest.approx(alpha, abs=5e-5)
    if powers == [1, 1]:
        assert 2 * design.best_pilot_power(*link) == pytest.approx(3.46, abs=5e-3)


def test_the_capacity_bound(rng):
    bits, covariance = design.capacity_bound([[1, 0.5j], [0.2, -0.8]], 0.1, [0.05, 0.3])
    assert [bits, *10 * covariance[0]] == pytest.approx(
        [3.2052, 8.7124, -0.4485 + 1.4015j], abs=7e-5
    )
    h, errors = gaussian(rng, 2, 3), np.array([0.02, 0.4, 0.1])

    def rate(q):
        return np.linalg.slogdet(np.eye(2) + h @ q @ h.conj().T / (0.2 + errors @ q.diagonal()))[
            1
        ] / np.log(2)

    def loss(parts):
        root = parts.view(complex).reshape(3, 3)
        return -rate(root @ root.conj().T / (parts @ parts))

    bits, covariance = design.capacity_bound([h], 0.2, errors)
    assert [bits[0], rate(covariance[0])] == pytest.approx(
        [-minimize(loss, rng.normal(size=18)).fun] * 2, abs=1e-6
    )
    assert design.capacity_bound(h, 0.2, errors, False).bits == pytest.approx(rate(np.eye(3) / 3))


@pytest.mark.slow
def test_the_search_finds_the_published_codes():
    for link, left, name in (
        ((channel(), 0.005, 0), [13520, 200, 16, 16], "qpsk-20122-22210"),
        (with_psam(channel(), 20), [6760, 16, 16, 8], "qpsk-20302-22213"),
    ):
        found = design.search("qpsk", 8, *link, periodic=False)
        assert (found.admissible, [count for _, count, _ in found.rounds]) == (627264, left)
        assert name in [code.name for code in found.codes]
    assert found.rounds[-1][2] == pytest.approx(5.98e-4, abs=5e-7)
    third = design.search("qpsk", 8, channel(n_tx=3), 0.01 / 3, fixed="20302 22213")
    assert "qpsk-20302-22213-21211" in [code.name for code in third.codes]
    larger = design.search("qpsk", 16, channel())
    assert "qpsk-202312-120223" in [code.name for code in larger.codes]


def test_a_small_search_equals_brute_force():
    """Four-state BPSK: each event is a burst of wrong bits, whatever was sent."""
    costs = {}
    for digits in itertools.product((0, 1), repeat=6):
        rows = np.reshape(digits, (2, 3))
        try:
            name = mimosm.trellis_code(rows, "bpsk").name
        except ValueError:
            continue
        if rows[:, 0].any() and rows[:, 2].any():
            gaps = [
                np.array([np.convolve(e, row) % 2 * 2 for row in rows]).T for e in ([1], [1, 1])
            ]
            costs[name] = np.cumsum(
                [design.pairwise_error(d, channel(), 0.02).chernoff for d in gaps]
            )
    best = min(map(tuple, costs.values()))
    found = design.search("bpsk", 4, channel(), 0.02, longest=4)
    assert {code.name for code in found.codes} == {
        n for n, cost in costs.items() if np.allclose(cost, best, 1e-9, 0)
    }
    assert [cost for *_, cost in found.rounds] == pytest.approx(best)


@pytest.mark.parametrize(
    "line, status, text",
    [
        ("distances qpsk-8-fvy 8psk-424243-420014", 0, "repaired"),
        (
            "bound qpsk-8-tsc qpsk-8-pcsi --snr 0,16.7609 --doppler 0.05 --pilot-power 0.5",
            0,
            "3.868e-03",
        ),
        (
            "pep 0,4/4,0 --snr 21.7609 --doppler 0.05 --pilot-power 0.5 --link-powers 0.6,1.4",
            0,
            "3.754e-04",
        ),
        ("psam --doppler 0.05 --snr 13.7506 --spacings 8", 0, "0.0416"),
        (
            "pilot-power qpsk-8-tsc --doppler 0.05 --snr 18.0103 "
            "--longest 4 --chernoff --as-published",
            0,
            "1.2199",
        ),
        (
            "capacity --n-rx 2 --snr 10 --link-powers 0.6,1.4 --doppler 0.05 --draws 100",
            0,
            "allocated",
        ),
        ("search --n-tx 3 --fixed 20302 22213 --snr 24.77", 0, "20302-22213-21211"),
        ("search --modulation 8psk --candidates 1e4", 0, "a sample of 10000"),
        ("search --states 6", 2, "power of two"),
        ("search --fixed 2030", 2, "as many digits"),
        ("search --longest 30", 2, "longest"),
        ("distances 21231-21211", 2, "catastrophic"),
        ("bound qpsk-64-alamouti --snr 9", 2, "slots of code"),
        ("bound qpsk-8-tsc --snr 9 --spacing 6", 2, "needs a --doppler"),
        ("pilot-power qpsk-8-tsc --doppler 0.05 --snr 0", 2, "diverges"),
    ],
)
def test_the_command(line, status, text):
    done = command("mimosm", "design", *line.split(), status=status)
    assert text in (done.stderr if status else done.stdout)
