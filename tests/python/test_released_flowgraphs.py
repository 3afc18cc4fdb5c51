# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraphs that release 0.1 saved open whole. Between them, they use each of its blocks."""
import tarfile

import pytest
import yaml
from companion import generate, load
from support import ROOT

with tarfile.open(ROOT / "tests/released/flowgraphs.tar.xz") as archive:
    SAVED = {member.name: archive.extractfile(member).read() for member in archive}


@pytest.mark.parametrize("name", SAVED)
def test_companion_keeps_every_setting_and_connection(name, tmp_path):
    (tmp_path / name).write_bytes(SAVED[name])
    graph, saved = load(tmp_path / name), yaml.load(SAVED[name], yaml.CSafeLoader)
    for block in saved["blocks"]:
        loaded = graph.get_block(block["name"])
        assert loaded.key == block["id"] and not loaded.is_dummy_block
        if block["id"].startswith("mimosm_"):
            kept = {key: parameter.get_value() for key, parameter in loaded.params.items()}
            assert block["parameters"].items() <= kept.items()
    wires = sorted(list(connection.export_data()) for connection in graph.connections)
    assert wires == sorted(saved["connections"])
    script, _ = generate(graph, tmp_path)
    compile(script.read_text(), script, "exec")
