# SPDX-License-Identifier: GPL-3.0-or-later
"""Interference rejection against its equations in NumPy."""
import numpy as np
import pytest
from gnuradio import mimosm
from scipy.optimize import brentq
from scipy.special import logsumexp
from support import assert_mean, distances, gaussian, margins, ports, run_block, tag

Grid = mimosm.pilot_grid
COMB = Grid.comb(1, 1024, 6, subcarrier_spacing=1 / 1024)
LTE, NEIGHBOUR = Grid.lte(2, 3), Grid.lte(2, 3, cell_id=1)


def frames(rng, grid, n_rx, count, noise_var, inr, interferers=1):
    """rx and csi, with a wanted channel that is new on each element, and the data."""
    data = gaussian(rng, grid.n_tx, count * grid.n_data) / grid.n_tx**0.5
    csi = gaussian(rng, count * grid.size, n_rx, grid.n_tx)
    rx = mimosm.apply_channel(grid.n_tx, n_rx, noise_var).process(
        mimosm.pilot_insert(grid).process(data), csi
    )
    others = gaussian(rng, count, n_rx, interferers) @ gaussian(rng, count, interferers, grid.size)
    return rx + (noise_var * inr) ** 0.5 * np.hstack(others), csi, data


def covariances(grid, rx, csi, window, method="moving"):
    """R of each data element of one frame."""
    width = grid.n_subcarriers
    pilots = np.array(sorted(grid.pilot_elements, key=lambda element: (element % width, element)))
    v = rx.T[pilots] - np.einsum(
        "prt,pt->pr", csi[pilots], grid.pilots.reshape(grid.size, -1)[pilots]
    )
    place = np.tile(grid.subcarriers, grid.symbols) if width > 1 else np.arange(grid.size)
    for here in place[grid.data_elements]:
        if method == "blocks":
            start = min(
                max(np.sum(place[pilots] <= here) - 1, 0) // window * window, len(v) - window
            )
        else:
            start = np.sum(place[pilots[window:]] - here <= here - place[pilots[:-window]])
        yield v[start : start + window].T @ v[start : start + window].conj() / window


def equalised(r, h, y):
    """MMSE with unit gain, and its variance."""
    n = h.shape[1]
    w = np.linalg.solve(r, h) if n == 1 else np.linalg.solve(r + h @ h.conj().T / n, h)
    gain = np.sum(w.conj() * h, axis=0).real
    return w.conj().T @ y / gain, 1 / gain - (n > 1) / n


@pytest.mark.parametrize(
    "grid, n_rx, window, method",
    [
        (Grid.comb(1, 100, 6), 2, 2, "moving"),
        (Grid.comb(1, 100, 6), 2, 3, "moving"),
        (Grid.comb(1, 100, 6), 2, 6, "blocks"),
        (Grid.comb(1, 301, 3), 16, 40, "moving"),
        (Grid.lte(2, 2, null_dc=True, order="time"), 5, 7, "moving"),
        (Grid.wifi(3, 2), 7, 21, "blocks"),
        (Grid.preamble(1, 33, repeats=9), 3, 4, "moving"),
    ],
)
def test_the_outputs_follow_the_equations(grid, n_rx, window, method, rng, isa):
    rx, csi, _ = frames(rng, grid, n_rx, 2, 0.1, 30)
    symbols, variances, windows, _ = mimosm.irc_receiver(grid, n_rx, 0.1, window, method).process(
        rx, csi
    )
    y, h, *_ = mimosm.irc_receiver(grid, n_rx, 0.1, window, method, whiten=True).process(rx, csi)
    rx, csi = rx[:, grid.size :].astype(complex), csi[grid.size :].astype(complex)
    for i, (element, r) in enumerate(
        zip(grid.data_elements, covariances(grid, rx, csi, window, method)), grid.n_data
    ):
        r = r + 0.1 * np.eye(n_rx)
        np.testing.assert_allclose(
            (symbols[:, i], variances[:, i]), equalised(r, csi[element], rx[:, element]), 1e-3, 1e-4
        )
        both, white = np.c_[csi[element], rx[:, element]], np.c_[h[i], y[:, i]]
        np.testing.assert_allclose(
            white.conj().T @ white, both.conj().T @ np.linalg.solve(r, both), 1e-3, 1e-3
        )
    assert windows.tolist() == [window] * 2


