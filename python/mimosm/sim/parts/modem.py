# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem. A codeword is a packet that fills one burst, and all bits of a lost one count
as wrong."""
from collections.abc import Callable
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ...modem import ReceiveChain, TransmitChain
from ...modem.adaptive import adaptive_receiver
from ..link import Batch, Setup, Signal, largest_batch
from ..registry import Spec, built_in

_RADIO = ("frequency_offset", "clock_ppm", "phase_noise", "iq_gain_db", "iq_phase")
_OFDM = ("data_symbols", "fft_size", "prefix", "repeats")
_SINGLE_CARRIER = ("blocks", "block", "samples_per_symbol", "rolloff", "repeats")
_PADDING, _CRC_BYTES, _BACKOFF_DB = 64, 4, 20
_MOVING_HOLD = 16  # samples for which a moving channel stays the same
_NEEDS, _GIVES = ("codebook", "no precoder"), ("modem", "csi", "subcarriers")


@built_in("modem receiver", "robust", "irc", "cbdfb", needs=("modem",), gives=("soft_bits",))
def _own_receiver(setup: Setup) -> None:
    """The receive chain has it."""
    setup.about["detector"] = setup.chosen["receiver"].spec.name


def _install(
    setup: Setup,
    radio: dict[str, Any],
    size: int,
    transmit: Callable[[list[bytes]], Signal],
    receiver: ReceiveChain | blocks.adaptive_rx,
) -> None:
    """`transmit` gives each packet of `size` bytes a burst."""
    book, stats, model, n_rx = setup.codebook, setup.stats, setup.model, setup.n_rx
    gain = np.float32(10 ** (_BACKOFF_DB / 20))

    def send(batch: Batch) -> None:
        packets = np.random.default_rng(batch.seed)
        batch.packets = [packets.bytes(size) for _ in range(batch.trials)]
        batch.tx = transmit(batch.packets)

    def air(batch: Batch) -> None:
        """Until the radio, the signal has the power 1 that other parts expect."""
        burst = batch.tx.shape[1] // batch.trials
        setup.hold = _MOVING_HOLD if stats.doppler else burst
        tx = gain * np.pad(batch.tx, ((0, 0), (0, stats.latency + _PADDING)))
        if model:
            batch.rx = model.through(tx, batch.thermal, setup.hold, batch.seed)
        else:
            channel = blocks.apply_channel(book.n_tx, n_rx, batch.thermal, burst, batch.seed)
            batch.rx = channel.process(tx, np.concatenate([batch.fading, batch.fading[-1:]]))

    def receive(batch: Batch) -> None:
        impair = blocks.impairments(n_rx, samp_rate=stats.samp_rate, seed=batch.seed, **radio)
        receiver.reset()
        arrived = set(receiver.process(impair.process(batch.rx / gain), True))
        lost = np.array([data not in arrived for data in batch.packets])
        batch.soft_bits = batch.bits ^ lost.repeat(setup.bits)

    setup.steps |= {"sender": [send], "air": [air], "receiver": [receive]}
    setup.bits = 8 * size


@built_in("modem", "single-carrier", needs=_NEEDS, gives=_GIVES, passes=(*_SINGLE_CARRIER, *_RADIO))
@built_in("modem", "ofdm", needs=_NEEDS, gives=_GIVES, passes=(*_OFDM, *_RADIO))
def _modem(setup: Setup, **options: Any) -> None:
    book, n_rx = setup.codebook, setup.n_rx
    radio = {key: options.pop(key) for key in _RADIO if key in options}
    preset = setup.chosen["modem"].spec.name.replace("-", "_")
    form = getattr(blocks.burst_format, preset)(book.n_tx, **options)
    coding, capacity = str(setup.options.coding or "1/2"), form.payload // book.slots * book.bits
    size = blocks.packet_framer(capacity, coding, 1).bytes_per_burst - _CRC_BYTES
    if size < 4 or form.payload % book.slots:
        raise ValueError(
            "a burst of the --modem must hold whole codewords, and 8 bytes; lengthen it"
        )
    detectors = setup.steps["receiver"]

    def transmit(packets: list[bytes]) -> Signal:
        return TransmitChain(book, form, coding, size, _BACKOFF_DB, _PADDING).process(packets)

    def detect(rx: Signal, csi: Signal) -> Any:
        count = rx.shape[1] // book.slots * book.bits
        found = Batch(
            rx=rx, csi=csi, noise_var=1, thermal=1, seed=0, bits=np.zeros(count, np.uint8)
        )
        setup.hold = 1
        for step in detectors if count else ():
            step(found)
        soft = getattr(found, "soft_bits", np.zeros(0, np.float32))
        return soft if soft.dtype.kind == "f" else np.where(soft, 2, -2)

    name = "ml" if detectors else setup.about["detector"]
    detector = SimpleNamespace(process=detect, reset=lambda: None) if detectors else None
    chain = ReceiveChain(book, n_rx, form, coding, size, name, detector=detector)
    _install(setup, radio, size, transmit, chain)
    setup.slots = form.payload
    setup.largest_batch = max(1, largest_batch(book.n_tx * n_rx) * 4 // form.length)
    setup.about |= {"coding": coding, "data_share": form.payload / form.grid.size}
    setup.about["energy_share"] = form.payload / (
        form.grid.n_data + np.sum(np.abs(form.grid.pilots) ** 2)
    )


def _adaptive_coding(coding: Any) -> str:
    """From --coding ldpc:rate=3/4 to ldpc-3/4."""
    if not isinstance(coding, Spec):
        return str(coding or "1/2")
    if set(coding.options) - {"rate"}:
        raise ValueError("with --modem adaptive, --coding takes only a rate; size sets the length")
    rate = Fraction(coding.options.get("rate", "1/2")).limit_denominator(1000)
    return str(rate) if coding.name == "convolutional" else f"{coding.name}-{rate}"


@built_in("modem", "adaptive", needs=_NEEDS, gives=_GIVES, passes=_RADIO)
def _adaptive(setup: Setup, size: int = 500, midamble_spacing: int = 12, **radio: Any) -> None:
    book, chosen = setup.codebook, setup.chosen["receiver"].spec
    if chosen.options:
        raise ValueError("with --modem adaptive, --detector takes a name without options")
    form = blocks.burst_format.adaptive(book.n_tx, midamble_spacing, codebooks=[book])
    coding = _adaptive_coding(setup.options.coding)

    def transmit(packets: list[bytes]) -> Signal:
        sender = blocks.adaptive_tx(form, book.name, coding, size, _BACKOFF_DB, _PADDING)
        return np.hstack([sender.process([data]) for data in packets])

    length = transmit([b"".ljust(size)]).shape[1] - _PADDING - _PADDING // 4
    receiver = adaptive_receiver(form, setup.n_rx, chosen.name, None, mtu=size)
    _install(setup, radio, size, transmit, receiver)
    # The midambles count among the channel uses. Every element has the energy 1.
    symbols = (length - form.length) // (form.fft_size + form.prefixes[-1])
    setup.slots = symbols * int(form.grid.data_mask[-1].sum())
    share = setup.slots / (form.grid.size + symbols * form.grid.data_mask.shape[1])
    setup.largest_batch = max(1, largest_batch(book.n_tx * setup.n_rx) * 4 // length)
    setup.about |= {"coding": coding, "data_share": share, "energy_share": share}
