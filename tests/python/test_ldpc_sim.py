# SPDX-License-Identifier: GPL-3.0-or-later
"""`--coding ldpc` in the simulator."""
import numpy as np
import pytest
from support import SIGMAS, simulate

BOOK = "--codebook smx-2tx-16qam --n-rx 2"


def curve_of(folder, line):
    (curve,) = simulate(folder, line)["curves"]
    return curve


def test_a_published_mimo_result(tmp_path):
    """Sionna's 0.19 at 1.51 dB is that of sum-product, so it may be off by 0.3 dB."""
    line = "--codebook smx-4tx-16qam --n-rx 16 --detector mmse --snr 1.21,1.81 --errors 50"
    curve = curve_of(tmp_path, f"{line} --coding ldpc:rate=1/2,uses=64,interleave=false")
    worse, better = (point["cer_interval"] for point in curve["points"])
    assert curve["bits_per_codeword"] == 512 and better[1] < 0.19 < worse[0]


def test_the_order_of_label_bits_gains(tmp_path):
    line = "--codebook smx-1tx-256qam --n-rx 1 --k-factor 1e6 --snr 20.26 --max-codewords 1000"
    ordered, plain = (
        curve_of(tmp_path, f"{line} --coding ldpc:rate=2000/2720,uses=340{more}")["points"][0]
        for more in ("", ",interleave=false")
    )
    few, many = ordered["codeword_errors"], plain["codeword_errors"]
    assert ordered["codewords"] == plain["codewords"] and many - few > SIGMAS * (many + few) ** 0.5


@pytest.mark.parametrize(
    "line, coding, bits, uses, share",
    [
        (BOOK, "rate=1/2,uses=1024", 4096, 1024, 1),
        (BOOK, "rate=0.75", 1536, 256, 1),
        (BOOK, "rate=1/2,uses=100,rv=0/2", 400, 200, 1),
        (BOOK, "rate=2/3,uses=3900", 20799, 3900, 1),
        ("--codebook alamouti-qpsk --n-rx 1", "rate=1/3,uses=300", 200, 300, 1),
        (f"{BOOK} --grid psam:spacing=10", "rate=1/2,uses=100", 400, 100, 0.8),
    ],
)
def test_eb_n0_and_throughput_count_payload_bits(line, coding, bits, uses, share, tmp_path):
    line += f" --coding ldpc:{coding} --ebn0 30 --metric throughput --max-codewords 4"
    curve = curve_of(tmp_path, line)
    (point,) = curve["points"]
    assert (curve["bits_per_codeword"], curve["slots"]) == (bits, uses)
    assert curve["name"].endswith(f", ldpc:{coding}") and point["bits"] == bits * point["codewords"]
    assert point["throughput"] == pytest.approx(bits / uses * share)
    assert point["snr_db"] == pytest.approx(
        30 + 10 * np.log10(bits / uses * curve.get("energy_share", share))
    )


@pytest.mark.parametrize(
    "line",
    [
        "--codebook esm-4tx8b --n-rx 4",
        "--codebook esm-type3-10 --n-rx 4",
        "--codebook smx-4tx-16qam --n-rx 4 --detector kbest ep mmse-pic vblast zf",
        "--codebook ostbc-4tx-r34-qpsk --n-rx 1 --detector combiner",
        f"{BOOK} --grid lte --profile eva --doppler 70 --detector robust mmse",
        f"{BOOK} --profile cdl-c --grid lte",
        f"{BOOK} --precoder thp svd downlink",
        "--codebook smx-2tx-qpsk --n-rx 2 --precoder switch",
        "--codebook smx-1tx-16qam --n-rx 2 --grid lte --irc moving --sir 10",
        "--codebook smx-2tx-qpsk --n-rx 4 --detector cbdfb",
        "--codebook dsm-2tx-qpsk --n-rx 2",
        "--code qpsk-8-tsc --n-rx 2",
        "--codebook sm-2tx-qpsk --n-rx 4 --users 2",
    ],
)
def test_it_goes_round_any_link(line, tmp_path):
    line += " --coding ldpc:rate=1/2,uses=408 --snr -10,40 --max-codewords 8"
    for curve in simulate(tmp_path, line)["curves"]:
        noisy, clean = (point["cer"] for point in curve["points"])
        assert noisy > 0.7 and clean < 0.3, curve["name"]


@pytest.mark.parametrize(
    "more, cause",
    [
        ("ldcp", "none of convolutional, ldpc"),
        ("ldpc:rate=2", "between 0 and 1"),
        ("ldpc:rate=1/0", "between 0 and 1"),
        ("ldpc:rate=0.965", "too few bits"),
        ("ldpc:uses=0.5", "whole number"),
        ("ldpc:uses=101", "nearest are 100 and 102"),
        ("ldpc:rv=0/4", "rv of ldpc"),
        ("ldpc:iterations=0", "iterations must be"),
        ("ldpc:length=9", "takes rate, uses"),
        ("ldpc:uses=100 --coding-block 999", "give one"),
    ],
)
def test_a_wrong_option_names_its_cause(more, cause, tmp_path):
    line = f"--codebook alamouti-qpsk --n-rx 1 --snr 5 --coding {more}"
    assert cause in simulate(tmp_path, line, status=2)
