# SPDX-License-Identifier: GPL-3.0-or-later
"""The CDL channel of 3GPP TR 38.901 in plain NumPy. Of the product it reads only the arguments.

The table has the figures of section 7.7.1, as Sionna and NeoRadium list them.
"""
import csv
from functools import cached_property

import numpy as np
from scipy.spatial.transform import Rotation
from support import ROOT

HALF = [0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551]
OFFSETS = np.outer(HALF, [1, -1]).ravel()
SPREADS = {"aod": "c_asd", "aoa": "c_asa", "zod": "c_zsd", "zoa": "c_zsa"}
COUPLING, PHASES = 7, 8  # the purposes of the random numbers


def unit_vectors(azimuth, zenith):
    """Outward, along the zenith and along the azimuth; from radians."""
    phi, theta = np.broadcast_arrays(azimuth, zenith)
    return (
        np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1),
        np.stack([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)], -1),
        np.stack([-np.sin(phi), np.cos(phi), 0 * phi], -1),
    )


def response(panel, azimuth, zenith):
    """[..., element, polarisation], from degrees."""
    turn = Rotation.from_euler("ZYX", panel.orientation, degrees=True).as_matrix()
    outward, down, around = unit_vectors(np.radians(azimuth), np.radians(zenith))
    x, y, z = np.moveaxis(outward @ turn, -1, 0)
    theta, phi = np.arccos(np.clip(z, -1, 1)), np.arctan2(y, x)
    loss = 12 * ((np.degrees(theta) - 90) ** 2 + np.degrees(phi) ** 2) / 65**2
    gain = 10 ** ((8 - np.minimum(loss, 30)) / 20 * (panel.pattern == "sector"))
    own = unit_vectors(phi, theta)[1] @ turn.T
    psi = np.arctan2(np.sum(around * own, -1), np.sum(down * own, -1))
    slant, column, row = np.indices((len(panel.slants), panel.columns, panel.rows)).reshape(3, -1)
    place = [
        0 * row,
        (column - (panel.columns - 1) / 2) * panel.spacing[1],
        ((panel.rows - 1) / 2 - row) * panel.spacing[0],
    ]
    angle = np.radians(panel.slants)[slant] + psi[..., None]
    scalar = gain[..., None] * np.exp(2j * np.pi * outward @ turn @ place)
    return scalar[..., None] * np.stack([np.cos(angle), np.sin(angle)], -1)


