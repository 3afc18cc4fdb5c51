# SPDX-License-Identifier: GPL-3.0-or-later
"""Compiles a flowgraph as Companion does."""
import os
import shutil
import sys

from support import command


def compile_example(path, folder):
    environment = {
        **os.environ,
        "HOME": str(folder),
        "QT_QPA_PLATFORM": "offscreen",
        "XDG_RUNTIME_DIR": str(folder),
    }
    command(sys.executable, shutil.which("grcc"), "-o", folder, path, env=environment)
    return folder / f"{path.stem}.py", environment