def test_the_baselines_and_the_published_loading(rng, isa):
    grid = Grid.comb(1, 60, 6)
    rx, csi, _ = frames(rng, grid, 2, 1, 0.1, 3)
    (mean, *_), near = covariances(grid, rx, csi, 10), list(covariances(grid, rx, csi, 4))
    for options, expected in (
        ({"method": "all"}, [mean + 0.1 * np.eye(2)] * 50),
        ({"method": "none"}, [np.trace(mean) / 2 * np.eye(2)] * 50),
        ({"window": 4, "loading": "condition"}, [r + np.eye(2) / np.linalg.cond(r) for r in near]),
    ):
        *ours, _, inr = mimosm.irc_receiver(grid, 2, 0.1, **options).process(rx, csi)
        exact = [equalised(r, csi[e], rx[:, e]) for r, e in zip(expected, grid.data_elements)]
        np.testing.assert_allclose(ours, np.transpose(exact, (1, 2, 0)), 1e-3)
        assert inr == pytest.approx(np.trace(mean).real / 0.2 - 1, rel=1e-4)


@pytest.mark.parametrize(
    "method, table",
    [
        ("moving", [0.11885, 0.08709, 0.23610, 0.39432, 0.61239, 0.69761, 0.84992]),
        ("blocks", [0.31922, 0.39306, 0.49032, 0.57624, 0.68641, 0.75212, 0.86548]),
    ],
)
def test_the_table_of_biases(method, table):
    ours = [mimosm.irc_receiver(COMB, 2, 0, n, method).mse(1) / 4 for n in (1, 2, 3, 4, 6, 8, 16)]
    assert ours == pytest.approx(table, abs=5e-6)


def test_the_switching_thresholds(rng):
    block = mimosm.irc_receiver(COMB, 2, 0.1)
    thresholds = [
        brentq(lambda db, n=n: block.window_for(10 ** (db / 10)) - n, -20, 20) for n in (3, 5, 7)
    ]
    assert thresholds == pytest.approx([5.41, 1.61, 1.61], abs=0.005)
    rx, csi, _ = frames(rng, COMB, 2, 60, 0.1, 2.5)
    symbols, _, windows, inrs = block.process(rx, csi)
    assert windows.tolist() == [block.window_for(inr) for inr in inrs] and set(windows) == {2, 4, 8}
    for window in (2, 4, 8):
        same = np.repeat(windows == window, COMB.n_data)
        assert np.array_equal(
            symbols[:, same], mimosm.irc_receiver(COMB, 2, 0.1, window).process(rx, csi)[0][:, same]
        )
    assert [mimosm.irc_receiver(COMB, 7, 1).window_for(inr) for inr in (0, 1e6)] == [28, 7]
    assert mimosm.irc_receiver(Grid.comb(1, 18, 6), 7, 1).window_for(1) == 3


@pytest.mark.parametrize(
    "window, formula", [(2, [7.491, 1.911, 1.495]), (4, [5.149, 2.359, 2.151])]
)
def test_the_mean_squared_error(window, formula, rng):
    """The receiver's own covariance comes back from whitening the columns of I."""
    pilots = np.pad(COMB.pilots[:, 480:540], ((0, 0), (0, 0), (0, 1)))
    grid, count = Grid(pilots, COMB.data_mask[:, 480:540]), 4000
    h = (
        gaussian(rng, count, 2, 72)
        @ np.exp(-2j * np.pi * np.outer(range(72), range(60)) / 1024)
        / 72**0.5
    )
    x = rng.choice(mimosm.codebook("smx-1tx-64qam").points().ravel(), (count, 1, 60))
    csi = np.tile(np.eye(2) * grid.data_mask.reshape(60, 1, 1), (count, 1, 1))
    middle = h[..., 25:30].swapaxes(1, 2)
    for noise_var, expected in zip((1, 0.1, 0.001), formula):
        assert mimosm.irc_receiver(COMB, 2, noise_var, window).mse(1, 8 / 21) == pytest.approx(
            expected, abs=6e-4
        )
        rx = np.hstack(h * x + noise_var**0.5 * gaussian(rng, count, 2, 60))
        root = (
            mimosm.irc_receiver(grid, 2, noise_var, window, whiten=True)
            .process(rx, csi)[1]
            .reshape(count, 50, 2, 2)[:, 20:25]
        )
        error = (
            np.linalg.inv(root.conj().swapaxes(2, 3) @ root)
            - 2 * noise_var * np.eye(2)
            - middle[..., None] * middle[..., None, :].conj()
        )
        assert_mean(np.sum(np.abs(error) ** 2, axis=(2, 3)).mean(axis=1), expected)


