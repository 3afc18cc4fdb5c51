# SPDX-License-Identifier: GPL-3.0-or-later
"""The pilot-aided link as one dense Gaussian model, in NumPy, straight from its definitions."""
import numpy as np
from gnuradio import mimosm
from scipy.special import j0
from support import gaussian

# The thesis gives each antenna's data and each pilot the same energy.
LTE = mimosm.pilot_grid.lte(2, pilot_power=0.5)
A = mimosm.channel_stats(2, 2, 0.215, -0.304, doppler=100, profile="eva")
B = mimosm.channel_stats(2, 2, 0.215, -0.304, doppler=556, profile="etu")
M1, M2, M3 = (
    mimosm.channel_stats(2, 2, tx, rx, doppler=doppler, profile=profile)
    for tx, rx, doppler, profile in (
        (0.9, 0.9, 556, "etu"),
        (0.3, 0.9, 278, "eva"),
        (0, 0, 18.5, "epa"),
    )
)


def coloured(noise_var, rho):
    return noise_var / (1 + rho) * np.array([[1, rho], [rho, 1]])


def root(matrix):
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.sqrt(np.maximum(values, 0))


def random_grid(rng, n_tx, symbols, width, n_pilots, n_data, **options):
    """Pilots of any size and phase, some from one antenna and some from all."""
    places = rng.permutation(symbols * width)
    pilots, mask = np.zeros((len(places), n_tx), complex), np.zeros(len(places), bool)
    alone = np.arange(n_pilots) % (n_tx + 1)
    pilots[places[:n_pilots]] = gaussian(rng, n_pilots, n_tx) * (
        (alone[:, None] == np.arange(n_tx)) | (alone[:, None] == n_tx)
    )
    mask[places[n_pilots : n_pilots + n_data]] = True
    shape = symbols, width
    return mimosm.pilot_grid(
        pilots.reshape(*shape, n_tx), mask.reshape(shape), 30e3, 7e-5, **options
    )


