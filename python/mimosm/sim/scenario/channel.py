# SPDX-License-Identifier: GPL-3.0-or-later
"""Works out from the options which channel is meant, and how many antennas receive."""
from types import SimpleNamespace
from typing import Any

from ...mimosm_python import cdl, channel_stats, panel
from ..channel_file import load_channels, submatrices
from ..identity import Own, arguments_of
from ..link import Signal
from ..registry import Spec
from .values import panel_of, profile_of

_SHARED = ("profile", "k_factor", "doppler", "samp_rate", "delay_spread")
_KRONECKER = ("tx_corr", "rx_corr", "path_corr", "link_powers", "link_dopplers")
_RAYS = ("base", "terminal", "uplink", "direction")
_UNSET = {"samp_rate": 1, "doppler": 0}  # in a description, these leave the choice to the link


def _object(value: Any) -> Any:
    return value.value if isinstance(value, Own) else value


def _given(options: SimpleNamespace, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: _object(options.given[key]) for key in keys if key in options.given}


def _matrices(options: SimpleNamespace) -> tuple[Signal, str]:
    """The measured ones, and words for where their antennas come from."""
    file = _object(options.channel_file)
    matrices = load_channels(file, options.axes, options.variable, True, options.datatype)
    if options.submatrices:
        return submatrices(matrices, *options.submatrices), "--submatrices gives"
    return matrices, f"the axes of {options.channel_file} give"


def _arguments(options: SimpleNamespace) -> tuple[dict[str, Any], bool]:
    """Those of a cdl or of a channel_stats, and whether it is the former. Options override what
    an object says."""
    given = _given(options, _SHARED)
    described = [_object(options.channel)] if isinstance(options.channel, Own) else []
    if isinstance(given.get("profile"), (channel_stats, cdl)):
        described.append(given.pop("profile"))
    found = arguments_of(described[0]) if described else {}
    found = {
        key: value for key, value in found.items() if key not in _UNSET or value != _UNSET[key]
    }
    found |= {"profile": f"cdl-{found['profile']}"} if "base" in found else {}
    found |= given
    found["profile"] = profile_of(found.get("profile"))
    has_rays = str(found["profile"]).startswith("cdl")
    others = isinstance(options.channel, Spec) + bool(options.channel_file)
    other_kind = any(isinstance(one, cdl) != has_rays for one in described)
    if max(len(described), has_rays) + others > 1 or other_kind:
        raise ValueError("only one of --channel, --channel-file and --profile may give the channel")
    found |= _given(options, _RAYS if has_rays else _KRONECKER)
    for end in {"base", "terminal"} & set(found):
        found[end] = found[end] if isinstance(found[end], panel) else panel_of(found[end])
    return found, has_rays


def resolve_channel(options: SimpleNamespace) -> None:
    """Adds `fading`, which has the description's arguments, and any measured `matrices`."""
    fading, has_rays = _arguments(options)
    options.fading, options.doppler = fading, fading.get("doppler")
    options.multipath = fading.get("delay_spread") != 0 if has_rays else fading["profile"] != "flat"
    options.matrices = _matrices(options) if options.channel_file else None
    if not isinstance(options.channel, Spec):
        options.channel = Spec(
            "measured" if options.matrices else "cdl" if has_rays else "kronecker"
        )
    n_rx, origin = fading.get("n_rx"), f"the statistics have {fading.get('n_rx')}"
    end = "base" if fading.get("uplink", options.users > 1) else "terminal"
    if end in fading:
        n_rx, origin = fading[end].n_elements, f"the --{end} has {fading[end].n_elements} elements"
    if options.matrices:
        _, n_rx, n_tx = options.matrices[0].shape
        origin = f"{options.matrices[1]} {n_rx} receive and {n_tx} transmit antennas"
    if n_rx and options.n_rx not in (None, n_rx):
        raise ValueError(f"--n-rx is {options.n_rx}, but {origin}")
    options.n_rx = n_rx or options.n_rx
    if not options.n_rx and not options.link:
        raise ValueError("--n-rx is required, unless --channel-file or a panel gives the antennas")
