# SPDX-License-Identifier: GPL-3.0-or-later
"""CDL channels between antenna panels. The receivers assume the nearest Kronecker channel."""
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ... import mimosm_python as blocks
from ..identity import changed
from ..link import Setup
from ..registry import built_in
from .channels import add_fading, check_antennas, describe, timing, user_powers, user_sines
from .fading import Fading

_DELAY_SPREAD = 100e-9  # the nominal one of TR 38.901


def _one_user(setup: Setup) -> blocks.cdl:
    """An end without a panel has a row of vertical, isotropic elements."""
    users, arguments = setup.options.users, setup.options.fading | timing(setup)
    if not arguments.setdefault("uplink", users > 1) and users > 1:
        raise ValueError("several --users make an uplink, so --uplink must be true")
    sender, receiver = ("terminal", "base") if arguments["uplink"] else ("base", "terminal")
    arguments.setdefault(sender, blocks.panel(1, setup.n_tx // users))
    arguments.setdefault(receiver, blocks.panel(1, setup.n_rx))
    arguments.setdefault("delay_spread", _DELAY_SPREAD)
    arguments.pop("n_rx", None)
    model = blocks.cdl(**arguments | {"profile": arguments["profile"].removeprefix("cdl-")})
    check_antennas(setup, model.n_tx * users, f"--{receiver} and --{sender} give")
    return model


def _towards(model: blocks.cdl, sine: float) -> Any:
    """The base station turns, which moves the user to another azimuth."""
    bearing, *others = model.base.orientation or (0, 0, 0)
    turned = changed(model.base, orientation=(bearing - np.degrees(np.arcsin(sine)), *others))
    return changed(model, base=turned)


def _side_by_side(users: list[blocks.channel_stats], powers: list[float]) -> Any:
    return changed(
        users[0],
        n_tx=sum(one.n_tx for one in users),
        tx_corr=block_diag(*(one.tx_corr for one in users)),
        rx_corr=np.average([one.rx_corr for one in users], 0, powers),
        los=np.hstack([one.los * power**0.5 for one, power in zip(users, powers)]),
        link_powers=np.hstack([one.link_powers * power for one, power in zip(users, powers)]),
        link_dopplers=np.hstack([one.link_dopplers for one in users]),
    )


@built_in("channel", "cdl", gives=("channel", "statistics", "cdl"))
def _cdl(setup: Setup) -> None:
    model = _one_user(setup)
    fading, setup.stats = Fading([model]), model.stats
    if setup.options.users > 1:
        powers = user_powers(setup)[:: model.n_tx].tolist()
        fading = Fading([_towards(model, sine) for sine in user_sines(setup)], powers)
        setup.stats = _side_by_side([one.stats for one in fading.models], powers)
    spread = f"{model.delay_spread * 1e9:g} ns"
    describe(setup, f"CDL-{model.profile.upper()}", spread, "uplink" * model.uplink)
    add_fading(setup, fading)
