# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import mimosm


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="add the long statistical runs")
    parser.addoption("--soak", action="store_true", help="add the runs of 10^9 samples")


def pytest_collection_modifyitems(config, items):
    for mark in ("slow", "soak"):
        if not config.getoption(mark):
            config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker(mark)])
            items[:] = [item for item in items if not item.get_closest_marker(mark)]


@pytest.fixture(params=mimosm.available_isas())
def isa(request, monkeypatch):
    """Runs a test once for each instruction set of this machine."""
    monkeypatch.setenv("MIMOSM_ISA", request.param)
    assert mimosm.isa() == request.param
    return request.param


@pytest.fixture
def rng():
    return np.random.default_rng(0)
