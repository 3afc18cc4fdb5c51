# SPDX-License-Identifier: GPL-3.0-or-later
"""The precoded links against closed forms and reference simulations, and their command."""
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from gnuradio.mimosm.sim.registry import PARTS
from scipy.optimize import brentq
from scipy.special import betainc, j0
from support import assert_ber, assert_mean, assert_near, gaussian, ring, simulate

VEHICULAR = mimosm.delay_profile(range(6), [-4.9, -2.4, -15.2, -12.4, -27.6, -18.4])
OFDM = {"ofdm": "64:16", "profile": VEHICULAR, "samp_rate": 1}


def rates(book, precoder, n_rx, snr_db, trials, spacing=None, **options):
    """The point after so many trials."""
    options |= {"codebook": book, "precoder": precoder, "n_rx": n_rx, "snr": snr_db}
    options |= {"max_codewords": trials * (64 if "ofdm" in options else 1), "errors": 1e15}
    result = sim.run(options, tx_corr=spacing and f"ring@{spacing}", jobs=1)
    return result["curves"][0]["points"][0]


def thp_ber(size, diversities, snr_db):
    """Unordered zero forcing, with every layer wrapped."""
    gain2 = 1 / (2 * (size - 1) / 3 + (len(diversities) - 1) * 2 * size / 3)
    m = np.arange(1, 4001)
    snr = (2 * m - 1) ** 2 * gain2 * 10 ** (snr_db / 10)
    p, weights = (1 - np.sqrt(snr / (1 + snr))) / 2, np.resize(
        {4: [2, -2], 16: [1, 1, -1, -1]}[size], len(m)
    )
    return np.mean([weights @ betainc(order, order, p) for order in diversities])


@pytest.mark.parametrize("snr_db, exact", [(10, 1.9531e-1), (20, 2.7839e-2), (30, 2.7949e-3)])
def test_unordered_thp_has_the_closed_form(snr_db, exact):
    assert thp_ber(16, [4, 3, 2, 1], snr_db) == pytest.approx(exact, rel=1e-4)
    assert_ber(rates("smx-4tx-16qam", "thp:ordering=none,wrap_all=true", 4, snr_db, 400000), exact)


# The errors are standard ones, and at least those of the references' rounding.
@pytest.mark.parametrize(
    "precoder, at_20, at_30",
    [
        ("thp:wrap_all=true", (1.39e-2, 0.005), (7.3e-4, 0.025)),
        ("thp:wrap_all=true,ordering=sorted", (1.49e-2, 0.005), (9.9e-4, 0.025)),
        ("thp", (1.19e-2, 0.005), (5.6e-4, 0.025)),
        ("thp:wrap_all=true,method=mmse", (7.04e-3, 0.01), (1.9e-4, 0.06)),
        ("vblast", (3.07e-2, 0.01), (2.1e-3, 0.04)),
        ("svd", (4.16e-2, 0.005), (7.1e-3, 0.005)),
        ("zf", (6.87e-2, 0.015), (7.8e-3, 0.015)),
    ],
)
def test_ordered_thp_and_the_baselines(precoder, at_20, at_30):
    assert_ber(rates("smx-4tx-16qam", precoder, 4, 20, 200000), *at_20)
    assert_ber(rates("smx-4tx-16qam", precoder, 4, 30, 600000), *at_30)


@pytest.mark.parametrize(
    "offsets, snr_db, exact", [((0.1, 0.3), 20, 1.0672e-2), ((0.1, 0.3, -0.2, 0.15), 10, 7.389e-3)]
)
def test_thp_over_ofdm_does_not_depend_on_the_offsets(offsets, snr_db, exact):
    n_rx = len(offsets)
    assert thp_ber(4, [n_rx, n_rx - 1], snr_db) == pytest.approx(exact, rel=1e-4)
    assert_ber(
        rates(
            "smx-2tx-qpsk",
            "thp:ordering=none,wrap_all=true",
            n_rx,
            snr_db,
            20000,
            offsets=offsets,
            **OFDM,
        ),
        exact,
    )


