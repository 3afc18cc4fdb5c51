# SPDX-License-Identifier: GPL-3.0-or-later
"""The joint receivers, against the Gaussian density and reference error rates."""
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import channel_stats, optimum_receiver, pilot_grid
from support import assert_near, to_bits

STC1, ALAMOUTI = "qpsk-4-stc1", "qpsk-64-alamouti"
HT40 = pilot_grid.ht40()


def burst(data, pilots):
    return pilot_grid.preamble(2, data, 1, pilots // 2, True)


def wideband(k_factor, corr):
    spread = 1 / (2 * np.pi * 32 * HT40.subcarrier_spacing)
    return channel_stats(2, 2, corr, corr, k_factor, profile="bessel", delay_spread=spread)


def send(code, grid, stats, noise_var, frames):
    """bits, tx, rx, and the csi of each frame's first symbol."""
    code = mimosm.trellis_code(code) if isinstance(code, str) else code
    packet = grid.n_data // code.slots - code.tail
    bits = mimosm.bit_source().process(frames * packet * code.bits)
    tx = mimosm.pilot_insert(grid).process(mimosm.sttc_encoder(code, packet).process(bits))
    csi = mimosm.grid_fading_source(grid, stats).process(frames)
    rx = mimosm.apply_channel(code.n_tx, stats.n_rx, noise_var).process(tx, csi)
    first = csi.reshape(frames, grid.symbols, -1)[:, 0].reshape(-1, *csi.shape[1:])
    return bits, tx, rx, first


def frame_errors(code, grid, stats, noise_var, frames, methods, **options):
    bits, _, rx, csi = send(code, grid, stats, noise_var, frames)
    for method in methods:
        receiver = optimum_receiver(code, grid, stats, noise_var, method, **options)
        decided = receiver.process(rx, *[csi] * (method == "genie"))
        yield np.any((decided != bits).reshape(frames, -1), axis=1)


def assert_count(wrong, errors, frames):
    assert_near(wrong, errors / frames, np.sqrt((1 - errors / frames) / errors))


def density(grid, stats, noise_var, tx, rx):
    """noise_var times the negative log-likelihood of one frame, in double."""
    bins = np.tile(grid.subcarriers, grid.symbols) * grid.subcarrier_spacing
    steering = np.exp(-2j * np.pi * np.outer(bins, stats.delays))
    direct, scatter = stats.k_factor / (1 + stats.k_factor), stats.powers.copy()
    scatter[stats.delays.argmin()] -= direct
    mean = np.sqrt(direct) * stats.los @ tx * steering[:, stats.delays.argmin()]
    x = tx * np.sqrt(stats.link_powers.mean(axis=0))[:, None]
    rows = np.sqrt(stats.link_powers.mean(axis=1))
    within = (steering * scatter) @ steering.conj().T * (x.T @ stats.tx_corr @ x.conj())
    covariance = np.kron(stats.rx_corr * np.outer(rows, rows), within) / noise_var + np.eye(rx.size)
    rest = (rx - mean).ravel()
    return (rest.conj() @ np.linalg.solve(covariance, rest)).real + noise_var * np.linalg.slogdet(
        covariance
    )[1]


def test_the_exact_vector(isa):
    """The reference has the energy 1 on each antenna, so all here is √2 times smaller."""
    stats = channel_stats(2, 2, -0.5j, 0.7, 1)
    rx = np.array([[2, 1j, 1, 1j, -1], [1, -1, 0.5, -1j, 1 + 1j]]) / np.sqrt(2)
    for method, steps in (
        ("optimum", [6.09407, 2.85694, 3.05351]),
        ("blind", [3.18294, 2.67050, 2.95804]),
    ):
        found = optimum_receiver(STC1, burst(3, 2), stats, 0.25, method).metrics(rx, [0, 1, 1, 0])
        assert 2 * found[0] == pytest.approx(steps, abs=1e-5)


SKEWED = {"tx_corr": 0.5j, "rx_corr": 0.6 - 0.3j, "k_factor": 2}
EVA = channel_stats(2, 3, **SKEWED, profile="eva", link_powers=np.outer([1, 2, 4], [1, 3]))
OFDM = {"subcarrier_spacing": 2e5, "order": "time"}
FOUR_SLOTS = mimosm.trellis_code.from_table([[0, 63], [21, 42]], codebook="ostbc-3tx-r34-qpsk")


@pytest.mark.parametrize(
    "code, grid, stats, method",
    [
        (STC1, burst(30, 4), channel_stats(2, 2, **SKEWED), "optimum"),
        (STC1, burst(30, 0), channel_stats(2, 5, **SKEWED), "blind"),
        (
            STC1,
            pilot_grid([[[1, 2j]], *[[[0, 0]]] * 9], [[0], *[[1]] * 9]),
            channel_stats(2, 1, 1),
            "optimum",
        ),
        (
            "qpsk-8-pcsi-3tx",
            pilot_grid.preamble(3, 20),
            channel_stats(3, 2, **SKEWED, link_powers=[1, 2, 4]),
            "optimum",
        ),
        (ALAMOUTI, burst(20, 2), channel_stats(2, 3, **SKEWED), "optimum"),
        (ALAMOUTI, pilot_grid.preamble(2, 2, 12, **OFDM), EVA, "optimum"),
        (ALAMOUTI, pilot_grid.preamble(2, 4, 7, 2, True, **OFDM), EVA, "optimum"),
        (ALAMOUTI, pilot_grid.preamble(2, 4, 7, **OFDM), EVA, "pilots-first"),
        (ALAMOUTI, pilot_grid.preamble(2, 2, 12, 0, **OFDM), EVA, "blind"),
        (
            FOUR_SLOTS,
            pilot_grid.preamble(3, 4, 9, **OFDM),
            channel_stats(3, 2, **SKEWED, profile="epa"),
            "optimum",
        ),
    ],
)
@pytest.mark.parametrize("noise_var", [0.3, 1e-5])
def test_the_metric_is_the_gaussian_density(code, grid, stats, method, noise_var, isa):
    """It holds in float at 50 dB: to a twentieth of the noise for the sent path, whose metric is
    small. A wrong path's has float's relative precision, less what the first steps cancel."""
    bits, tx, rx, _ = send(code, grid, stats, noise_var, 2)
    receiver = optimum_receiver(code, grid, stats, noise_var, method, rank=9)
    frame = rx[:, : grid.size]
    ours = receiver.metrics(np.tile(frame, 2), bits).sum(axis=1, dtype=float)
    exact = [density(grid, stats, noise_var, x.astype(complex), frame) for x in np.hsplit(tx, 2)]
    assert ours[1] - ours[0] == pytest.approx(
        exact[1] - exact[0], rel=1e-3 if noise_var < 0.1 else 1e-5
    )
    if grid.n_subcarriers == 1:
        pilots = density(grid, stats, noise_var, tx[:, : grid.size] * ~grid.data_mask[:, 0], frame)
        data = frame[:, grid.data_elements]
        assert ours[0] == pytest.approx(
            exact[0] - pilots + np.sum(np.abs(data.astype(complex)) ** 2), abs=noise_var / 20
        )


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("method", ["ml", "mmse", "smoothed"])
def test_a_fixed_estimate_is_its_formula(method, wide, isa):
    stats = EVA if wide else channel_stats(2, 3, **SKEWED)
    grid, noise_var = pilot_grid.preamble(2, 3 if wide else 30, 10 if wide else 1, 2, **OFDM), 0.8
    _, _, rx, _ = send(STC1, grid, stats, noise_var, 50)
    y, x = rx.reshape(3, 50, grid.symbols, -1)[:, :, :4], grid.pilots[:4]
    sums, gram = np.einsum("rfpk,pka->fkra", y, x.conj()), 2 * np.eye(2)
    gains, mean = np.sqrt(stats.link_powers), np.sqrt(2 / 3) * stats.los
    second = mean.conj().T @ mean + gains.T @ gains * stats.tx_corr.conj() / 3
    estimates = {
        "ml": lambda: sums / 2,
        "mmse": lambda: sums @ np.linalg.solve(second @ gram + 3 * noise_var * np.eye(2), second),
        "smoothed": lambda: mimosm.lmmse_estimator(grid, stats, noise_var, True)
        .process(rx)[1]
        .reshape(50, grid.symbols, -1)[:, 0],
    }[method]()
    expected = optimum_receiver(STC1, grid, stats, 1, "genie").process(
        rx, estimates.reshape(-1, 3, 2)
    )
    assert np.array_equal(
        optimum_receiver(STC1, grid, stats, noise_var, method, 9).process(rx), expected
    )


def test_the_search_is_close_to_exhaustive():
    grid, stats, noise_var = burst(5, 2), channel_stats(2, 2, k_factor=1), 0.7 / 10**0.4
    bits, _, rx, _ = send(STC1, grid, stats, noise_var, 2000)
    receiver, paths = optimum_receiver(STC1, grid, stats, noise_var), to_bits(np.arange(256), 8)
    metrics = np.array([receiver.metrics(rx, np.tile(path, 2000)).sum(axis=1) for path in paths])
    for decided, errors in ((paths[metrics.argmin(axis=0)], 91), (receiver.process(rx), 109)):
        assert_count(np.any((decided.ravel() != bits).reshape(-1, 8), axis=1), errors, 1000)


def noise_at(ebn0_db, data, pilots):
    return (data + pilots) / data / 10 ** (ebn0_db / 10) / 2


@pytest.mark.parametrize(
    "k_factor, corr, errors",
    [
        (0, 0, [1156, 3288, 3269, 1468]),
        (0, 0.7, [4057, 10326, 10149, 5003]),
        (1, 0.7, [6734, 15971, 15394, 8214]),
        (10, 0.7, [2403, 8432, 6128, 3028]),
    ],
)
def test_narrowband_error_rates(k_factor, corr, errors):
    stats = channel_stats(2, 2, corr, corr, k_factor)
    found = [
        *frame_errors(STC1, burst(130, 0), stats, noise_at(10, 130, 0), 40000, ["genie"]),
        *frame_errors(
            STC1, burst(130, 4), stats, noise_at(10, 130, 4), 40000, ["ml", "mmse", "optimum"]
        ),
    ]
    for wrong, count in zip(found, errors):
        assert_count(wrong, count, 100000)


@pytest.mark.parametrize("window, errors", [(0, 4998), (10, 5013)])
def test_the_trained_receiver_matches_the_optimum(window, errors):
    link = (STC1, burst(130, 4), channel_stats(2, 2, 0.7, 0.7), noise_at(10, 130, 4), 40000)
    assert_count(*frame_errors(*link, ["optimum"], trained=True, window=window), errors, 100000)


def test_eight_receive_antennas():
    stats = channel_stats(2, 8, 0.7, 0.7, 10)
    methods = ["ml", "mmse", "smoothed", "quasi", "optimum"]
    found = [
        *frame_errors(STC1, burst(130, 4), stats, noise_at(2, 130, 4), 10000, methods),
        *frame_errors(STC1, burst(130, 0), stats, noise_at(2, 130, 0), 10000, ["genie"]),
    ]
    for wrong, count in zip(found, [6924, 2302, 1753, 1286, 915, 601]):
        assert_count(wrong, count, 16000)


@pytest.mark.parametrize("ebn0_db, errors", [(6, [5655, 2573, 2500]), (10, [1662, 219, 216])])
def test_the_blind_receiver(ebn0_db, errors):
    stats = channel_stats(2, 2, k_factor=1)
    for pilots, count in zip((0, 2, 4), errors):
        link = (
            STC1,
            burst(24 - pilots, pilots),
            stats,
            noise_at(ebn0_db, 24 - pilots, pilots),
            80000,
        )
        assert_count(*frame_errors(*link, ["optimum" if pilots else "blind"]), count, 40000)


@pytest.mark.parametrize(
    "k_factor, corr, snr_db, errors",
    [
        (0, 0, 3, [885, 6132, 1264, 1100, 1167]),
        (1, 0.7, 6, [771, 3536, 1000, 915, 966]),
        (10, 0.7, 2, [412, 6345, 473, 463, 475]),
    ],
)
def test_ofdm_error_rates(k_factor, corr, snr_db, errors):
    methods = ["genie", "ml", "optimum", "pilots-first", "smoothed"]
    link = (ALAMOUTI, HT40, wideband(k_factor, corr), 10 ** (-snr_db / 10), 10000)
    for wrong, count in zip(frame_errors(*link, methods, rank=8), errors):
        assert_count(wrong, count, 10000)


def test_the_trained_ofdm_receiver_approaches_the_optimum():
    link = (ALAMOUTI, HT40, wideband(1, 0.7), 10**-0.6, 5000)
    assert_count(*frame_errors(*link, ["optimum"], rank=8, trained=True, debias=True), 1000, 10000)


def test_training_does_not_depend_on_scale_or_chunks():
    grid, stats = burst(30, 2), channel_stats(2, 2, **SKEWED)
    _, _, rx, _ = send(STC1, grid, stats, 0.3, 300)
    whole = optimum_receiver(STC1, grid, stats, 0.3, trained=True).process(rx)
    scaled = optimum_receiver(STC1, grid, channel_stats(2, 2), 0.3 / 2**20, trained=True)
    assert np.array_equal(
        np.concatenate([scaled.process(part) for part in np.hsplit(rx / 1024, 100)]), whole
    )
    assert np.array_equal(
        whole[:580], optimum_receiver(STC1, grid, stats, 1, "ml").process(rx)[:580]
    )


@pytest.mark.parametrize(
    "code, grid, stats",
    [(STC1, burst(30, 2), channel_stats(2, 4)), (ALAMOUTI, HT40, wideband(0, 0))],
)
@pytest.mark.parametrize("trained", [False, True])
def test_bad_samples_spoil_only_their_frame(code, grid, stats, trained, isa):
    bits, _, rx, _ = send(code, grid, stats, 0, 40)
    frames = rx.reshape(len(rx), 40, -1)
    frames[0, 3, 0], frames[1, 17, -5], frames[:, 20], frames[0, 25, 1] = np.nan, np.inf, 0, 1e30
    decided = optimum_receiver(code, grid, stats, 0, trained=trained).process(rx)
    wrong = np.flatnonzero(np.any((decided != bits).reshape(40, -1), axis=1))
    assert decided.max() == 1 and set(wrong) <= {3, 17, 20, 25}


PLAIN, RICE = channel_stats(2, 2), channel_stats(2, 2, k_factor=1)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((STC1, burst(9, 2), PLAIN, 1, "blind"), "needs a channel mean"),
        ((STC1, burst(9, 0), PLAIN, 1), "k_factor of 0"),
        ((STC1, burst(9, 0), RICE, 1, "quasi"), "quasi assumes none"),
        ((STC1, burst(9, 0), RICE, 1, "ml"), "need pilots"),
        ((STC1, burst(9, 0), RICE, 1, "blind", 0, True), "nothing can be learned"),
        ((STC1, burst(9, 2), RICE, 1, "ml", 0, True), "cannot be trained"),
        ((STC1, burst(1, 2), PLAIN, 1), "must hold one packet"),
        (("qpsk-8-pcsi-3tx", burst(9, 2), PLAIN, 1), "3 transmit antennas"),
        ((STC1, HT40, PLAIN, 1), "orthogonal codewords"),
        ((ALAMOUTI, pilot_grid.preamble(2, 2, 8), PLAIN, 1), 'order "time"'),
        ((ALAMOUTI, pilot_grid.lte(), PLAIN, 1), "orthogonal pilots"),
        ((STC1, burst(9, 2), channel_stats(2, 2, 0, 0, 1, 0.01, los_doppler=1), 1), "los_doppler"),
        ((STC1, burst(9, 2), channel_stats(2, 2, link_powers=[[1, 2], [2, 1]]), 1), "a product"),
    ],
)
def test_what_cannot_work_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        optimum_receiver(*arguments)
