# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from support import finish, source


@pytest.fixture
def streams(rng):
    sent = rng.integers(2, size=(1050, 49), dtype=np.uint8)
    wrong = rng.random(sent.shape) < np.linspace(0, 0.03, len(sent))[:, None]
    return sent.ravel(), (sent ^ wrong).ravel(), wrong


@pytest.mark.parametrize("window", [0, 1, 3])
def test_rates_and_counts(streams, window, isa):
    sent, received, wrong = streams
    counter = mimosm.error_rate(49, 100, window)
    ber, cer = counter.process(sent, received)
    spans = [
        wrong[max(0, end - 100 * window) if window else 0 : end] for end in range(100, 1001, 100)
    ]
    np.testing.assert_allclose(ber, [span.mean() for span in spans], rtol=1e-6)
    np.testing.assert_allclose(cer, [span.any(axis=1).mean() for span in spans], rtol=1e-6)
    assert counter.counts() == {
        "bits": wrong.size,
        "bit_errors": wrong.sum(),
        "codewords": 1050,
        "codeword_errors": wrong.any(axis=1).sum(),
        "bit_errors_squared": np.sum(wrong.sum(axis=1) ** 2),
    }


@pytest.mark.parametrize("spare", [0, 1, 48])
def test_with_messages_alone_the_flowgraph_ends(streams, spare):
    sent, received, wrong = streams
    graph, counter, store = gr.top_block(), mimosm.error_rate(49, 100), blocks.message_debug()
    for port, bits in enumerate((sent, received)):
        graph.connect(source(np.append(bits, bits[:spare])), (counter, port))
    graph.msg_connect(counter, "rates", store, "store")
    graph.start()
    finish(graph)
    assert counter.counts()["bits"] == wrong.size
    assert store.num_messages() == 10
    assert pmt.to_python(store.get_message(9)) == pytest.approx(
        {"ber": wrong[:1000].mean(), "cer": wrong[:1000].any(axis=1).mean()}
    )