@pytest.mark.parametrize("inr_db", [60, 80])
@pytest.mark.parametrize("n_rx", [2, 4])
def test_accuracy_under_strong_interference_and_at_any_scale(n_rx, inr_db, rng, isa):
    grid = Grid.comb(1, 300, 6)
    rx, csi, _ = frames(rng, grid, n_rx, 1, 0.01, 10 ** (inr_db / 10), n_rx - 1)
    y, h = rx.astype(complex), csi.astype(complex)
    exact, variances = np.transpose(
        [
            equalised(r + 0.01 * np.eye(n_rx), h[e], y[:, e])
            for r, e in zip(covariances(grid, y, h, n_rx), grid.data_elements)
        ],
        (1, 2, 0),
    )
    for scale in (1e-6, 1, 1e6):
        symbols, variance, *_ = mimosm.irc_receiver(grid, n_rx, 0.01 * scale**2).process(
            rx * scale, csi * scale
        )
        assert np.all(np.abs(symbols - exact) ** 2 < 1e-3 * variances.real)
        np.testing.assert_allclose(variance, variances.real, rtol=0.02)


@pytest.mark.parametrize("noise_var", [0, 0.1])
@pytest.mark.parametrize("grid", [Grid.comb(1, 30, 3), Grid.comb(2, 30, 5)])
def test_bad_samples_spoil_only_their_element_or_frame(grid, noise_var, rng, isa):
    rx, csi, _ = frames(rng, grid, 3, 6, 0.1, 10)
    for whiten in (False, True):
        block = mimosm.irc_receiver(grid, 3, noise_var, whiten=whiten)
        clean, spoilt_rx, spoilt_csi = block.process(rx, csi), rx.copy(), csi.copy()
        spoilt_rx[0, 0], spoilt_rx[:, 30:60], spoilt_rx[1, 62], spoilt_csi[92], spoilt_csi[120] = (
            np.nan,
            0,
            np.inf,
            np.nan,
            np.inf,
        )
        first, second, *reports = block.process(spoilt_rx, spoilt_csi)
        lost = np.repeat([True, True, False, False, True, False], grid.n_data)
        lost[[frame * grid.n_data + list(grid.data_elements).index(2) for frame in (2, 3)]] = True
        assert np.array_equal(first[:, ~lost], clean[0][:, ~lost]) and not first[:, lost].any()
        assert not second[lost].any() if whiten else np.isposinf(second[:, lost]).all()
        assert np.isfinite(reports).all()


@pytest.mark.parametrize(
    "name", ["smx-1tx-16qam", "smx-1tx-8psk", "smx-3tx-qpsk", "esm-2tx6b", "alamouti-qpsk"]
)
def test_the_demapper_weighs_each_symbol(name, rng, isa):
    book = mimosm.codebook(name)
    count = 301 * book.slots
    symbols, variances = gaussian(rng, book.n_tx, count), rng.uniform(0.01, 2, (book.n_tx, count))
    variances[0, 3] = np.inf
    gains = variances**-0.5
    points = book.points(np.arange(2**book.bits))
    expected = margins(
        distances(points, symbols * gains, gains.T[:, :, None] * np.eye(book.n_tx))
    ).ravel()
    np.testing.assert_allclose(
        mimosm.demapper(book, True, 0.5).process(symbols, variances), expected / 2, 1e-3, 1e-3
    )
    assert np.array_equal(
        mimosm.demapper(book).process(symbols, variances)[np.abs(expected) > 1e-3],
        expected[np.abs(expected) > 1e-3] > 0,
    )


def block_receiver(method, y, own, theirs, p, noise_var, power):
    """One resource block: y is [n_rx, element], and the pilots [antenna, element]."""
    eye, under = np.eye(len(y)), theirs.any(axis=0)

    def fit(pilots):
        used = pilots.any(axis=0)
        channel = y @ pilots.conj().T / 8
        rest = (y - channel @ pilots)[:, used]
        return channel, rest @ rest.conj().T / 16

    def combine(r, samples):
        w = np.linalg.solve(r, h)
        return w.conj() @ samples / (w.conj() @ h)

    (channel, s), (other, s_b) = fit(own), fit(theirs)
    h = channel @ p
    x = combine(eye if method == "mrc" else s, y)
    for group in theirs != 0 if method == "irc-dl" else ():
        x[group] = combine(
            y[:, group] @ y[:, group].conj().T / 8 + np.vdot(h, h) / 16 * eye, y[:, group]
        )
    if method == "lmmse-c":
        other = np.linalg.solve(eye + s_b / (8 * power), other)
    if method.endswith("-c"):
        x[under] = combine(s / 8 + noise_var * eye, y - other @ theirs)[under] / (
            7 / 8 if method == "ls-c" else 1
        )
    return x