class Model:
    """Elements count through the stream, so they may lie in any frame. h is [element, rx, tx]."""

    def __init__(self, grid, stats, noise):
        self.grid, self.stats = grid, stats
        self.noise = noise * np.eye(stats.n_rx) if np.ndim(noise) == 0 else np.asarray(noise)
        self.los_path, self.los_power = np.argmin(stats.delays), 1 - 1 / (1 + stats.k_factor)
        self.powers = stats.powers
        self.powers[self.los_path] -= self.los_power

    def places(self, elements):
        symbol, column = np.divmod(elements, self.grid.n_subcarriers)
        bins = np.array(self.grid.subcarriers)[column]
        return symbol * self.grid.symbol_time, bins * self.grid.subcarrier_spacing

    def correlation(self, first, second):
        (t, f), (u, g) = self.places(first), self.places(second)
        turns = np.subtract.outer(f, g)[..., None] * self.stats.delays
        in_time = j0(2 * np.pi * self.stats.doppler * np.subtract.outer(t, u))
        return in_time * (np.exp(-2j * np.pi * turns) @ self.powers)

    def covariance(self, first, second):
        space = np.kron(self.stats.rx_corr, self.stats.tx_corr)
        return np.kron(self.correlation(first, second), space)

    def mean(self, elements):
        stats, (t, f) = self.stats, self.places(elements)
        turns = stats.doppler * stats.los_doppler * t - f * stats.delays[self.los_path]
        return np.sqrt(self.los_power) * np.exp(2j * np.pi * turns)[:, None, None] * stats.los

    def sender(self, x):
        """The matrix that takes h to y, for x [element, tx]."""
        eye = np.eye(len(x))
        matrix = np.einsum("ef,rq,ea->erfqa", eye, np.eye(self.stats.n_rx), x)
        return matrix.reshape(len(x) * self.stats.n_rx, -1)

    def pilots_in(self, frames):
        return np.add.outer(np.array(frames) * self.grid.size, self.grid.pilot_elements).ravel()

    def pilot_terms(self, rx, pilots):
        """The pilots' sender, their covariance without and with noise, and their departure."""
        values = self.grid.pilots.reshape(self.grid.size, -1)[pilots % self.grid.size]
        x = self.sender(values)
        clean = x @ self.covariance(pilots, pilots) @ x.conj().T
        departure = rx[:, pilots].T.ravel() - x @ self.mean(pilots).ravel()
        return x, clean, clean + np.kron(np.eye(len(pilots)), self.noise), departure

    def cost(self, rx, frame):
        _, _, total, departure = self.pilot_terms(rx, self.pilots_in([frame]))
        return (
            np.vdot(departure, np.linalg.solve(total, departure)).real + np.linalg.slogdet(total)[1]
        )

    def estimate(self, rx, pilots, targets, without_residual=False):
        """ĥ, and the joint covariance of its error."""
        x, clean, total, departure = self.pilot_terms(rx, pilots)
        cross = self.covariance(targets, pilots) @ x.conj().T
        weights = np.linalg.solve(total, cross.conj().T).conj().T
        prior = self.covariance(targets, targets)
        if without_residual:
            seen = np.linalg.solve(clean, cross.conj().T)
            prior = cross @ seen
        mean = self.mean(targets)
        return mean + (weights @ departure).reshape(mean.shape), prior - weights @ cross.conj().T

    def metrics(self, rx, frame, targets, points, metric):
        """The metric of each codeword [label, slot, tx] on these elements."""
        h, error = self.estimate(rx, self.pilots_in([frame]), targets, metric == "opt")
        noise = np.kron(np.eye(len(targets)), self.noise)
        if metric == "mismatched":
            noise = np.eye(len(noise)) * np.mean(np.diag(noise))
        x = np.array([self.sender(word) for word in points.astype(complex)])
        spread = noise + (metric in ("robust", "opt")) * (x @ error @ x.conj().transpose(0, 2, 1))
        return gaussian_cost(rx[:, targets].T.ravel() - x @ h.ravel(), spread)

    def likelihoods(self, rx, frame, targets, points):
        """−ln p(pilots, y | codeword), with no estimate in between."""
        pilots = self.pilots_in([frame])
        known = self.grid.pilots.reshape(self.grid.size, -1)[pilots % self.grid.size]
        both = np.concatenate([pilots, targets])
        x = np.array([self.sender(np.vstack([known, word])) for word in points])
        total = x @ self.covariance(both, both) @ x.conj().transpose(0, 2, 1)
        departure = rx[:, both].T.ravel() - x @ self.mean(both).ravel()
        return gaussian_cost(departure, total + np.kron(np.eye(len(both)), self.noise))

    def channels(self, rng, frames):
        """Independent frames, as [element, rx, tx]."""
        size, stats = self.grid.size, self.stats
        modes = root(self.correlation(np.arange(size), np.arange(size)))
        modes = modes[:, np.linalg.norm(modes, axis=0) > 1e-6]
        white = gaussian(rng, modes.shape[1], frames, stats.n_rx, stats.n_tx)
        in_space = root(stats.rx_corr) @ white @ root(stats.tx_corr).T
        h = np.tensordot(modes, in_space, 1).swapaxes(0, 1).reshape(-1, stats.n_rx, stats.n_tx)
        return h + self.mean(np.arange(len(h))) if self.los_power else h

    def receive(self, rng, h, tx):
        y = np.einsum("ert,te->re", h, tx) + root(self.noise) @ gaussian(rng, h.shape[1], len(h))
        return y.astype(np.complex64)


def gaussian_cost(departures, covariances):
    whitened = np.linalg.solve(covariances, departures[..., None])[..., 0]
    return np.sum(departures.conj() * whitened, axis=-1).real + np.linalg.slogdet(covariances)[1]


def send(book, grid, frames, seed=0):
    """Random bits, and the frames that carry them."""
    book = mimosm.codebook(book) if isinstance(book, str) else book
    bits = mimosm.bit_source(seed).process(frames * grid.n_data // book.slots * book.bits)
    return bits, mimosm.pilot_insert(grid).process(mimosm.mapper(book).process(bits))


def fade(grid, stats, noise_var, tx, seed=0, frames=1):
    """rx and csi, from the module's own blocks."""
    csi = mimosm.grid_fading_source(grid, stats, seed, frames).process(tx.shape[1] // grid.size)
    return mimosm.apply_channel(stats.n_tx, stats.n_rx, noise_var, 1, seed).process(tx, csi), csi


def data_of(grid, per_element):
    """The data elements of an array whose first axis is the elements of whole frames."""
    tail = per_element.shape[1:]
    return per_element.reshape(-1, grid.size, *tail)[:, grid.data_elements].reshape(-1, *tail)
