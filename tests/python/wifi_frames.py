# SPDX-License-Identifier: GPL-3.0-or-later
"""Frames of 802.11a, g and n in plain NumPy, step by step as the standard builds them. Signal
fields may say anything, so it also makes the frames that wifi_tx cannot."""
import zlib

import numpy as np

LEGACY = {
    6: ("1101", 1, "11"),
    9: ("1111", 1, "111001"),
    12: ("0101", 2, "11"),
    18: ("0111", 2, "111001"),
    24: ("1001", 4, "11"),
    36: ("1011", 4, "111001"),
    48: ("0001", 6, "1110"),
    54: ("0011", 6, "111001"),
}
HT = [*(LEGACY[rate][1:] for rate in (6, 12, 18, 24, 36, 48, 54)), (6, "1110011001")]
LEVELS = {1: [0, 1], 2: [0, 1, 3, 2], 3: [0, 1, 3, 2, 6, 7, 5, 4]}  # the labels, from the lowest up
LEGACY_SHIFTS = {1: [0], 2: [0, -4], 3: [0, -2, -4], 4: [0, -1, -2, -3]}
HT_SHIFTS = [0, -8, -4, -12]
PILOT_BINS = [-21, -7, 7, 21]


def signs(text):
    return np.array([{"+": 1, "-": -1, "0": 0}[sign] for sign in text])


def on_bins(bins, values):
    spectrum = np.zeros(64, complex)
    spectrum[list(bins)] = values
    return spectrum


STF = on_bins(range(-24, 25, 4), signs("+-+--+0--++++") * (1 + 1j) / 2**0.5)
LTF = on_bins(range(-26, 27), signs("++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++"))
HT_LTF = LTF + on_bins([-28, -27, 27, 28], [1, 1, -1, -1])
MAPPING = np.array([signs(row) for row in ("+-++", "++-+", "+++-", "-+++")])
PILOTS = {1: "+++-", 2: "++-- +--+", 3: "++-- +-+- -++-", 4: "+++- ++-+ +-++ -+++"}


def bits_of(value, count):
    return [value >> place & 1 for place in range(count)]


def sequence(first, count):
    bits = bits_of(first, 7)[::-1]
    while len(bits) < 127:
        bits.append(bits[-7] ^ bits[-4])
    return np.resize(bits, count)


def crc8(bits):
    crc = 0xFF
    for bit in bits:
        crc = 2 * crc % 256 ^ 7 * (bit != crc >> 7)
    return bits_of(crc ^ 0xFF, 8)[::-1]


def with_fcs(packet):
    return packet + zlib.crc32(packet).to_bytes(4, "little")


def delimiter(length):
    head = bits_of(length << 4, 16)
    return np.packbits(head + crc8(head), bitorder="little").tobytes() + b"\x4e"


def aggregated(packets):
    whole = b""
    for packet in packets:
        whole += bytes(-len(whole) % 4) + delimiter(len(packet) + 4) + with_fcs(packet)
    return whole


