# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's examples. Soapy's run on a loopback driver, and UHD's only compile."""
import os
import py_compile
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from companion import compile_example
from support import ROOT, complaints, quietly

DRIVER = Path(os.environ["MIMOSM_BUILD"]) / "tests" / "soapy"


def script_of(name, folder):
    return compile_example(ROOT / "examples" / f"{name}.grc", folder)


def packets_in(text):
    return len(re.findall(r"snr_db", text))


def run_until(words, environment, log, done):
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
            assert not complaints(log.read_text())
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


def run_soapy(name, folder, arguments, done):
    script, environment = script_of(name, folder)
    assert list(DRIVER.glob("*.so")), "./run test builds the driver"
    environment |= {"SOAPY_SDR_ROOT": str(folder), "SOAPY_SDR_PLUGIN_PATH": str(DRIVER)}
    # GNU Radio's sink starts with a burst counter that nothing has set. This zeroes new memory.
    environment["MALLOC_PERTURB_"] = "255"
    words = [script, "--driver", "mimosm_loopback", "--device-args", arguments]
    antennas = [
        f"--{side}-antenna={side.upper()}" for side in ("tx", "rx") if side in name or "trx" in name
    ]
    run_until(words + antennas, environment, folder / "log", done)
    return (folder / "log").read_text()


def test_soapy_on_one_host(tmp_path):
    text = run_soapy(
        "soapy_trx", tmp_path, "", lambda: packets_in((tmp_path / "log").read_text()) >= 8
    )
    assert list(map(int, re.findall(r"sequence \. (\d+)", text)))[:8] == list(range(8))
    assert "tG" not in text and "tP" not in text  # the sink's complaints about length tags
    assert float(re.findall(r"frequency_offset \. ([^)]+)", text)[0]) == pytest.approx(
        48e3, abs=500
    )


def test_soapy_from_one_program_to_another(tmp_path):
    air = tmp_path / "air"
    run_soapy(
        "soapy_tx",
        tmp_path,
        f"record={air}",
        lambda: air.exists() and air.stat().st_size > 6 * 2560 * 16,
    )
    run_soapy(
        "soapy_rx", tmp_path, f"play={air}", lambda: packets_in((tmp_path / "log").read_text()) >= 6
    )


@pytest.mark.parametrize("name", ["uhd_tx", "uhd_rx", "uhd_trx"])
def test_the_uhd_examples_compile(name, tmp_path):
    script, _ = script_of(name, tmp_path)
    py_compile.compile(script, doraise=True)
    assert ('"packet_len"' in script.read_text().replace("'", '"')) == ("rx" != name[4:])