def random_words(seed, purpose, position, stream):
    """Threefry-4x32 with 13 rounds, as [word, ...]."""
    position, stream = np.broadcast_arrays(position, stream)
    x = np.array([position % 2**32, position >> 32, stream, 0 * stream], np.uint32)
    key = [seed % 2**32, seed >> 32, purpose, 0]
    key.append(0x1BD11BDA ^ key[0] ^ key[1] ^ key[2])
    rotations = (10, 26), (11, 21), (13, 27), (23, 5), (6, 20), (17, 11), (25, 10), (18, 20)
    for step in range(13):
        for i in range(4 if step % 4 == 0 else 0):
            x[i] += np.uint32((key[(step // 4 + i) % 5] + (i == 3) * (step // 4)) % 2**32)
        for a, b, bits in zip((0, 2), (3, 1) if step % 2 else (1, 3), rotations[step % 8]):
            x[a] += x[b]
            x[b] = (x[b] << bits | x[b] >> 32 - bits) ^ x[a]
    return x


class Model:
    """The line of sight is row 0, with the power 0 if the profile has none."""

    def __init__(self, described):
        self.described = described
        with open(ROOT / "tests/tables/tr38901_cdl.csv") as file:
            name = "CDL-" + described.profile.upper()
            rows = [row for row in csv.DictReader(file) if row.pop("profile") == name]
        if rows[0]["line_of_sight"] == "0":
            rows.insert(0, {**rows[0], "power_db": "-inf"})
        table = {key: np.array([float(row[key]) for row in rows]) for key in rows[0]}
        self.powers, delays = 10 ** (table["power_db"] / 10), table["normalised_delay"]
        if described.k_factor:
            self.powers[0] = described.k_factor * self.powers[1:].sum()
        self.powers /= self.powers.sum()
        self.rms_delay = np.sqrt(self.powers @ delays**2 - (self.powers @ delays) ** 2)
        self.delays = (
            delays * described.delay_spread / (self.rms_delay if described.k_factor else 1)
        )
        self.weights = np.where(np.eye(2), 1, 10 ** (-table["xpr_db"][0] / 10))
        self.angles = {}
        for angle, spread in SPREADS.items():
            offsets = np.outer(table[spread] * (np.arange(len(rows)) > 0), OFFSETS)
            self.angles[angle] = table[angle][:, None] + offsets
            if getattr(described, angle):
                self.scale(angle, *getattr(described, angle))

    def measure(self, angle):
        total = self.powers @ np.exp(1j * np.radians(self.angles[angle])).mean(1)
        return np.degrees([np.angle(total), np.sqrt(-2 * np.log(abs(total)))])

    def scale(self, angle, mean, spread):
        old_mean, old_spread = self.measure(angle)
        rays = mean + spread / old_spread * ((self.angles[angle] - old_mean + 180) % 360 - 180)
        self.angles[angle] = np.clip(rays, 1e-4, 180 - 1e-4) if angle[0] == "z" else rays

    def end(self, panel, azimuth, zenith):
        """[row, azimuth, zenith, element, polarisation]"""
        return response(panel, self.angles[azimuth][:, :, None], self.angles[zenith][:, None])

    @cached_property
    def u(self):
        return self.end(self.described.terminal, "aoa", "zoa")

    @cached_property
    def b(self):
        return self.end(self.described.base, "aod", "zod")

    @cached_property
    def shifts(self):
        arrival = np.radians(self.angles["aoa"][:, :, None]), np.radians(
            self.angles["zoa"][:, None]
        )
        travel = unit_vectors(*np.radians(self.described.direction))[0]
        return self.described.doppler * unit_vectors(*arrival)[0] @ travel

    @cached_property
    def los(self):
        return np.sqrt(self.powers[0]) * self.u[0, 0, 0] * [1, -1] @ self.b[0, 0, 0].T

    def scatter(self, dt=0):
        """The downlink's E[H(t + dt)[a, i]·H(t)[b, j]*], as [cluster, a, i, b, j]."""

        def ends(field, phasors):
            field = field[1:].reshape(len(field) - 1, 400, -1, 2).transpose(0, 3, 2, 1)
            return field * phasors @ field.conj().swapaxes(2, 3) / 400

        u = ends(self.u, np.exp(2j * np.pi * dt * self.shifts[1:]).reshape(-1, 1, 1, 400))
        offered = np.einsum("n,pq,nqij->npij", self.powers[1:], self.weights, ends(self.b, 1))
        return np.einsum("npab,npij->naibj", u, offered)

    @cached_property
    def gain(self):
        return (np.einsum("naiai", self.scatter()).sum().real / self.los.size) + np.mean(
            abs(self.los) ** 2
        )

    def correlation(self, dt=0, df=0):
        """E[H(t + dt, f + df)[a, i]·H(t, f)[b, j]*] on the downlink, at the mean link power 1."""
        total = np.tensordot(np.exp(-2j * np.pi * df * self.delays[1:]), self.scatter(dt), 1)
        turn = np.exp(2j * np.pi * dt * self.shifts[0, 0, 0])
        return (total + turn * np.multiply.outer(self.los, self.los.conj())) / self.gain

    def gains(self, seed, realisation, times):
        """[time, cluster, rx, tx], from the random numbers that the seed stands for."""
        n, ray = np.indices((len(self.powers) - 1, 20))
        keys = random_words(seed, COUPLING, 32 * realisation + n, ray)[:3] >> 6
        zod, aoa, zoa = keys.argsort(kind="stable").argsort()
        phases = random_words(seed, PHASES, 32 * realisation + n, ray).reshape(2, 2, *n.shape)
        m = np.exp(2j * np.pi * np.moveaxis(phases, (0, 1), (2, 3)) / 2**32) * np.sqrt(
            self.weights
        )
        rays = self.u[n + 1, aoa, zoa] @ m @ self.b[n + 1, ray, zod].swapaxes(2, 3)
        phasors = np.exp(2j * np.pi * np.multiply.outer(times, self.shifts[n + 1, aoa, zoa]))
        h = np.einsum("tnm,nmai->tnai", phasors * np.sqrt(self.powers[1:, None] / 20), rays)
        turns = np.exp(2j * np.pi * np.multiply(times, self.shifts[0, 0, 0]))
        h[:, 0] += np.multiply.outer(turns, self.los)
        h /= np.sqrt(self.gain) if self.described.normalise else 1
        return h.swapaxes(2, 3) if self.described.uplink else h

    def channel(self, seed, realisation, times, frequencies):
        """[time, frequency, rx, tx]"""
        steering = np.exp(-2j * np.pi * np.outer(frequencies, self.delays[1:]))
        return np.einsum("fn,tnai->tfai", steering, self.gains(seed, realisation, times))
