# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' own objects and parts in the simulator, and how they are told apart."""
import json
import pickle
import threading
from functools import partial

import cloudpickle
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm import sim
from gnuradio.mimosm.sim.identity import digest
from gnuradio.mimosm.sim.running import workers
from gnuradio.mimosm.sim.scenario.plan import plan
from gnuradio.mimosm.sim.scenario.reading import load_scenario
from scipy.io import savemat
from scipy.special import ndtr
from support import SIGMAS, run_mimosm, simulate, to_bits

LINK = {"codebook": "smx-2tx-qpsk", "n_rx": 2, "snr": 8, "errors": 1e9, "max_codewords": 3000}
QPSK, TSC = mimosm.codebook("smx-2tx-qpsk"), mimosm.trellis_code("qpsk-8-tsc")
CORRELATION = np.array([[1, 0.5j], [-0.5j, 1]])


def errors(**options):
    result = sim.run(LINK | options, jobs=1)
    json.dumps(result)
    return [point["bit_errors"] for curve in result["curves"] for point in curve["points"]]


def on_a_worker(**options):
    """The same, with each task pickled as Dask does it, in one worker that keeps its links."""
    found = []
    for curve in plan(load_scenario(LINK | options)):
        batches = [(0, curve.points[0].link.per_trial * 30)]
        task = pickle.loads(cloudpickle.dumps(workers._Task(curve.points[0], batches)))
        here = workers.run_batches(curve.points[0].link, *task.run)
        assert workers.simulate(task).counts == here.counts
        found.append(here.counts[0].bit_errors)
    return found


def own_trellis():
    book = mimosm.codebook(TSC.points())
    return mimosm.trellis_code.from_table(TSC.labels, TSC.next_states, codebook=book, tail=TSC.tail)


@pytest.mark.parametrize(
    "named, own",
    [
        ({}, {"codebook": QPSK}),
        ({}, {"codebook": mimosm.codebook(QPSK.points())}),
        ({}, {"codebook": QPSK.points()}),
        ({}, {"codebook": QPSK.points()[:, 0].tolist()}),
        ({"codebook": "smx-1tx-bpsk"}, {"codebook": [1, -1]}),
        ({"grid": "lte:cell_id=3"}, {"grid": mimosm.pilot_grid.lte(2, cell_id=3)}),
        ({"tx_corr": 0.5j}, {"tx_corr": CORRELATION}),
        ({"rx_corr": 0.5j}, {"rx_corr": CORRELATION.tolist()}),
        ({"rx_corr": [0, 0.5j]}, {"rx_corr": [np.eye(2), CORRELATION]}),
        ({"rx_corr": 1}, {"rx_corr": mimosm.linear_array(spread=0)}),
        ({"profile": "0@0/1e-6@-3"}, {"profile": mimosm.delay_profile([0, 1e-6], [0, -3])}),
        ({"k_factor": 2}, {"n_rx": None, "channel": mimosm.channel_stats(2, 2, k_factor=2)}),
        ({"k_factor": 3}, {"k_factor": 3, "stats": mimosm.channel_stats(2, 2, k_factor=2)}),
        (
            {"grid": "lte", "ofdm": "16:4", "profile": "tdl-d", "delay_spread": 3e-7, "doppler": 9},
            {
                "grid": mimosm.pilot_grid.lte(),
                "ofdm": "16:4",
                "profile": mimosm.channel_stats(2, 2, 0, 0, 0, 9, "tdl-d", delay_spread=3e-7),
            },
        ),
        (
            {"codebook": None, "code": "qpsk-8-tsc", "packet": 10, "snr": 3},
            {"codebook": None, "code": own_trellis(), "packet": 10, "snr": 3},
        ),
    ],
)
def test_an_object_gives_the_counts_of_its_name(named, own):
    assert errors(**own) == pytest.approx(errors(**named), abs=2)
    assert all(on_a_worker(**own))


def test_points_and_correlations_come_from_files(tmp_path):
    points, folder = QPSK.points()[:, 0], tmp_path / "my files"
    folder.mkdir()
    np.save(folder / "p.npy", points)
    savemat(folder / "p.mat", {"points": points})
    np.savetxt(folder / "p.csv", points, delimiter=",")
    np.savetxt(folder / "r.txt", [[1, 0.5], [0.5, 1]])
    text = "codebook: [p.npy, p.mat, p.csv]\nrx_corr: r.txt\ntx_corr: [[1, 0.5i], [-0.5i, 1]]\n"
    (folder / "s.yaml").write_text(text)
    result = sim.run(folder / "s.yaml", **LINK | {"codebook": None}, jobs=1)
    assert [curve["name"] for curve in result["curves"]] == ["p.npy", "p.mat", "p.csv"]
    found = [curve["points"][0]["bit_errors"] for curve in result["curves"]]
    assert found == pytest.approx(errors(rx_corr=0.5, tx_corr=0.5j) * 3, abs=2)
    line = "--codebook p.csv --n-rx 1 --snr 0"
    assert "different files" in simulate(folder, f"{line} --csv p.csv", status=2)
    np.savetxt(folder / "p.csv", points[:3])
    assert "p.csv: points must hold a power of two" in simulate(folder, line, status=2)


