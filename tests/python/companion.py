# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads and compiles flowgraphs as Companion and grcc do, with one library of blocks for all."""
import os
from functools import cache
from unittest import mock

from gnuradio import gr, mimosm
from gnuradio.grc.core.platform import Platform
from gnuradio.grc.core.utils import extract_docs


@cache
def _library():
    # This loader starts a process that imports all of GNU Radio, only for the docstrings.
    with mock.patch.object(extract_docs, "SubprocessLoader"):
        loaded = Platform(
            version=gr.version(), prefs=gr.prefs(), version_parts=gr.version().split(".")[:3]
        )
    loaded.build_library()
    return loaded


def load(path, changes=None):
    """`changes` maps "block.parameter" to its new text."""
    mimosm.companion._most_seen.clear()  # as in a Companion that has just started
    graph = _library().make_flow_graph(str(path))
    for target, value in (changes or {}).items():
        block, parameter = target.split(".")
        graph.get_block(block).params[parameter].set_value(value)
    graph.rewrite()
    graph.validate()
    return graph


def generate(graph, folder):
    """Returns the script, and an environment for it."""
    assert graph.is_valid(), graph.get_error_messages()
    _library().Generator(graph, str(folder)).write()
    environment = {
        **os.environ,
        "HOME": str(folder),
        "QT_QPA_PLATFORM": "offscreen",
        "XDG_RUNTIME_DIR": str(folder),
    }
    return folder / f"{graph.get_option('id')}.py", environment


def compile_example(path, folder, changes=None):
    """Changes are saved first, so they must survive that too."""
    if changes:
        _library().save_flow_graph(str(folder / path.name), load(path, changes))
        path = folder / path.name
    return generate(load(path), folder)
