# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import mimosm


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="add the long statistical runs")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[item for item in items if "slow" in item.keywords])
        items[:] = [item for item in items if "slow" not in item.keywords]


@pytest.fixture(params=mimosm.available_isas())
def isa(request, monkeypatch):
    """Runs a test once for each instruction set of this machine."""
    monkeypatch.setenv("MIMOSM_ISA", request.param)
    assert mimosm.isa() == request.param
    return request.param


@pytest.fixture
def rng():
    return np.random.default_rng(0)