@pytest.mark.parametrize(
    "ordering, sweeps, reference, error",
    [
        ("none", 0, 1.1449e-2, 0),
        ("none", 1, 2.82e-2, 0.02),
        ("none", 2, 1.5e-2, 0.02),
        ("none", 4, 1.16e-2, 0.02),
        ("vblast", 0, 3.5e-3, 0.03),
    ],
)
def test_the_downlink_over_ofdm(ordering, sweeps, reference, error, rng):
    """The references know each user's gain, so the pilots get no noise here."""
    assert thp_ber(4, [4, 3, 2, 1], 20) == pytest.approx(1.1449e-2, rel=1e-4)
    frames, frame = 3000, (4, "qpsk", 1, 1, 64)
    stats = mimosm.channel_stats(4, 4, profile=VEHICULAR)
    known, offsets = mimosm.fading_source(stats, 400, 0, 64).process(frames), [
        0.1,
        -0.3,
        0.2,
        -0.15,
    ]
    sent = rng.integers(2, size=(4, frames * 128))
    tx = mimosm.thp_downlink(4, *frame, ordering).process(sent, known)
    tx = mimosm.ofdm_modulator(4, 64, 16, range(64)).process(tx)
    rx = mimosm.kronecker_channel(stats, 0, 400).process(tx)[0]
    for sign in (1, -1):
        rx = mimosm.frequency_shift(sign * np.array(offsets), 64).process(rx)
    rx = mimosm.ofdm_demodulator(4, 64, 16, range(64)).process(rx).reshape(4, frames, 5, 64)
    rx[:, :, 4] += 0.1 * gaussian(rng, 4, frames, 64)
    decided = [
        mimosm.thp_user(user, *frame, 0.01, sweeps=sweeps).process(rx[user].ravel())
        for user in range(4)
    ]
    assert_near((decided != sent).reshape(4, frames, -1).mean(axis=(0, 2)), reference, error)


@pytest.mark.parametrize(
    "book, precoder, snr_db, reference, error",
    [
        ("smx-2tx-qpsk", "limited:n_tx=4", 15, 4.15e-4, 0.03),
        ("smx-2tx-qpsk", "limited:n_tx=4,size=32", 15, 4.61e-4, 0.03),
        ("smx-2tx-qpsk", "limited-thp:n_tx=4,wrap_all=true", 15, 3.6e-4, 0.035),
        ("smx-2tx-16qam", "limited:n_tx=4", 22, 3.1e-4, 0.03),
        ("smx-2tx-16qam", "limited-thp:n_tx=4,wrap_all=true", 22, 1.2e-4, 0.04),
        ("smx-2tx-qpsk", "limited:n_tx=3,rule=mmi", 20, 3.42e-4, 0.05),
        ("alamouti-qpsk", "limited:n_tx=4", 5, 2.7e-3, 0.01),
    ],
)
def test_limited_feedback(book, precoder, snr_db, reference, error):
    assert_ber(rates(book, precoder, 2, snr_db, 1000000), reference, error)


def test_feedback_of_pure_noise_is_as_good_as_none():
    assert_ber(rates("smx-2tx-qpsk", "limited:n_tx=4", 2, 15, 200000, feedback_error=1e6), 2.891e-2)


@pytest.mark.parametrize(
    "precoder, spacing, path_corr, exact",
    [
        ("none", None, 0, 1.0387e-3),
        ("none", None, 0.5, 2.4790e-3),
        ("none", None, 0.9, 1.0323e-2),
        ("none", 0.25, 0, 1.3502e-3),
        ("covariance", 0.25, 0, 1.2962e-3),
        ("none", 0.25, 0.9, 1.1483e-2),
        ("covariance", 0.25, 0.9, 1.0018e-2),
    ],
)
def test_alamouti_with_correlated_paths_and_antennas(precoder, spacing, path_corr, exact):
    assert_ber(
        rates("alamouti-qpsk", precoder, 2, 10, 15000, spacing, path_corr=path_corr, **OFDM), exact
    )


def ostbc_ber(values, n_rx, snr_db):
    """Rate 1/2 with 16-QAM on four antennas, for these eigenvalues of the precoded correlation."""
    sines = np.sin((np.arange(400) + 0.5) * np.pi / 800)[:, None] ** 2
    snr = 10 ** (snr_db / 10) / (0.5 * 10 * 4)
    tails = [np.prod(1 + d**2 * snr * values / sines, axis=1) ** -n_rx / 2 for d in (1, 3, 5)]
    return np.mean(tails, axis=1) @ [0.75, 0.5, -0.25]


@pytest.mark.parametrize("n_rx, spacing, gain_db", [(2, 0.25, 1.16), (4, 0.5, 0.34)])
def test_the_gain_of_covariance_precoding(n_rx, spacing, gain_db):
    book, r = "ostbc-4tx-r12-16qam", ring(4, spacing)

    def precoded(snr_db):
        (e,) = mimosm.covariance_precoder(
            book, mimosm.channel_stats(4, n_rx, r), 10 ** (-snr_db / 10)
        ).precoders()
        return ostbc_ber(np.linalg.eigvalsh(e @ r @ e), n_rx, snr_db)

    plain = brentq(lambda snr_db: ostbc_ber(np.linalg.eigvalsh(r), n_rx, snr_db) - 1e-4, 0, 30)
    assert plain - brentq(lambda snr_db: precoded(snr_db) - 1e-4, 0, 30) == pytest.approx(
        gain_db, abs=0.006
    )
    assert_ber(rates(book, "covariance", n_rx, 8, 100000, spacing), precoded(8))