def modulated(bits, b, kept, streams, tones):
    """[stream, symbol, tone]"""
    taps = [[1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]]
    coded = np.ravel([np.convolve(bits, own)[: len(bits)] % 2 for own in taps], "F")
    coded = coded[np.resize([mark == "1" for mark in kept], len(coded))]
    s, n, columns = max(1, b // 2), tones * b, 16 if tones == 48 else 13
    parsed = coded.reshape(-1, streams, s).swapaxes(0, 1).reshape(streams, -1, n)
    k = np.arange(n)
    i = n // columns * (k % columns) + k // columns
    j = s * (i // s) + (i + n - columns * i // n) % s
    sent = np.zeros_like(parsed)
    for stream, rotation in zip(range(streams), (0, 2, 1, 3)):
        sent[stream][:, (j - 11 * b * rotation) % n] = parsed[stream]
    labels = sent.reshape(streams, -1, tones, b // s, s) @ (1 << np.arange(s)[::-1])
    levels = 2 * np.argsort(LEVELS[s])[labels] - (2**s - 1)
    return levels @ [1, 1j][: b // s] / {1: 1, 2: 2, 4: 10, 6: 42}[b] ** 0.5


def spectra(values, pilots):
    edge = values.shape[-1] // 2 + 2
    result = np.zeros((*values.shape[:-1], 64), complex)
    result[..., [k for k in range(-edge, edge + 1) if k and k not in PILOT_BINS]] = values
    result[..., PILOT_BINS] = pilots
    return result


def field(symbols, shifts, prefix=16, length=None):
    """From [antenna, symbol, bin]. All antennas send the same if there is only one row."""
    symbols = np.broadcast_to(symbols, (len(shifts), *np.atleast_2d(symbols).shape[-2:]))
    periods = 64 * np.fft.ifft(symbols) / (len(shifts) * np.count_nonzero(symbols[0, 0])) ** 0.5
    times = np.arange(length or 64 + prefix) - prefix
    return np.array([own[:, (times - shift) % 64].ravel() for own, shift in zip(periods, shifts)])


def signal_field(bits, shifts, turns=1):
    values = modulated(bits + [0] * 6, 1, "11", 1, 48) * np.reshape(turns, (-1, 1))
    return field(spectra(values, signs("+++-")), shifts)


def frame(
    data, mcs=0, legacy_rate=0, stbc=0, short_guard=False, aggregate=False, scrambler=93, **say
):
    """[antenna, time]. `say` overrides what the signal fields say; `turns` are HT-SIG's factors."""
    b, kept = LEGACY[legacy_rate][1:] if legacy_rate else HT[mcs % 8]
    streams, tones, group = mcs // 8 + 1, 48 if legacy_rate else 52, 2 if stbc else 1
    n_tx, each = streams + stbc, tones * b * streams * len(kept) // (2 * kept.count("1"))
    count = group * -(-(8 * len(data) + 22) // (group * each))
    bits = np.unpackbits(np.frombuffer(bytes(2) + data, np.uint8), bitorder="little")
    end, bits = len(bits), np.pad(bits, (0, count * each - len(bits)))
    bits = bits ^ sequence(scrambler, len(bits))
    bits[end : end + 6] = 0
    antennas = []
    for stream, values in enumerate(modulated(bits, b, kept, streams, tones)):
        antennas.append(values)
        if stream < stbc:
            antennas.append(np.stack([-values[1::2], values[::2]], 1).conj().reshape(-1, tones))
    places = np.arange(4) + np.arange(count)[:, None] * (not legacy_rate)
    polarity = 1 - 2 * sequence(0b0000111, count + 3)[1 if legacy_rate else 3 :][:count, None]
    pilots = [signs(text)[places % 4] * polarity for text in PILOTS[n_tx].split()]
    payload = spectra(np.array(antennas), pilots)

    ltfs, shifts = n_tx + (n_tx == 3), LEGACY_SHIFTS[n_tx]
    time = -(-9 * count // 10) if short_guard else count
    length = say.get("length", len(data))
    legacy = [int(bit) for bit in LEGACY[legacy_rate or 6][0]] + [0]
    legacy += bits_of(length if legacy_rate else 3 * (3 + ltfs + time) - 3, 12)
    fields = [field(STF, shifts, 0, 160), field(LTF, shifts, 32, 160)]
    fields.append(signal_field(legacy + [(sum(legacy) + say.get("bad_parity", 0)) % 2], shifts))
    if legacy_rate:
        return np.hstack([*fields, field(payload, shifts)])
    ht = bits_of(say.get("said_mcs", mcs), 7) + [say.get("wide", 0)] + bits_of(length, 16)
    ht += [say.get("smoothing", 1), 1, 1, int(aggregate), *bits_of(stbc, 2), say.get("ldpc", 0)]
    ht += [int(short_guard), *bits_of(say.get("extension", 0), 2)]
    fields.append(
        signal_field(ht + crc8(ht + [1] * say.get("bad_crc", 0)), shifts, say.get("turns", 1j))
    )
    shifts = HT_SHIFTS[:n_tx]
    fields += [field(STF, shifts), field(MAPPING[:n_tx, :ltfs, None] * HT_LTF, shifts)]
    return np.hstack([*fields, field(payload, shifts, 8 if short_guard else 16)])
