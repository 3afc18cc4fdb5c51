# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem. A codeword is a packet that fills one burst, and all bits of a lost one count
as wrong."""
from types import SimpleNamespace
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ...modem import ReceiveChain, TransmitChain
from ..link import Batch, Setup, Signal, largest_batch
from ..registry import built_in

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


@built_in("modem", "single-carrier", needs=_NEEDS, gives=_GIVES, passes=(*_SINGLE_CARRIER, *_RADIO))
@built_in("modem", "ofdm", needs=_NEEDS, gives=_GIVES, passes=(*_OFDM, *_RADIO))
def _modem(setup: Setup, **options: Any) -> None:
    book, stats, model, n_rx = setup.codebook, setup.stats, setup.model, setup.n_rx
    radio = {key: options.pop(key) for key in _RADIO if key in options}
    preset = setup.chosen["modem"].spec.name.replace("-", "_")
    form = getattr(blocks.burst_format, preset)(book.n_tx, **options)
    coding, capacity = str(setup.options.coding or "1/2"), form.payload // book.slots * book.bits
    size = blocks.packet_framer(capacity, coding, 1).bytes_per_burst - _CRC_BYTES
    if size < 4 or form.payload % book.slots:
        raise ValueError(
            "a burst of the --modem must hold whole codewords, and 8 bytes; lengthen it"
        )
    detectors, gain = setup.steps["receiver"], np.float32(10 ** (_BACKOFF_DB / 20))

    def send(batch: Batch) -> None:
        packets = np.random.default_rng(batch.seed)
        batch.packets = [packets.bytes(size) for _ in range(batch.trials)]
        sender = TransmitChain(book, form, coding, size, _BACKOFF_DB, _PADDING)
        batch.tx = sender.process(batch.packets)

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

    def receive(batch: Batch) -> None:
        impair = blocks.impairments(n_rx, samp_rate=stats.samp_rate, seed=batch.seed, **radio)
        chain.reset()
        arrived = set(chain.process(impair.process(batch.rx / gain), True))
        lost = np.array([data not in arrived for data in batch.packets])
        batch.soft_bits = batch.bits ^ lost.repeat(setup.bits)

    setup.steps |= {"sender": [send], "air": [air], "receiver": [receive]}
    setup.bits, setup.slots = 8 * size, form.payload
    setup.largest_batch = max(1, largest_batch(book.n_tx * n_rx) * 4 // form.length)
    setup.about |= {"coding": coding, "data_share": form.payload / form.grid.size}
    setup.about["energy_share"] = form.payload / (
        form.grid.n_data + np.sum(np.abs(form.grid.pilots) ** 2)
    )
