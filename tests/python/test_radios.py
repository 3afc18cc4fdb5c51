# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's examples. Soapy's run on a loopback driver, and UHD's on a stand-in."""
import os
import re
import runpy
import signal
import subprocess
import sys
import tarfile
import time
from functools import cache
from pathlib import Path

import gnuradio
import numpy as np
import pytest
from air import pdus
from companion import compile_example
from gnuradio import blocks, mimosm
from lte_cell import FRAME, Cell
from support import ROOT, complaints, finish, logged, quietly, wait_for
from usrp import Usrp

DRIVER = Path(os.environ["MIMOSM_BUILD"]) / "tests" / "soapy"


def script_of(name, folder, changes=None):
    """A name such as "released uhd_tx" is that example as release 0.1 had it."""
    *released, name = name.split()
    path = (folder if released else ROOT / "examples") / f"{name}.grc"
    if released:
        with tarfile.open(ROOT / "tests/released/radios.tar.xz") as archive:
            path.write_bytes(archive.extractfile(path.name).read())
    return compile_example(path, folder, changes)


def packets_in(text):
    return len(re.findall(r"snr_db", text))


def run_until(words, environment, log, done, quiet=True):
    """A radio's flowgraph has no end, so it is stopped as a user would stop it."""
    with open(log, "w") as output, subprocess.Popen(
        [sys.executable, "-u", *map(str, words)],
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=output,
        env=environment,
    ) as process:
        deadline = time.monotonic() + 60
        while not done() and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        try:
            assert process.wait(20) == 0 and done(), log.read_text()
            assert not (quiet and complaints(log.read_text()))
        finally:
            process.kill()


@pytest.mark.parametrize("name", ["packet_link", "packet_parts"])
def test_the_simulated_links_follow_the_snr(name, tmp_path):
    script, environment = script_of(name, tmp_path)
    noisy, clean = (
        quietly(sys.executable, script, f"--snr-db={snr}", env=environment).stdout
        for snr in (-8, 30)
    )
    assert (packets_in(noisy), packets_in(clean)) == (0, 10)


def test_the_thp_example_runs(tmp_path):
    script, environment = script_of("packet_thp", tmp_path)
    log = tmp_path / "log"
    run_until([script], environment, log, lambda: packets_in(log.read_text()) >= 5)


def test_the_window_opens_and_packets_arrive(tmp_path):
    script, environment = script_of("packet_qt", tmp_path)
    log = tmp_path / "log"
    run_until([script], environment, log, lambda: packets_in(log.read_text()) >= 5)


def ends_of(name):
    return [end for end in ("tx", "rx") if name.endswith((end, "trx"))]


def run_soapy(name, folder, like, done, *options, arguments="", changes=None, quiet=True):
    """Only the name of the driver that is opened differs from the example."""
    changes = {f"radio_{end}.driver": "'mimosm_loopback'" for end in ends_of(name)} | (
        changes or {}
    )
    if "tx" in ends_of(name):
        changes |= {"timer.period": "10", "sender.max_backlog": "100000"}
        options += () if "released" in name else ("--lead=0.005",)
    script, environment = script_of(name, folder, changes)
    assert list(DRIVER.glob("*.so")), "./run test builds the driver"
    environment |= {"SOAPY_SDR_ROOT": str(folder), "SOAPY_SDR_PLUGIN_PATH": str(DRIVER)}
    # GNU Radio's sink starts with a burst counter that nothing has set. These zero new memory:
    # the first does not reach what comes from a thread's cache, which the second turns off.
    environment |= {"MALLOC_PERTURB_": "255", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}
    words = [script, f"--driver={like}", f"--device-args=like={like},{arguments}", *options]
    log = folder / "log"
    run_until(words, environment, log, lambda: done(log.read_text()), quiet)
    return log.read_text()


def sequences_in(text):
    return list(map(int, re.findall(r"sequence \. (\d+)", text)))


def test_soapy_on_one_host(tmp_path):
    status = r"packet_rx: power -.* clipped 0.00% 0.00%, in bursts -2.* skew [12] samples"
    text = run_soapy(
        "soapy_trx",
        tmp_path,
        "lime",
        lambda text: packets_in(text) >= 8 and re.search(status, text),
        "--status-period=0.01",
    )
    assert sequences_in(text)[:8] == list(range(8))
    assert float(re.findall(r"frequency_offset \. ([^)]+)", text)[0]) == pytest.approx(
        48e3, abs=500
    )