@sim.part("receiver", needs=("rx", "csi"), gives="soft_bits")
def nearest(setup, sign=1):
    points = setup.codebook.points()

    def detect(batch):
        rx = batch.rx.T.reshape(-1, 1, points.shape[1], setup.n_rx)
        csi = batch.csi.reshape(len(rx), points.shape[1], setup.n_rx, -1)
        distances = np.abs(rx - np.einsum("wsrt,lst->wlsr", csi, points)) ** 2
        labels = distances.sum(axis=(2, 3)).argmin(axis=1)
        return sign * (2.0 * to_bits(labels, setup.codebook.bits) - 1)

    return detect


@pytest.mark.parametrize(
    "link",
    [
        {},
        {"codebook": "alamouti-qpsk"},
        {"grid": "lte", "profile": "eva", "sir": 10, "n_rx": 3},
        {"precoder": "svd:n_tx=3"},
        {"codebook": "ssk-2tx", "users": 2},
    ],
    ids=str,
)
def test_a_detector_in_numpy_decides_as_ml_does(link):
    expected = errors(**link, detector="ml")
    assert errors(**link, detector=nearest) == errors(**link, detector="NEAREST:sign=1") == expected


def test_a_detector_of_ones_own_serves_the_modem():
    link = {"modem": "ofdm:data_symbols=4", "snr": [30, -5], "max_codewords": 8}
    assert [bool(count) for count in errors(**link, detector=nearest)] == [False, True]


def test_an_estimator_in_numpy_is_least_squares():
    @sim.part("estimator")
    def first_pilots(setup):
        shape = setup.n_rx, -1, setup.grid.size
        return lambda batch: batch.rx.reshape(shape)[..., :2].swapaxes(0, 1)

    mine, ours = errors(grid="preamble", estimator=[first_pilots, "ls"])
    assert mine == pytest.approx(ours, abs=2) and mine > errors(grid="preamble")[0] / 2


def constant(gain):
    @sim.part("channel")
    def fixed(setup):
        return lambda batch: np.full((batch.trials, setup.n_rx, setup.n_tx), gain)

    return fixed


def test_channels_from_one_factory_keep_their_own_results():
    link = {"codebook": "smx-1tx-bpsk", "n_rx": 1, "snr": 0, "max_codewords": 20000}
    found = errors(**link, channel=[constant(1), constant(0.5)])
    expected = 20000 * ndtr(-np.sqrt(2) * np.array([1, 0.5]))
    assert np.all(np.abs(found - expected) < SIGMAS * np.sqrt(expected))
    assert on_a_worker(**link, channel=constant(9)) == [0]
    assert on_a_worker(**link, channel=constant(0.1)) != [0]


def test_the_other_slots():
    @sim.part("impairment")
    def louder_noise(setup, variance):
        def add(batch):
            parts = batch.rng.normal(0, (variance / 2) ** 0.5, (*batch.rx.shape, 2))
            return batch.rx + parts @ [1, 1j]

        return add

    @sim.part("precoder")
    def matched(setup, n_tx=2):
        return lambda b: b.known.conj().swapaxes(1, 2) / np.linalg.norm(b.known, axis=2)[..., None]

    @sim.part("code")
    def repeat(setup, times=3):
        return (
            1,
            times,
            lambda bits: bits.repeat(times),
            lambda soft: soft.reshape(-1, times).sum(1),
        )

    @sim.part("sender")
    def antipodal(setup):
        return [1, -1]

    @sim.part("grid")
    def short(setup):
        return mimosm.pilot_grid.preamble(setup.n_tx, 1)

    def assert_branches(count, snr, **options):
        link = {"codebook": antipodal, "n_rx": 1, "snr": 0, "errors": 3000} | options
        found = sim.run(link, jobs=1)["curves"][0]["points"][0]
        p = (1 - np.sqrt(snr / (1 + snr))) / 2
        exact = p if count == 1 else p**2 * (3 - 2 * p)
        assert abs(found["ber"] - exact) < SIGMAS * np.ptp(found["ber_interval"]) / 3.92

    assert_branches(1, 1 / 3, impairment="louder_noise:variance=2")
    assert_branches(2, 1, precoder="matched:n_tx=2")
    assert_branches(2, 1, coding="repeat:times=2")
    assert_branches(1, 1, grid=short, estimator="perfect")


