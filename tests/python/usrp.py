# SPDX-License-Identifier: GPL-3.0-or-later
"""A stand-in for gnuradio.uhd, whose source hears its sink. It opens no device and no socket.

It fails as a USRP does. The second channel of an untimed burst starts late. A burst whose time has
passed, or lies within the last one, is dropped and reported. Gains, bandwidths and antennas act,
the converter clips, and a B210 that may choose its clock rate gets a wrong time as it starts.
The source leaves out the silence between bursts, with the tags that follow an overflow.
"""
import queue
import time
from types import SimpleNamespace

import numpy as np
import pmt
from gnuradio import gr, mimosm
from scipy.signal import firwin, lfilter
from support import gaussian

# The highest gains, of the transmitter and the receiver.
GAINS = {"b200": (89.8, 76), "x300": (31.5, 37.5)}
CHANNEL = np.array([[1, 0.3 + 0.6j], [-0.5 + 0.2j, 1j]])
UNTIMED_SKEW, AROUND = 100, 700


class Usrp:
    """What `from gnuradio import uhd` gives, and the radio behind it.

    latency: the seconds that a burst needs from the sink to the radio.
    overflow: the source loses the end of every so many bursts.
    """

    ALL_MBOARDS = -1
    stream_args = SimpleNamespace

    def __init__(self, latency=0.001, overflow=0):
        self.latency, self.overflow = latency, overflow
        self.air, self.fates, self.epoch = queue.SimpleQueue(), [], time.monotonic()
        self.lengths = []  # of the bursts that have those fates

    @staticmethod
    def time_spec(seconds):
        return SimpleNamespace(get_real_secs=lambda: seconds)

    def now(self):
        return time.monotonic() - self.epoch

    def usrp_sink(self, arguments, stream, length_tag=""):
        return Sink(self, arguments, len(stream.channels), length_tag)

    def usrp_source(self, arguments, stream):
        return Source(self, arguments, len(stream.channels))


class End(gr.sync_block):
    def __init__(self, usrp, arguments, channels, receives):
        ports = [np.complex64] * channels
        gr.sync_block.__init__(self, "usrp", *((None, ports) if receives else (ports, None)))
        given = dict(part.partition("=")[::2] for part in arguments.split(","))
        self.usrp, self.kind, self.receives = usrp, given["type"], receives
        self.clock = float(given.get("master_clock_rate", 0))
        if self.kind == "b200" and self.clock > 30.72e6:
            raise RuntimeError("the master clock rate is too high for two channels")
        if self.kind == "x300" and self.clock not in (0, 184.32e6, 200e6):
            raise RuntimeError("invalid master clock rate")
        self.gains, self.bandwidths, self.antennas = np.zeros(channels), {}, {}

    def set_samp_rate(self, rate):
        self.rate = self.clock / round(self.clock / rate) if self.clock else rate

    def set_time_now(self, spec, _):
        self.usrp.epoch = time.monotonic() - spec.get_real_secs()

    def get_time_now(self):
        return self.usrp.time_spec(self.usrp.now())

    def set_center_freq(self, *_):
        pass

    def set_antenna(self, name, channel):
        if name not in ("TX/RX", "RX2")[: 1 + self.receives]:
            raise RuntimeError(f"invalid antenna {name}")
        self.antennas[channel] = name

    def set_bandwidth(self, bandwidth, channel):
        if self.kind == "b200":  # an X310's daughterboards have fixed filters
            self.bandwidths[channel] = max(bandwidth, 200e3)

    def set_gain(self, gain, channel):
        self.gains[channel] = np.clip(gain, 0, GAINS[self.kind][self.receives])

    def start(self):
        if self.kind == "b200" and not self.clock:
            self.usrp.epoch -= self.usrp.now()
        return True

    def amplified(self, samples):
        """The path loss suits two thirds of the transmitter's gain, and half the receiver's."""
        unity = GAINS[self.kind][self.receives] * (1 / 2 if self.receives else 2 / 3)
        samples = samples * 10 ** ((self.gains[:, None] - unity) / 20)
        for channel, bandwidth in self.bandwidths.items():
            if bandwidth < self.rate:
                samples[channel] = lfilter(firwin(63, bandwidth / self.rate), 1, samples[channel])
        for channel, name in self.antennas.items():
            samples[channel] *= 1 if name == ("TX/RX", "RX2")[self.receives] else 0.003
        return samples


