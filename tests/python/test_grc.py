# SPDX-License-Identifier: GPL-3.0-or-later
"""The descriptors and examples, through Companion's own loader and compiler."""
import json
import re
import sys

import pytest
import yaml
from companion import compile_example, load
from gnuradio import mimosm
from support import ROOT, command, quietly

EXAMPLES = sorted((ROOT / "examples").glob("*.grc"))
# test_radios.py and the tests of the standards have the others.
OTHERS = ("packet_", "soapy_", "uhd_", "lte_file", "lte_rtlsdr", "wifi_")
WITH_ERROR_RATES = [p for p in EXAMPLES if not p.stem.startswith(OTHERS)]
DESCRIPTORS = [yaml.safe_load(path.read_text()) for path in sorted((ROOT / "grc").glob("*.yml"))]


def edited(example, changes):
    return load(ROOT / "examples" / f"{example}.grc", changes)


def compiled(example, changes, folder):
    return compile_example(ROOT / "examples" / f"{example}.grc", folder, changes)


def last_ber(script, environment, *options):
    text = quietly(sys.executable, script, *options, env=environment).stdout
    return float(re.findall(r"\(ber \. ([^)]+)\)", text)[-1])


@pytest.mark.parametrize("path", WITH_ERROR_RATES, ids=lambda path: path.stem)
def test_examples_compile_and_follow_the_snr(path, tmp_path):
    script, environment = compile_example(path, tmp_path)
    if yaml.safe_load(path.read_text())["options"]["parameters"]["generate_options"] == "qt_gui":
        text = quietly(
            sys.executable, ROOT / "tests/python/drive_qt.py", script, env=environment
        ).stdout
        noisy, clean = (
            counts["bit_errors"] / counts["bits"] for counts in json.loads(text.splitlines()[-1])
        )
    else:
        low = 2.6 if path.stem == "multilevel_link" else 5
        noisy, clean = (last_ber(script, environment, "--snr-db", snr) for snr in (low, 40))
    least = 0.005 if path.stem == "sttc_qt" else 0.05  # it has a code and two receive antennas
    assert least < noisy < 0.4 and clean < 1e-4


def test_every_block_has_help_and_an_example():
    public = {name for name, value in vars(mimosm).items() if isinstance(value, type)}
    assert {entry["id"] for entry in DESCRIPTORS} == {
        f"mimosm_{name}" for name in public - {"frame_block", "linear_array", "delay_profile"}
    }
    used = {
        block["id"] for path in EXAMPLES for block in yaml.safe_load(path.read_text())["blocks"]
    }
    for entry in DESCRIPTORS:
        assert entry["id"] in used
        assert "Output" in entry["documentation"] and "Parameters:" in entry["documentation"]


@pytest.mark.parametrize(
    "example, changes, cause",
    [
        ("esm_link", {"book.scheme": "esm-4tx7b"}, "unknown codebook"),
        ("esm_link", {"book.scheme": "smx-4tx-1024qam"}, "small enough to search"),
        ("esm_link", {"stats.rx_corr": "1.5"}, "rx_corr must have a magnitude"),
        ("esm_link", {"stats.doppler": "100"}, "doppler <= stats.samp_rate / 2"),
        ("esm_link", {"channel.noise_var": "-1"}, "0 <= noise_var"),
        ("esm_link", {"detector.hold": "-1"}, "0 <= hold"),
        ("esm_link", {"errors.period": "0"}, "1 <= period"),
        ("esm_link", {"source.seed": "-1"}, "seed"),
        ("multipath_mmse", {"fading.subcarriers": "[600]"}, "k < fft_size for k in subcarriers"),
        (
            "cbdfb_qt",
            {"book.scheme": "sm-4tx-16qam", "receiver.mode": "cluster"},
            "soft and hard take QAM",
        ),
        ("cbdfb_qt", {"receiver.block": "7"}, "2 * codebook.n_tx <= block"),
        ("thp_loop", {"precoder.modulation": "8psk"}, "from 4qam to 1024qam"),
        ("thp_loop", {"precoder.hold": "0"}, "hold >= 1"),
        ("thp_downlink", {"user3.user": "4"}, "user < users"),
        ("limited_feedback", {"words.streams": "4"}, "streams"),
        ("dsm_link", {"encoder.modulation": "16qam"}, "PSK"),
        ("cdl_link", {"base.rows": "40"}, "rows x columns"),
        ("cdl_link", {"link.delay_spread": "300"}, "delay_spread (seconds)"),
        ("cdl_link", {"detector.stats": "link"}, "mimosm.channel_stats"),
        ("lte_robust", {"grid.n_tx": "3"}, "1, 2 or 4"),
        ("lte_robust", {"stats.n_tx": "4"}, "n_tx == grid.n_tx"),
        ("lte_robust", {"book.scheme": "smx-2tx-256qam"}, "codebook.bits <= 12"),
        ("lte_robust", {"detector.noise_var": "[[1, 2], [2, 1]]"}, "semi-definite"),
        ("lte_robust", {"modulator.fft_size": "64"}, "different bins"),
        (
            "alamouti_psam",
            {"grid.preset": "own", "grid.pilots": "[[[1, 1]]] * 2 + [[[0, 0]]] * 2"},
            "identify the channel",
        ),
        ("multipath_mmse", {"channel.n_rx": "100000"}, "1 <= n_rx <= 64"),
        (
            "multipath_mmse",
            {"detector.method": "zf", "detector.n_rx": "1"},
            "n_rx >= codebook.n_tx",
        ),
    ],
)
def test_companion_shows_the_cause_before_the_run(example, changes, cause):
    assert cause in " ".join(
        message for _, message in edited(example, changes).iter_error_messages()
    )