@pytest.mark.parametrize(
    "name, like", [("soapy", "bladerf"), ("soapy_1x1", "plutosdr"), ("soapy_1x1", "hackrf")]
)
def test_soapy_from_one_program_to_another(name, like, tmp_path):
    air = tmp_path / "air"
    run_soapy(
        f"{name}_tx",
        tmp_path,
        like,
        lambda _: air.exists() and air.stat().st_size > 9 * 4700 * 16,
        arguments=f"record={air}",
    )
    text = run_soapy(
        f"{name}_rx",
        tmp_path,
        like,
        lambda text: max(sequences_in(text), default=0) >= 3,
        arguments=f"play={air}",
    )
    assert sequences_in(text)[:4] == list(range(4))


def test_soapy_goes_on_after_overflows(tmp_path):
    def done(text):
        return text.count("sO") >= 3 and packets_in(text.partition("sO")[2]) >= 6

    got = sequences_in(run_soapy("soapy_trx", tmp_path, "lime", done, arguments="overflow=11"))
    assert got[-1] >= len(got)


def mended(parameter, value):
    return {f"radio_{end}.{parameter}{n}": value for end in ("tx", "rx") for n in range(2)}


@pytest.mark.parametrize(
    "name, like, options, changes",
    [
        ("released soapy_trx", "lime", [], {}),
        ("released soapy_trx", "lime", ["--tx-gain=40"], mended("iq_balance", "1")),
        ("soapy_trx", "lime", [], mended("iq_balance", "0")),
        ("soapy_trx", "bladerf", [], mended("bandwidth", "0")),
        ("soapy_trx", "bladerf", ["--tx-gain=0"], {}),
    ],
    ids=["released", "untimed bursts", "IQ balance", "bandwidth", "gain"],
)
def test_the_soapy_driver_shows_each_fault(name, like, options, changes, tmp_path):
    def done(text):
        return text.count("heard a burst") >= 20

    assert not packets_in(
        run_soapy(name, tmp_path, like, done, *options, changes=changes, quiet=False)
    )


@pytest.fixture
def on_usrp(tmp_path, monkeypatch):
    """Makes an example's flowgraph on a stand-in, with a store for its packets."""

    def make(name, usrp, **options):
        monkeypatch.setitem(sys.modules, "gnuradio.uhd", usrp)
        monkeypatch.setattr(gnuradio, "uhd", usrp, raising=False)
        script = runpy.run_path(str(script_of(name, tmp_path)[0]))
        assert script["uhd"] is usrp
        graph = script[name.split()[-1]](**options)
        if "tx" in ends_of(name):
            graph.timer.set_period(10)
        if "rx" in ends_of(name):
            graph.store = blocks.message_debug()
            graph.msg_connect(graph.receiver, "pdus", graph.store, "store")
        return graph

    return make


def run_for(graph, done):
    graph.start()
    try:
        assert wait_for(done)
    finally:
        graph.stop()
        finish(graph)


def sequences_of(graph):
    return [about["sequence"] for about, _ in pdus(graph.store)]


@cache
def burst_lengths():
    """For 1, 2, … of the examples' PDUs, as far as they can share a burst."""
    sender = mimosm.packet_tx("smx-2tx-qpsk", mimosm.burst_format.adaptive(2))
    return [sender.process([bytes(200)] * count).shape[1] for count in range(1, 15)]


def on_air(usrp):
    """A busy machine makes bursts late, as it would with a radio, and lets PDUs share one."""
    fates = []
    for fate, length in zip(usrp.fates, usrp.lengths):
        misses = [abs(length - known) for known in burst_lengths()]
        fates += [fate] * (1 + misses.index(min(misses)))
    return [number % 256 for number, fate in enumerate(fates) if fate == "sent"]


@pytest.mark.parametrize("kind", ["b200", "x300"])
def test_uhd_on_one_host_recovers_from_late_bursts_and_overflows(kind, on_usrp, capfd):
    usrp = Usrp(latency=0.03, overflow=5)
    graph = on_usrp("uhd_trx", usrp, device_args=f"type={kind}", lead=0.01)
    run_for(graph, lambda: graph.store.num_messages() >= 8)
    assert sequences_of(graph)[:8] == on_air(usrp)[:8]
    assert usrp.fates[0] == "late" and "overflow" in usrp.fates and graph.scheduler.lead >= 0.04
    lines = logged(capfd)
    assert lines and all("late burst" in line for line in lines)