@pytest.mark.parametrize("method", ["mrc", "irc", "irc-dl", "ls-c", "lmmse-c"])
@pytest.mark.parametrize("n_rx, scale", [(2, 1), (2, 1e-6), (5, 1e6)])
def test_the_resource_block_receivers(n_rx, scale, method, rng, isa):
    rx, precoders = gaussian(rng, n_rx, 7, 14, 36), gaussian(rng, 7, 2, 1)
    block = mimosm.rb_receiver(LTE, NEIGHBOUR, n_rx, 0.1 * scale**2, method, 0.05 * scale**2)
    expected = np.zeros((7, 14, 36), complex)
    for frame, band in np.ndindex(7, 3):
        band = slice(12 * band, 12 * band + 12)
        pilots = (grid.pilots[:, band].reshape(168, 2).T for grid in (LTE, NEIGHBOUR))
        expected[frame, :, band] = block_receiver(
            method,
            rx[:, frame, :, band].reshape(n_rx, -1),
            *pilots,
            precoders[frame, :, 0],
            0.1,
            0.05
        ).reshape(14, 12)
    rx[0, 6, 0, 30], expected[6, :, 24:] = np.nan, 0
    symbols, variances = block.process(scale * rx.reshape(n_rx, -1), precoders)
    np.testing.assert_allclose(symbols, expected[:, LTE.data_mask].ravel(), 1e-3, 1e-4)
    assert np.array_equal(np.isinf(variances), symbols == 0) and variances.min() > 0


def test_the_sinr_analysis_and_its_floor(rng):
    h, other, g = gaussian(rng, 3, 50, 2).astype(complex)
    w = np.linalg.solve(
        h[:, :, None] * h[:, None].conj()
        + other[:, :, None] * other[:, None].conj()
        + 0.1 * np.eye(2),
        h[..., None],
    )[..., 0]
    beta, on_pilot, on_data = (np.abs(np.sum(w.conj() * x, axis=1)) for x in (h, g, other))
    np.testing.assert_allclose(mimosm.irc_sinr(h, other, 0.1), beta / (1 - beta))
    np.testing.assert_allclose(
        mimosm.irc_sinr(h, other, 0.1, g),
        beta**2 / (beta * (1 - beta) + on_pilot**2 - on_data**2),
    )
    floor = (
        np.abs(np.linalg.det(np.stack([other, h], 1)) / np.linalg.det(np.stack([other, g], 1))) ** 2
    )
    np.testing.assert_allclose(mimosm.irc_sinr(h, other, 1e-12, g), floor, rtol=1e-5)


def test_the_genie_takes_the_most_likely_point(rng, isa):
    wanted, interfering, sent = gaussian(rng, 5, 2), gaussian(rng, 7, 1), gaussian(rng, 1, 3, 6)
    seen, rx = gaussian(rng, 1, 3, 6), gaussian(rng, 1, 3, 301)
    c = np.linalg.inv(np.diag([1, 1, 1 / 3]) + sent[0] @ sent[0].conj().T / 0.2)
    u = np.array([[[*x, *other] for other in interfering] for x in wanted])
    s = 0.2 + np.einsum("xoi,ij,xoj->xo", u.conj(), c, u).real[..., None]
    means = u @ (seen[0] @ sent[0].conj().T @ c / 0.2).T
    scores = logsumexp(
        -np.sum(np.abs(rx[0] - means[..., None]) ** 2, axis=2) / s - 3 * np.log(s), axis=1
    )
    assert np.array_equal(
        mimosm.irc_genie(seen, sent, rx, wanted, interfering, 0.2, 3)[0], scores.argmax(axis=0)
    )