def test_a_plugin_brings_parts(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from gnuradio import mimosm\nfrom gnuradio.mimosm import sim\n"
        "@sim.part('detector')\ndef wrapped(setup, method='zf'):\n"
        "    block = mimosm.linear_detector(setup.codebook, setup.n_rx, method=method)\n"
        "    return lambda batch: block.process(batch.rx, batch.csi)\n"
    )
    line = "--plugin mine.py --codebook smx-2tx-qpsk --n-rx 2 --snr 5 --detector wrapped zf"
    mine, ours = simulate(tmp_path, f"{line} --jobs 2")["curves"]
    assert mine["points"] == ours["points"] and mine["name"] == "smx-2tx-qpsk wrapped"
    assert "wrapped" in run_mimosm("list").stdout


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"detector": lambda batch: 0}, r'takes @sim.part\("receiver"\)'),
        ({"estimator": nearest}, "not a part for the slot receiver"),
        ({"grid": mimosm.channel_stats(2, 2)}, "takes pilot_grid"),
        ({"grid": mimosm.pilot_grid.lte(4)}, "grid has 4 transmit antennas, and the link 2"),
        ({"channel": mimosm.channel_stats(4, 2)}, "statistics give 2 receive and 4 transmit"),
        ({"channel": mimosm.channel_stats(2, 3)}, "n_rx is 2, but the statistics have 3"),
        ({"channel": mimosm.channel_stats(2, 2), "channel_file": np.ones((1, 2, 2))}, "only one"),
        ({"tx_corr": np.eye(3)}, "tx_corr"),
        ({"detector": "nearest:sing=1"}, "nearest has no option sing; it takes sign"),
        ({"detector": sim.part("receiver", name="a")(lambda setup, k: 0)}, "as in a:k=VALUE"),
        ({"detector": sim.part("receiver", name="b")(lambda setup: 0)}, "must return a function"),
        ({"detector": sim.part("receiver", name="c")(lambda s: lambda b: [0])}, "as many bits"),
        ({"detector": sim.part("receiver", "priors", name="d")(print)}, "needs priors"),
        ({"channel": sim.part("channel", name="e")(lambda s: lambda b: 1)}, r"shape \(1, 2, 2\)"),
    ],
)
def test_a_wrong_object_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        errors(**options)


def test_a_part_cannot_take_the_name_of_one_of_ours():
    with pytest.raises(ValueError, match="zf exists already"):
        sim.part("receiver", name="zf")(lambda setup: None)


def flipping(chance, kind):
    """Links with one name and one code, which hold `chance` in different ways."""
    source = {
        "closure": "f = (lambda c: lambda b, n, s: b ^ flips(b, s, c))(C)",
        "default": "def f(b, n, s, c=C): return b ^ flips(b, s, c)",
        "keyword": "def f(b, n, s, *, c=C): return b ^ flips(b, s, c)",
        "global": "def f(b, n, s): return b ^ flips(b, s, C)",
        "array": "a = np.full(9999, C)\ndef f(b, n, s): return b ^ flips(b, s, a[5000])",
        "helper": "def g(): return C\ndef f(b, n, s): return b ^ flips(b, s, g())",
        "object": "class F: __call__ = lambda o, b, n, s: b ^ flips(b, s, o.c)\nf = F(); f.c = C",
        "partial": "f = partial(lambda c, b, n, s: b ^ flips(b, s, c), C)",
    }[kind]
    scope = {"C": chance, "np": np, "partial": partial, "__name__": "users"}
    exec("def flips(b, s, c): return np.random.default_rng(s).random(len(b)) < c", scope)
    exec(source, scope)
    return sim.own_link(1)(scope["f"])


@pytest.mark.parametrize(
    "kind", ["closure", "default", "keyword", "global", "array", "helper", "object", "partial"]
)
def test_a_link_is_known_by_all_that_it_holds(kind):
    def key(chance):
        return plan(load_scenario({"link": flipping(chance, kind), "snr": 0}))[0].points[0].key

    assert key(0) == key(0) != key(1)
    both = sim.run(links=[flipping(0, kind), flipping(1, kind)], snr=0, max_codewords=9, jobs=1)
    assert [curve["points"][0]["ber"] for curve in both["curves"]] == [0, 1]
    assert len({curve["name"] for curve in both["curves"]}) == 2
    for chance in (0, 1):
        assert on_a_worker(codebook=None, n_rx=None, link=flipping(chance, kind)) == [30 * chance]


def test_what_cannot_be_read_equals_nothing():
    lock = threading.Lock()
    assert digest([lock]) != digest([lock]) and digest({1, "a", 2.5}) == digest({2.5, "a", 1})


def test_named_links_keep_their_coding_apart():
    links = [{"name": "A", "coding": ["1/2", "3/4"]}, {"name": "B"}, {"name": "B"}]
    names = [
        curve["name"] for curve in sim.run(LINK, links=links, max_codewords=1, jobs=1)["curves"]
    ]
    assert names == ["A, coding 1/2", "A, coding 3/4", "B", "B (2)"]
