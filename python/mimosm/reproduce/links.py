# SPDX-License-Identifier: GPL-3.0-or-later
"""Set-ups of the theses that the simulator's options do not describe."""
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import design, mimosm_python as blocks
from ..sim.link import Signal
from ..sim.parts.channels import correlation_of
from ..sim.parts.senders import own_link

Grid = blocks.pilot_grid
Bits = NDArray[np.uint8]


def gaussians(seed: int, *shape: int) -> Signal:
    source = blocks.fading_source(blocks.channel_stats(1, 1), seed=seed % 2**64)
    return np.reshape(source.process(int(np.prod(shape))), shape)


def _symbols(name: str, seed: int, *shape: int) -> Signal:
    book = blocks.codebook(f"smx-1tx-{name}")
    bits = blocks.bit_source(seed % 2**64).process(book.bits * int(np.prod(shape)))
    return np.reshape(blocks.mapper(book).process(bits), shape)


@own_link(bits=600, n_tx=2)
def estimated(
    bits: Bits,
    noise_var: float,
    seed: int,
    code: str,
    n_rx: int = 1,
    doppler: float = 0.05,
    slower: float = 1,
    first_power: float = 1,
    pilot_db: float | None = None,
    error_var: float | None = None,
    weighted: bool = True,
    weights: str = "equal",
) -> Any:
    """Yan's model: in every step, independent estimates and errors with the variances of PSAM.

    The SNR is per antenna, and the pilots take their share of it, unless `error_var` is given.
    """
    trellis = blocks.trellis_code(code)
    n_tx, uses = trellis.n_tx, len(bits) // trellis.bits // 100 * trellis.uses()
    stats = blocks.channel_stats(
        n_tx,
        n_rx,
        doppler=doppler,
        link_powers=np.linspace(first_power, 2 - first_power, n_tx),
        link_dopplers=np.linspace(slower, 1, n_rx)[:, None],
    )
    noise_var /= n_tx * (1 - n_tx / 8 if error_var is None else 1)
    pilot_noise = n_tx * noise_var if pilot_db is None else 10 ** (-pilot_db / 10)
    errors: Any = design.psam(stats, pilot_noise).error_vars if error_var is None else error_var
    variances = np.broadcast_to(np.float32(errors), (uses, n_rx, n_tx))
    csi = gaussians(seed + 1, *variances.shape) * np.sqrt(stats.link_powers - errors, dtype="f")
    true = csi + gaussians(seed + 2, *variances.shape) * np.sqrt(variances)
    precoder, *seen = blocks.antenna_weights(stats, noise_var, weights).process(csi, variances)
    tx = blocks.sttc_encoder(trellis).process(bits)
    tx = blocks.matrix_precoder(n_tx, n_tx).process(tx, precoder)
    rx = blocks.apply_channel(n_tx, n_rx, noise_var, 1, seed).process(tx, true)
    decoder = blocks.sttc_decoder(trellis, n_rx, weighted=weighted, noise_var=noise_var)
    return decoder.process(rx, *seen[: 1 + weighted])


@own_link(bits=2, per_trial=64, n_tx=2, n_rx=2)
def hadamard(bits: Bits, noise_var: float, seed: int, mode: str) -> Any:
    """CB-DFB on the channel [1 1; 1 -1]."""
    tx = blocks.pilot_insert(Grid.preamble(2)).process(blocks.mapper("sm-2tx-bpsk").process(bits))
    rx = blocks.apply_channel(2, 2, noise_var, 0, seed).process(tx, [[1, 1], [1, -1]])
    return blocks.cbdfb_receiver("sm-2tx-bpsk", 2, mode=mode).process(rx)[0]