@pytest.mark.parametrize(
    "book, precoder, reference, error",
    [
        ("alamouti-16qam", "covariance", 5.359e-3, 0),
        ("smx-2tx-qpsk", "covariance", 7.9e-3, 0.015),
        ("smx-2tx-qpsk", "switch", 3.3e-3, 0.015),
        ("smx-2tx-qpsk", "switch:rule=cheap", 4.3e-3, 0.015),
    ],
)
def test_the_switch_beats_both_modes(book, precoder, reference, error):
    assert_ber(rates(book, precoder, 2, 14, 400000, 0.25), reference, error)


@pytest.mark.parametrize(
    "precoder, reference, error",
    [
        ("covariance", 1.1376e-3, 0),
        ("mean:rule=beam", 5.2e-4, 0.015),
        ("mean:rule=snr", 1.07e-3, 0.015),
        ("mean", 5.1e-4, 0.015),
    ],
)
def test_mean_feedback_with_correlations_from_09_to_1(precoder, reference, error):
    delays = [
        brentq(lambda x, j=j: j0(2 * np.pi * x) - j, 0, 0.3) for j in np.arange(0.905, 1, 0.01)
    ]
    runs = [
        rates("alamouti-qpsk", precoder, 2, 10, 100000, 0.5, seed=i, doppler=1, feedback_delay=x)
        for i, x in enumerate(delays)
    ]
    total = {key: sum(run[key] for run in runs) for key in runs[0] if "interval" not in key}
    assert_ber(total | {"ber": total["bit_errors"] / total["bits"]}, reference, error)


def test_what_each_end_knows():
    seen = []

    @sim.part("receiver", needs=("csi", "channel", "known"))
    def spy(setup):
        return lambda batch: seen.append(batch) or batch.bits

    late = {"doppler": 1, "feedback_delay": 0.1, "csi_error": 0.2, "feedback_error": 0.3}
    rates("smx-2tx-qpsk", "none", 1, 0, 100000, detector=spy, **late)
    true, known, estimate = (
        np.concatenate([getattr(batch, name)[:, 0, 0] for batch in seen])
        for name in ("channel", "known", "csi")
    )
    assert_mean(np.abs(estimate - true) ** 2, 0.2)
    assert_mean(np.abs(known) ** 2, 1.5)
    assert_mean((known * estimate.conj()).real, j0(0.2 * np.pi))


def test_every_precoder_runs_from_the_command(tmp_path):
    names = [
        name + (":n_tx=4" if "limited" in name else "")
        for name, part in PARTS["precoder"].items()
        if name != "mean" and not part.own
    ]
    line = f"--codebook smx-2tx-qpsk --n-rx 2 --snr 15 --precoder {' '.join(names)}"
    late = " --doppler 100 --feedback-delay 1e-3 --csi-error 0.02"
    fresh, old = (
        [curve["points"][0]["ber"] for curve in simulate(tmp_path, line + more)["curves"]]
        for more in ("", late)
    )
    assert len(fresh) == len(names) and np.all(np.array(fresh) * 1.3 < old) and max(fresh) < 0.06


def test_the_command_takes_ofdm_and_measured_channels(tmp_path, rng):
    result = simulate(
        tmp_path,
        "--codebook smx-2tx-qpsk --n-rx 2 --snr 20 --ofdm 64:48 --profile vehicular-b "
        "--samp-rate 8e5 "
        "--offsets 0.1 -0.3 --path-corr 0.1 "
        "--precoder downlink limited:n_tx=4,group=8,interpolate=true",
    )
    assert result["settings"]["offsets"] == [0.1, -0.3]
    assert all(1e-4 < curve["points"][0]["ber"] < 0.03 for curve in result["curves"])
    np.save(tmp_path / "h.npy", gaussian(rng, 701, 2, 3))
    line = "--codebook alamouti-qpsk --snr 3 --precoder svd:n_tx=3"
    line += f" --channel-file {tmp_path / 'h.npy'}"
    assert simulate(tmp_path, line)["curves"][0]["points"][0]["trials"] % 701 == 0


@pytest.mark.parametrize(
    "line, cause",
    [
        ("--feedback-error 0.1", "needs a --precoder"),
        ("--precoder thp --doppler 5", "go together"),
        ("--precoder thp --offsets 0.1 0.2", "needs --ofdm"),
        ("--precoder thp --ofdm 64:16 --offsets 0.1", "each of the 2 receive"),
        ("--precoder thp --detector ml", "have their own"),
        ("--precoder thp:order=none", "has no option order"),
        ("--precoder thp --codebook sm-2tx-qpsk", "such as smx-4tx-16qam"),
        ("--precoder zf --codebook smx-3tx-qpsk", "one stream to each"),
        ("--precoder limited", "needs the option n_tx"),
        ("--precoder mean", "orthogonal"),
    ],
)
def test_the_command_names_what_is_wrong(line, cause, tmp_path):
    assert cause in simulate(
        tmp_path, "--codebook smx-2tx-qpsk --n-rx 2 --snr 10 " + line, status=2
    )
