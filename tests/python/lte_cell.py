# SPDX-License-Identifier: GPL-3.0-or-later
"""An LTE base station in plain NumPy, which shares no code with the receiver.

It follows TS 36.211 and TS 36.212, and sends the six central resource blocks.
"""
from binascii import crc_hqx
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

RATE, FRAME = 1.92e6, 19200
BINS = np.r_[-36:0, 1:37]
BLOCKS = [6, 15, 25, 50, 75, 100]
COLUMNS = [1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31]
COLUMNS += [column - 1 for column in COLUMNS]


def recurrence(start, taps, length):
    x = list(start)
    while len(x) < length:
        x.append(sum(x[tap - len(start)] for tap in taps) % 2)
    return np.array(x)


@cache
def gold(initial, length):
    """Each register holds 31 successive values, and yields 28 new ones in a step."""
    x, y, out = 1, initial, 0
    for done in range(0, 1600 + length, 28):
        out |= ((x ^ y) & 0xFFFFFFF) << done
        x = x >> 28 | ((x ^ x >> 3) & 0xFFFFFFF) << 3
        y = y >> 28 | ((y ^ y >> 1 ^ y >> 2 ^ y >> 3) & 0xFFFFFFF) << 3
    return np.array([int(bit) for bit in f"{out >> 1600:0{length}b}"[::-1][:length]])


def qpsk(bits):
    return (1 - 2.0 * bits.reshape(-1, 2)) @ [1, 1j] / 2**0.5


def pss(cell):
    m = np.delete(np.arange(63), 31)
    return np.exp(-1j * np.pi * [25, 29, 34][cell % 3] * m * (m + 1) / 63)