class Sink(End):
    """It reads the length tag and tx_time on port 0. A burst without a time follows the last."""

    def __init__(self, usrp, arguments, channels, length_tag):
        super().__init__(usrp, arguments, channels, False)
        self.length_tag, self.parts, self.left, self.time, self.busy = length_tag, [], 0, None, 0
        self.message_port_register_out(pmt.intern("async_msgs"))

    def work(self, inputs, _):
        if not self.left:
            tags = {str(tag.key): tag.value for tag in self.get_tags_in_window(0, 0, 1)}
            self.left = pmt.to_long(tags[self.length_tag])
            if "tx_time" in tags:
                whole, fraction = (pmt.tuple_ref(tags["tx_time"], i) for i in range(2))
                self.time = pmt.to_uint64(whole) + pmt.to_double(fraction)
        count = min(self.left, len(inputs[0]))
        self.parts.append(np.array([port[:count] for port in inputs]))
        self.left -= count
        if not self.left:
            self.send(np.hstack(self.parts))
            self.parts = []
        return count

    def send(self, burst):
        usrp, begins = self.usrp, self.time
        usrp.lengths.append(burst.shape[1])
        if begins is not None:
            self.time += burst.shape[1] / self.rate
            if begins < max(usrp.now() + usrp.latency, self.busy):
                usrp.fates.append("late")
                for channel in range(len(burst)):
                    about = pmt.to_pmt({"channel": channel})
                    codes = pmt.list1(pmt.intern("time_error"))
                    about = pmt.dict_add(about, pmt.intern("event_code"), codes)
                    message = pmt.cons(pmt.intern("uhd_async_msg"), about)
                    self.message_port_pub(pmt.intern("async_msgs"), message)
                return
            self.busy = self.time
        burst = self.amplified(np.pad(burst, ((0, 0), (AROUND, AROUND))))
        burst[1] = np.roll(burst[1], UNTIMED_SKEW if begins is None else 0)
        lost = usrp.overflow and (len(usrp.fates) + 1) % usrp.overflow == 0
        usrp.fates.append("overflow" if lost else "sent")
        first = (begins or usrp.now()) - AROUND / self.rate
        usrp.air.put((first, burst[:, : burst.shape[1] // 3] if lost else burst))


class Source(End):
    """None on the air ends it."""

    def __init__(self, usrp, arguments, channels):
        super().__init__(usrp, arguments, channels, True)
        self.waiting, self.rng = np.zeros((channels, 0)), np.random.default_rng(0)

    def work(self, _, outputs):
        if not self.waiting.size:
            try:
                heard = self.usrp.air.get(timeout=0.1)
            except queue.Empty:
                return 0
            if heard is None:
                return -1
            self.hear(*heard)
        count = min(len(outputs[0]), self.waiting.shape[1])
        for port, samples in zip(outputs, self.waiting):
            port[:count] = samples[:count]
        self.waiting = self.waiting[:, count:]
        return count

    def hear(self, first, burst):
        noisy = CHANNEL @ burst + 0.01 * gaussian(self.rng, *burst.shape)
        radio = mimosm.impairments(2, 0.0096, 20, 0.002, -13, [0, 130], dc=1e-3, clip=1)
        self.waiting = radio.process(self.amplified(noisy))
        when = pmt.make_tuple(pmt.from_uint64(int(first)), pmt.from_double(first % 1))
        for port in range(len(burst)):
            for key, value in (("rx_time", when), ("rx_rate", pmt.from_double(self.rate))):
                self.add_item_tag(port, self.nitems_written(port), pmt.intern(key), value)