@pytest.mark.parametrize("n_tx, n_rx, outputs", [(1, 4, 2), (2, 4, 2), (2, 9, 5), (1, 3, 3)])
def test_the_preprocessor_loses_nothing_or_takes_the_best_word(n_tx, n_rx, outputs, rng, isa):
    grid, words = Grid.comb(n_tx, 99, 5), gaussian(rng, 11, n_rx, outputs)
    h = gaussian(rng, n_rx, n_tx)
    csi, noise = np.tile(h, (99, 1, 1)), gaussian(rng, n_rx, 2) @ gaussian(rng, 2, 99)
    rx = h @ mimosm.pilot_insert(grid).process(np.ones((n_tx, grid.n_data))) + noise
    r = next(covariances(grid, rx, csi, grid.n_pilots)) + 0.1 * np.eye(n_rx)

    def sinr(w):
        return np.trace(h.conj().T @ w @ np.linalg.solve(w.conj().T @ r @ w, w.conj().T @ h)).real

    for given, best in ((None, sinr(np.eye(n_rx))), (words, max(map(sinr, words)))):
        u, reduced, (index,) = mimosm.irc_preprocessor(grid, n_rx, 0.1, outputs, given).process(
            rx, csi
        )
        white = mimosm.irc_receiver(grid, outputs, 0.1, method="all", whiten=True).process(
            u, reduced
        )[1]
        np.testing.assert_allclose(np.sum(np.abs(white) ** 2, axis=(1, 2)), best, rtol=1e-3)
        assert (
            index == -1
            if given is None
            else sinr(words[int(index)]) == pytest.approx(best, rel=1e-4)
        )
    rx[0, 0] = np.nan
    assert not np.nan_to_num(
        mimosm.irc_preprocessor(grid, n_rx, 0.1, outputs).process(rx, csi)[0]
    ).any()


@pytest.mark.parametrize("size, reference", [(8, 1.143), (16, 1.056), (64, 0.786)])
def test_packings_come_within_two_percent_of_the_references(size, reference):
    words = mimosm.pack_subspaces(4, 2, size)
    products = np.einsum("irs,jrt->ijst", words.conj(), words)
    np.testing.assert_allclose(products[range(size), range(size)] - np.eye(2), 0, atol=1e-12)
    assert (
        2 - np.sum(np.abs(products) ** 2, axis=(2, 3))[np.triu_indices(size, 1)].max()
        > 0.98 * reference
    )


INTERFERERS = {
    "one carrier": {"stats": mimosm.channel_stats(1, 2), "delay": 7, "hold": 3},
    "elements": {"stats": mimosm.channel_stats(2, 2, profile="eva"), "grid": Grid.lte()},
    "samples": {
        "stats": mimosm.channel_stats(2, 2),
        "grid": Grid.lte(),
        "fft_size": 16,
        "prefix": [3, 2],
        "delay": 9000,
    },
}


@pytest.mark.parametrize("kind", INTERFERERS)
def test_the_interferer_in_a_flowgraph_equals_process(kind, rng):
    rx, block = gaussian(rng, 2, 30011), mimosm.interferer(sir_db=3, **INTERFERERS[kind])
    block.set_sir_db(-6)
    expected = np.hstack([block.process(part) for part in np.hsplit(rx, [0, 1, 9999])])
    block.reset()
    sinks = run_block(block, ports(rx), ports(expected), {0: [tag(5, "mark")]})
    np.testing.assert_allclose([end.data() for end in sinks], expected, atol=1e-5)
    assert [t.offset for t in sinks[0].tags()] == [5]
    delay = INTERFERERS[kind].get("delay", 0)
    assert np.array_equal(expected[:, :delay], rx[:, :delay])
    power = np.mean(
        np.abs(expected - rx)[:, 9072 : 9072 + 124 * 168].reshape(2, 124, -1) ** 2, axis=(0, 2)
    )
    assert_mean(power, 10**0.6 * (12 / 16 if kind == "samples" else 1))


def test_an_interferer_beyond_the_prefix_leaks():
    grid = Grid(np.zeros((1, 1024, 1)), np.ones((1, 1024)))
    stats, silence = mimosm.channel_stats(1, 1), np.zeros(200 * 1096)
    early, late = (
        mimosm.ofdm_demodulator(1, 1024, 72)
        .process(mimosm.interferer(stats, 0, "qpsk", delay, grid, 1024, 72, 0).process(silence))
        .reshape(200, -1)[1:]
        for delay in (0, 172)
    )
    ratio = late / early * np.exp(2j * np.pi * np.array(grid.subcarriers) * 172 / 1024)
    assert_mean(ratio.real.mean(axis=1), 1 - 100 / 1024)
    assert_mean(np.mean(np.abs(ratio - (1 - 100 / 1024)) ** 2, axis=1), 1 - (1 - 100 / 1024) ** 2)
