# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a compiled Qt example, and prints its error counts at two settings of the SNR slider."""
import json
import runpy
import sys
import time
from pathlib import Path

from gnuradio import mimosm
from PyQt5 import Qt

application = Qt.QApplication([])
graph = runpy.run_path(sys.argv[1])[Path(sys.argv[1]).stem]()
(counter,) = (value for value in vars(graph).values() if isinstance(value, mimosm.error_rate))
graph.start()
graph.show()


def count(codewords):
    start, deadline = counter.counts(), time.monotonic() + 60
    while (
        counter.counts()["codewords"] < start["codewords"] + codewords
        and time.monotonic() < deadline
    ):
        application.processEvents()
        time.sleep(0.01)
    return {key: value - start[key] for key, value in counter.counts().items()}


results = []
for snr_db in (5, 40):
    graph.set_snr_db(snr_db)
    count(50000)  # what the buffers still hold
    results.append(count(50000))
graph.stop()
graph.wait()
print(json.dumps(results))