@pytest.mark.parametrize("target", ["book.scheme", "stats.rx_corr", "stats.n_rx", "equaliser.n_rx"])
def test_a_typing_error_loses_no_connection(target):
    wired = len(edited("esm_link_qt", {}).connections)
    graph = edited("esm_link_qt", {target: "oops"})
    assert not graph.is_valid() and len(graph.connections) == wired


def test_ports_follow_the_codebook():
    graph = edited("esm_link", {"book.scheme": "esm-2tx6b", "stats.n_tx": "2"})
    assert len(graph.get_block("mapper").sources) == 2 and graph.is_valid()


@pytest.mark.parametrize(
    "changes",
    [
        {
            "stats.profile": "tdl-d",
            "stats.rx_corr": "mimosm.linear_array(2, 10, 30)",
            "stats.tx_corr": "'medium'",
            "stats.k_factor": "0.5",
        },
        {"stats.profile": "custom", "detector.method": "zf"},
        {
            "book.source": "points",
            "book.points": "[[1, 0], [-1, 0], [0, 1j], [0, -1j]]",
            "fading.fft_size": "0",
            "fading.hold": "1",
        },
    ],
)
def test_other_settings_generate_working_code(changes, tmp_path):
    script, environment = compiled("multipath_mmse", changes, tmp_path)
    assert 1e-4 < last_ber(script, environment, "--snr-db", 5) < 0.4


@pytest.mark.parametrize(
    "example, changes",
    [
        (
            "lte_robust",
            {"detector.stats": "mimosm.channel_stats.lte_models()", "detector.reports": "True"},
        ),
        (
            "alamouti_psam",
            {
                "grid.preset": "wifi",
                "grid.symbol_time": "56",
                "grid.span": "2",
                "stats.doppler": "1e-5",
            },
        ),
        (
            "alamouti_psam",
            {
                "grid.preset": "comb",
                "grid.order": "time",
                "grid.symbols": "2",
                "grid.symbol_time": "48",
                "stats.doppler": "1e-5",
            },
        ),
        ("alamouti_psam", {"grid.preset": "own", "estimator.noise_var": "[noise_var]"}),
    ],
)
def test_other_grids_generate_working_code(example, changes, tmp_path):
    script, environment = compiled(example, changes, tmp_path)
    assert 1e-4 < last_ber(script, environment, "--snr-db", 5) < 0.4


@pytest.mark.parametrize("example", ["svd_link", "mean_feedback"])
def test_design_only_leaves_one_port_each_way(example):
    block = edited(example, {"precoder.design_only": "True"}).get_block("precoder")
    sizes = [16, 8] if example == "svd_link" else [4, 4]
    assert [port.vlen for port in block.active_ports()][::-1] == sizes


def test_a_receiver_warns_of_a_forgotten_delay(tmp_path):
    for delay, warns in (("stats.latency", False), ("0", True)):
        script, environment = compiled(
            "lte_robust", {"demodulator.delay": delay, "detector.noise_var": "noise_var"}, tmp_path
        )
        done = command(sys.executable, script, "--snr-db", 25, env=environment)
        assert (done.stdout + done.stderr).count("stats.latency") == warns


def test_the_doppler_slider_reaches_the_channel(tmp_path):
    script, environment = compile_example(ROOT / "examples/esm_link_qt.grc", tmp_path)
    probe = """
import numpy as np, esm_link_qt as example
application = example.Qt.QApplication([])
graph = example.esm_link_qt()
graph.set_doppler(777)
stats = example.mimosm.channel_stats(4, 4, doppler=777, samp_rate=200e3)
expected = example.mimosm.fading_source(stats)
print(np.array_equal(graph.channel.process(np.ones((4, 99)))[1], expected.process(99)))
"""
    assert (
        command(sys.executable, "-c", probe, cwd=script.parent, env=environment).stdout.split()[-1]
        == "True"
    )