@own_link(bits=4, per_trial=56, n_tx=2, n_rx=2, slots=2)
def pairs(bits: Bits, noise_var: float, seed: int, detector: str, estimator: str = "lmmse") -> Any:
    """Alamouti's code along time, on the LTE subcarriers that have no pilots."""
    lte, book = Grid.lte(2, pilot_power=0.5), blocks.codebook("alamouti-qpsk")
    mask = lte.data_mask & lte.data_mask.all(axis=0)
    grid = Grid(lte.pilots, mask, lte.subcarrier_spacing, lte.symbol_time, order="time")
    stats = blocks.channel_stats(2, 2, 0.215, -0.304, 0, 100, "eva")
    csi = blocks.grid_fading_source(grid, stats, seed).process(len(bits) // 224)
    tx = blocks.pilot_insert(grid).process(blocks.mapper(book).process(bits))
    rx = blocks.apply_channel(2, 2, noise_var, 1, seed).process(tx, csi)
    if estimator != "perfect":
        return blocks.robust_ml_detector(book, grid, stats, noise_var, detector).process(rx)
    data = np.add.outer(np.arange(0, len(csi), grid.size), grid.data_elements).ravel()
    return blocks.ml_detector(book, 2).process(rx[:, data], csi[data])


@own_link(bits=2, per_trial=136, n_tx=2, n_rx=2)
def genie(bits: Bits, noise_var: float, seed: int) -> Any:
    """The best decisions in a resource block, with the interferer's pilots and constellation."""
    count, lte, beam = len(bits) // 272, Grid.lte(), np.full(2, 0.5**0.5)
    wanted, other = (
        blocks.codebook(f"smx-1tx-{m}").points()[:, 0] * beam for m in ("qpsk", "16qam")
    )
    tx = np.stack([_symbols(m, seed + 3, count, 168) for m in ("qpsk", "16qam")], 1)
    tx[:, 1] = _symbols("16qam", seed + 4, count, 168)
    tx[:, 0, 32:] = blocks.mapper("smx-1tx-qpsk").process(bits).reshape(count, -1)
    tx = np.repeat(tx, 2, axis=1) * beam[0]
    tx[:, :2, :16] = tx[:, 2:, 16:32] = lte.pilots[lte.pilots.any(axis=2)].T
    rx = gaussians(seed + 1, count, 2, 4) @ tx + noise_var**0.5 * gaussians(
        seed + 2, count, 2, 168
    )
    labels = blocks.irc_genie(rx[..., :32], tx[..., :32], rx[..., 32:], wanted, other, noise_var, 1)
    return labels[..., None] >> np.array([1, 0]) & 1


@cache
def _words(name: str | int) -> Any:
    if name == "channel":
        return None
    if isinstance(name, int):
        return blocks.pack_subspaces(4, 2, name)
    paulis = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
    bases = [np.linalg.eigh(np.kron(a, b))[1] for a, b in product(paulis, repeat=2)][1:]
    return [half for basis in bases for half in np.hsplit(basis, 2)]


@own_link(bits=4, per_trial=8, n_rx=4)
def antennas(
    bits: Bits, noise_var: float, seed: int, method: str = "all", words: str | int = 0
) -> Any:
    """Four antennas reduced to two. Each of two clean pilots shows one interferer exactly."""
    count, grid, book = len(bits) // 32, Grid.preamble(1, 8, repeats=2), "smx-1tx-16qam"
    h, tx = gaussians(seed + 1, count, 4, 3), _symbols("16qam", seed + 3, count, 3, 10)
    tx[:, 0] = blocks.pilot_insert(grid).process(blocks.mapper(book).process(bits)).reshape(-1, 10)
    tx[:, 1:, :2] = 2**0.5 * np.eye(2)
    noise = noise_var**0.5 * gaussians(seed + 2, count, 4, 10) * (np.arange(10) > 1)
    rx, csi = (h @ tx + noise).swapaxes(0, 1).reshape(4, -1), np.repeat(h[..., :1], 10, axis=0)
    if words:
        rx, csi, _ = blocks.irc_preprocessor(grid, 4, noise_var, 2, _words(words)).process(rx, csi)
    receiver = blocks.irc_receiver(grid, 2, noise_var, method=method)
    return blocks.demapper(book).process(*receiver.process(rx[:2], csi[:, :2])[:2])


@own_link(bits=2, per_trial=256, n_tx=4, n_rx=4)
def downlink(bits: Bits, noise_var: float, seed: int, ordering: str, sweeps: int = 0) -> Any:
    """Four users with frequency offsets. They know their gains, so the pilots get no noise."""
    count, frame = len(bits) // 512, (4, "qpsk", 1, 1, 64)
    paths = blocks.delay_profile(range(6), [-4.9, -2.4, -15.2, -12.4, -27.6, -18.4])
    stats, offsets = blocks.channel_stats(4, 4, profile=paths), np.array([0.1, -0.3, 0.2, -0.15])
    known = blocks.fading_source(stats, 5 * 80, seed, 64).process(count)
    sent = bits.reshape(count, 4, -1).swapaxes(0, 1).reshape(4, -1)
    tx = blocks.thp_downlink(4, *frame, ordering).process(sent, known)
    tx = blocks.ofdm_modulator(4, 64, 16, range(64)).process(tx)
    rx = blocks.kronecker_channel(stats, 0, 5 * 80, seed).process(tx)[0]
    for shifts in (offsets, -offsets):
        rx = blocks.frequency_shift(shifts, 64).process(rx)
    rx = blocks.ofdm_demodulator(4, 64, 16, range(64)).process(rx).reshape(4, count, 5, 64)
    rx[:, :, 4] += noise_var**0.5 * gaussians(seed + 1, 4, count, 64)
    users = [blocks.thp_user(user, *frame, noise_var, sweeps=sweeps) for user in range(4)]
    decided = [user.process(own.ravel()) for user, own in zip(users, rx)]
    return np.reshape(decided, (4, count, -1)).swapaxes(0, 1)


def fed_back(
    stats: blocks.channel_stats, correlation: float, seed: int, count: int
) -> tuple[Signal, Signal]:
    """The present matrices, and old ones that have this correlation with them."""
    other = int(np.random.SeedSequence(seed).generate_state(2, np.uint64)[1])
    true, fresh = (blocks.fading_source(stats, seed=own).process(count) for own in (seed, other))
    return true, correlation * true + (1 - correlation**2) ** 0.5 * fresh


@own_link(bits=4, per_trial=10, n_tx=2, n_rx=2, slots=2)
def stale(bits: Bits, noise_var: float, seed: int, rule: str) -> Any:
    """Mean feedback whose correlation with the channel is spread evenly from 0.9 to 1."""
    stats, decided = blocks.channel_stats(2, 2, correlation_of("ring@0.5", 2)), []
    for i, own in enumerate(bits.reshape(-1, 10, 4).swapaxes(0, 1)):
        book, correlation, own_seed = "alamouti-qpsk", 0.905 + i / 100, (seed + 1 + i) % 2**64
        true, known = fed_back(stats, correlation, own_seed, len(own))
        precoder = blocks.mean_feedback_precoder(book, stats, noise_var, correlation, 0, rule, 2)
        tx, weights = precoder.process(blocks.mapper(book).process(own.ravel()), known)
        rx = blocks.apply_channel(2, 2, noise_var, 2, own_seed).process(tx, true)
        csi = blocks.effective_channel(2, 2, 2).process(true, weights)
        decided.append(blocks.ostbc_combiner(book, 2, hold=2).process(rx, csi).reshape(own.shape))
    return np.stack(decided, 1)


LINKS = [estimated, hadamard, pairs, genie, antennas, downlink, stale]