def sent_and_received(on_usrp, release, tx=None, rx=None):
    usrp = Usrp()
    run_for(on_usrp(f"{release} uhd_tx", usrp, **(tx or {})), lambda: len(on_air(usrp)) >= 8)
    usrp.air.put(None)
    graph = on_usrp(f"{release} uhd_rx", usrp, **(rx or {}))
    graph.start()
    finish(graph)
    return on_air(usrp), graph


def test_uhd_from_one_program_to_another(on_usrp):
    sent, graph = sent_and_received(on_usrp, "")
    assert sequences_of(graph) == sent and not graph.receiver.status()["problems"]


def test_the_released_uhd_examples_fail_by_their_gains_and_by_their_timing(on_usrp):
    assert not sequences_of(sent_and_received(on_usrp, "released")[1])
    _, graph = sent_and_received(on_usrp, "released", {"tx_gain": 60}, {"rx_gain": 40})
    assert not sequences_of(graph)
    assert "transmit channels are 100 samples apart" in graph.receiver.status()["problems"]["skew"]


def test_a_gain_that_is_set_while_it_runs_reaches_the_radio(on_usrp):
    graph = on_usrp("uhd_tx", Usrp())
    graph.set_tx_gain(71)
    assert list(graph.radio_tx.gains) == [71, 71]


def test_the_settings_follow_the_rate_and_the_user(capfd):
    settings = mimosm.modem.radio_settings
    assert settings("uhd", 5e6, device_args="type=b200").device_args.endswith("rate=20000000")
    assert settings("uhd", 7.68e6, device_args="type=x300").device_args.endswith("=184320000")
    own = "type=b200, master_clock_rate=10e6"
    assert settings("uhd", 5e6, device_args=own).device_args == own
    lime = settings("lime", 1e6, 868e6, rx_gain="-3", tx_antenna="BAND2")
    assert lime[1:5] == (40, -3, "BAND2", "LNAL") and lime.bandwidth == 5e6
    assert not logged(capfd)
    assert settings("uhd", 3e6, device_args="type=x300").samp_rate == 200e6 / 67
    assert settings("uhd", 5e6, device_args="serial=1").device_args == "serial=1"
    assert len(logged(capfd)) == 2
    for cause, arguments in {
        "soapy_1x1": ("hackrf", 5e6),
        "at most 30.72e6": ("uhd", 40e6, 1e9, "type=b200"),
        "samp_rate": ("lime", 0),
        "tx_gain": ("lime", 5e6, 1e9, "", 2, "high"),
    }.items():
        with pytest.raises(ValueError, match=cause):
            settings(*arguments)


def test_wifi_from_one_usrp_to_another(on_usrp):
    usrp = Usrp(overflow=5)
    run_for(on_usrp("uhd_wifi_tx", usrp), lambda: len(on_air(usrp)) >= 8)
    usrp.air.put(None)
    graph = on_usrp("uhd_wifi_rx", usrp)
    graph.start()
    finish(graph)
    got = pdus(graph.store)
    assert len(got) == len(on_air(usrp)) and "overflow" in usrp.fates
    assert {(about["mcs"], len(data)) for about, data in got} == {(11, 200)}
    times = [sum(about["rx_time"]) for about, _ in got]
    assert times == sorted(set(times))


def test_lte_on_an_rtl_sdr(tmp_path, rng):
    """The double adds 0.0096 cycles per sample and 20 ppm, and has eight bits."""
    cells = [Cell(77, ports=4, blocks=25), Cell(78, gain_db=-4)]
    sent = sum(cell.send(rng, 6 * FRAME)[0] for cell in cells) / 2
    np.column_stack([sent, 0 * sent]).astype(np.complex64).tofile(tmp_path / "air")
    text = run_soapy(
        "lte_rtlsdr",
        tmp_path,
        "rtlsdr",
        lambda text: text.count("ppm") >= 2,
        arguments=f"play={tmp_path / 'air'}",
        changes={"radio_rx.driver": "'mimosm_loopback'"},
    )
    assert "cell  77 fdd, 4 ports, 25 blocks" in text and "cell  78 fdd, 2 ports, 50 blocks" in text
    offsets = list(map(float, re.findall(r"offset (\S+) Hz", text)))
    assert offsets == pytest.approx([0.0096 * 1.92e6] * 2, abs=200)