def sss(cell, second_half):
    group, sector = divmod(cell, 3)
    q = (group + (group // 30) * (group // 30 + 1) // 2) // 30
    m = group + q * (q + 1) // 2
    a, b = [m % 31, (m % 31 + m // 31 + 1) % 31][:: -1 if second_half else 1]
    s, c, z = (1 - 2 * recurrence([0, 0, 0, 0, 1], t, 31) for t in ([0, 2], [0, 3], [0, 1, 2, 4]))
    even = np.roll(s, -a) * np.roll(c, -sector)
    odd = np.roll(s, -b) * np.roll(c, -sector - 3) * np.roll(z, -(a % 8))
    return np.column_stack([even, odd]).ravel()


def broadcast_bits(cell, payload, ports, frame_number):
    crc = crc_hqx(payload.to_bytes(3, "big"), 0) ^ {1: 0, 2: 0xFFFF, 4: 0x5555}[ports]
    bits = np.array([int(bit) for bit in f"{payload:024b}{crc:016b}"])
    ring = []
    for delays in ([0, 2, 3, 5, 6], [0, 1, 2, 3, 6], [0, 1, 2, 4, 6]):
        coded = sum(np.roll(bits, delay) for delay in delays) % 2
        table = np.r_[[-1] * 24, coded].reshape(2, 32)[:, COLUMNS].T.ravel()
        ring += list(table[table >= 0])
    return (np.tile(ring, 16) ^ gold(cell, 1920)).reshape(4, 480)[frame_number % 4]


@dataclass
class Cell:
    number: int
    tdd: bool = False
    ports: int = 2
    blocks: int = 50
    first_frame: int = 0  # the number of the frame that begins at `start`
    start: float = 1000  # in samples of the receiver at 1.92 MS/s
    offset: float = 0  # Hz
    ppm: float = 0
    gain_db: float = 0
    load: float = 0.5  # the share of the other elements that carry traffic
    last_bits: int = 0  # the 3 of the PHICH, and the 10 at the end
    delays: tuple = (0, 0.7, 2.2)  # samples
    doppler: float = 0  # Hz
    silent_port: int | None = None

    def payload(self, frame_number):
        phich, spare = divmod(self.last_bits, 1024)
        return BLOCKS.index(self.blocks) << 21 | phich << 18 | frame_number // 4 << 10 | spare

    def later(self, samples):
        """The same cell, for a receiver that begins so many samples later."""
        frames, start = divmod(self.start - samples, FRAME * (1 + 1e-6 * self.ppm))
        return replace(self, start=start, first_frame=self.first_frame - int(frames))

    def _pilots(self):
        """[port, symbol, tone], for a frame."""
        grid, n = np.zeros((4, 140, 72), complex), 2 * self.number + 1
        for slot in range(20):
            turn = 3 * (slot % 2)
            for symbol, shifts in (
                (0, {0: 0, 1: 3}),
                (4, {0: 3, 1: 0}),
                (1, {2: turn, 3: 3 + turn}),
            ):
                values = qpsk(gold(1024 * (7 * (slot + 1) + symbol + 1) * n + n, 232)[208:])
                for port, shift in shifts.items():
                    grid[port, 7 * slot + symbol, (shift + self.number) % 6 :: 6] = values
        return grid

    def _broadcast(self, frame_number):
        bits = broadcast_bits(self.number, self.payload(frame_number), self.ports, frame_number)
        x, sent = qpsk(bits), np.zeros((self.ports, 240), complex)
        if self.ports == 1:
            return x[None]
        for i in range(0, 240, 2):
            a, b = (0, 1) if self.ports == 2 else (i // 2 % 2, i // 2 % 2 + 2)
            sent[a, i : i + 2] = x[i], x[i + 1]
            sent[b, i : i + 2] = -x[i + 1].conjugate(), x[i].conjugate()
        return sent / 2**0.5

    def grids(self, rng, frames):
        """[port, symbol, tone], from one frame before `start`."""
        pilots, shape = self._pilots(), (self.ports, frames, 140, 72)
        own = pilots[: self.ports]
        traffic = np.array([1, 1j, -1, -1j])[rng.integers(4, size=shape)] / self.ports**0.5
        grid = own[:, None] + traffic * (rng.random(shape[1:]) < self.load) * ~own.any(axis=0)
        grid[:, :, 7:11] = own[:, None, 7:11]
        symbols, tones = np.nonzero(~pilots[:, 7:11].any(axis=0))
        for frame in range(frames):
            number = (self.first_frame + frame - 1) % 1024
            grid[:, frame, 7 + symbols, tones] = self._broadcast(number)
        for half in (0, 1):
            places = np.add((13, 16) if self.tdd else (5, 6), 70 * half)
            grid[:, :, places] = 0
            grid[0][:, places, 5:67] = sss(self.number, half), pss(self.number)
            if self.tdd:  # the guard and the uplink
                grid[:, :, 70 * half + 17 : 70 * half + 56] = 0
        return grid.reshape(self.ports, -1, 72)

    def channel(self, rng, n_rx):
        """[antenna, port, tone], each link with a mean power of 1 over the tones."""
        shape = (n_rx, self.ports, len(self.delays), 2)
        taps = rng.normal(size=shape) @ [1, 1j] * 0.7 ** np.arange(len(self.delays))
        h = taps @ np.exp(-2j * np.pi * np.outer(self.delays, BINS) / 128)
        h /= np.sqrt(np.mean(np.abs(h) ** 2, axis=2, keepdims=True))
        if self.silent_port is not None:
            h[:, self.silent_port] = 0
        return h * 10 ** (self.gain_db / 20)

    def send(self, rng, samples, n_rx=1, rate=RATE, channel=None):
        """[antenna, sample], with a power of 1 on each element that is in use.

        Each symbol is evaluated at the receiver's own instants, so no resampler is involved.
        """
        times = (np.arange(samples) * (RATE / rate) - self.start) / (1 + 1e-6 * self.ppm) + FRAME
        grid = self.grids(rng, int(times[-1] // FRAME) + 1)
        h = self.channel(rng, n_rx) if channel is None else channel
        tones = np.einsum("apk,psk->ask", h, grid)
        if self.doppler:  # a second set of paths, from behind
            turns = np.exp(2j * np.pi * self.doppler / 14000 * np.arange(grid.shape[1]))[:, None]
            behind = np.einsum("apk,psk->ask", self.channel(rng, n_rx), grid)
            tones = (tones * turns + behind / turns) / 2**0.5
        slots, within = np.divmod(times, 960)
        symbols = (7 * slots + np.maximum(within - 1, 0) // 137).astype(int)
        used, firsts, rows = np.unique(symbols, return_index=True, return_inverse=True)
        lags = within[firsts] - 10 - 137 * (used % 7)  # of each symbol's first sample
        steps = np.arange(samples) - firsts[rows]
        step = RATE / rate / (1 + 1e-6 * self.ppm)
        waves = np.exp(2j * np.pi / 128 * np.outer(BINS, step * np.arange(steps.max() + 1)))
        shifted = tones[:, used] * np.exp(2j * np.pi / 128 * np.outer(lags, BINS))
        signal = (shifted.astype(np.complex64) @ waves.astype(np.complex64))[:, rows, steps]
        return signal * np.exp(2j * np.pi * self.offset / rate * np.arange(samples)) / 128**0.5
