# SPDX-License-Identifier: GPL-3.0-or-later
"""Find a codebook's limits and EXIT curves; analyse and design trellis codes."""
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import design
from ..mimosm_python import channel_stats, fading_source, trellis_code
from ..sim.scenario.values import link_table, real_number, snr_list, whole_number
from . import design_coding

T = TypeVar("T")


def _stats(arguments: Namespace, n_tx: int) -> channel_stats:
    if arguments.doppler is None:
        for name in ("link_dopplers", "pilot_power", "spacing", "length"):
            if vars(arguments).get(name) is not None:
                raise ValueError(f"--{name.replace('_', '-')} needs a --doppler")
    return channel_stats(
        n_tx,
        arguments.n_rx,
        doppler=max(arguments.doppler or [0]),
        link_powers=arguments.link_powers,
        link_dopplers=arguments.link_dopplers,
    )


def _frame(arguments: Namespace) -> tuple[int, int]:
    return arguments.spacing or 8, arguments.length or 6


def _errors(arguments: Namespace, stats: channel_stats, snr_db: float) -> NDArray[np.float64]:
    """Those of PSAM, as a mean over the Doppler frequencies given."""
    each = [
        design.psam(
            stats.with_doppler(doppler),
            10 ** (-snr_db / 10),
            *_frame(arguments),
            arguments.pilot_power or 1,
        ).error_vars
        for doppler in arguments.doppler or []
    ]
    return np.asarray(np.mean(each or [np.zeros_like(stats.link_powers)], axis=0))


def _one(values: list[T], option: str) -> T:
    if len(values) != 1:
        raise ValueError(f"{option} takes one value here")
    return values[0]


def describe_codes(codes: list[trellis_code]) -> str:
    width = max(len(code.name) for code in codes)
    lines = [f"{'':{width}}  n_tx  bits  states  Hamming  product   free"]
    for code in codes:
        marks = (name for name in ("repaired", "doubtful", "periodic") if getattr(code, name))
        lines.append(
            f"{code.name:{width}} {code.n_tx:5} {code.bits:5} {code.states:7} "
            f"{code.hamming_distance:8} {code.product_distance:8.4g} {code.free_distance:6.3g}  "
            f"{', '.join(marks)}".rstrip()
        )
    return "\n".join(lines)


def _distances(arguments: Namespace) -> None:
    print(describe_codes([trellis_code(name) for name in arguments.code]))


def _bound(arguments: Namespace) -> None:
    codes = [trellis_code(name) for name in arguments.code]
    channels = [_stats(arguments, code.n_tx) for code in codes]
    lines = ["SNR dB" + "".join(f"  {code.name:>9}" for code in codes)]
    for snr_db in arguments.snr:
        lines.append(f"{snr_db:6g}")
        for code, stats in zip(codes, channels):
            errors = _errors(arguments, stats, snr_db)
            bound = design.union_bound(
                code, stats, 10 ** (-snr_db / 10), errors, arguments.longest, arguments.chernoff
            )
            lines[-1] += f"  {bound:{max(len(code.name), 9)}.3e}"
    print("\n".join(lines))


def _pep(arguments: Namespace) -> None:
    distances = np.array(arguments.distances)
    stats = _stats(arguments, distances.shape[1])
    lines = ["SNR dB" + "".join(f"{name:>12}" for name in design.PairwiseError._fields)]
    for snr_db in arguments.snr:
        errors = _errors(arguments, stats, snr_db)
        found = design.pairwise_error(distances / stats.n_tx, stats, 10 ** (-snr_db / 10), errors)
        lines.append(f"{snr_db:6g}" + "".join(f"{value:12.3e}" for value in found))
    print("\n".join(lines))


def _search(arguments: Namespace) -> None:
    stats, snr_db = _stats(arguments, arguments.n_tx), _one(arguments.snr, "--snr")
    found = design.search(
        arguments.modulation,
        arguments.states,
        stats,
        10 ** (-snr_db / 10),
        _errors(arguments, stats, snr_db),
        arguments.fixed,
        arguments.longest,
        not arguments.no_periodic,
        arguments.candidates,
        arguments.seed,
        progress=True,
    )
    which = "all" if found.exhaustive else "a sample of"
    print(f"Tried {which} {found.tried} generators; {found.admissible} have distinct branches.")
    if not found.codes:
        raise ValueError("none of them is usable; allow more --candidates")
    print("longest event     left       cost")
    print("\n".join(f"{length:13} {left:8} {cost:10.3e}" for length, left, cost in found.rounds))
    print(f"\nThe best, with a union bound of {found.bounds[0]:.3e} for the first:")
    print(describe_codes(found.codes[:16]))


def _psam(arguments: Namespace) -> None:
    stats = _stats(arguments, arguments.n_tx)
    snr_db, lengths = _one(arguments.snr, "--snr"), arguments.lengths
    lines = ["Mean error variance, by the filter's length"]
    lines.append("spacing" + "".join(f"{length:9}" for length in lengths))
    for spacing in arguments.spacings:
        errors = (
            _errors(Namespace(**vars(arguments), spacing=spacing, length=length), stats, snr_db)
            for length in lengths
        )
        lines.append(f"{spacing:7}" + "".join(f"{each.mean():9.4f}" for each in errors))
    print("\n".join(lines))


def _pilot_power(arguments: Namespace) -> None:
    code = trellis_code(_one(arguments.code, "the code"))
    stats = _stats(arguments, code.n_tx).with_doppler(_one(arguments.doppler, "--doppler"))
    lines = ["SNR dB  pilot_power"]
    for snr_db in arguments.snr:
        power = design.best_pilot_power(
            code,
            stats,
            10 ** (-snr_db / 10),
            *_frame(arguments),
            None,
            arguments.longest,
            arguments.chernoff,
            radiated=not arguments.as_published,
        )
        lines.append(f"{snr_db:6g} {power:12.4f}")
    print("\n".join(lines))


def _capacity(arguments: Namespace) -> None:
    stats = _stats(arguments, arguments.n_tx)
    h = fading_source(stats.with_doppler(0), seed=arguments.seed).process(arguments.draws)
    lines = ["Bits per channel use", "SNR dB    equal  allocated  known channel"]
    for snr_db in arguments.snr:
        noise_var, errors = 10 ** (-snr_db / 10), _errors(arguments, stats, snr_db)
        if not np.allclose(errors, errors[0]):
            raise ValueError("the capacity bound needs receive antennas with equal links")
        estimates = h * np.sqrt(1 - errors / stats.link_powers)
        equal, best, known = (
            design.capacity_bound(matrices, noise_var, variances, allocate).bits.mean()
            for matrices, variances, allocate in (
                (estimates, errors[0], False),
                (estimates, errors[0], True),
                (h, 0, True),
            )
        )
        lines.append(f"{snr_db:6g} {equal:8.2f} {best:10.2f} {known:14.2f}")
    print("\n".join(lines))


def _add_channel(tool: ArgumentParser, snr: str | None, needs_pilots: bool = False) -> None:
    add = tool.add_argument
    text = "START:STEP:STOP, or values" if snr is None else f"(default: {snr})"
    add("--snr", metavar="DB", type=snr_list, default=snr, required=snr is None, help=text)
    add("--n-rx", metavar="N", type=whole_number(1, 64), default=1, help="(default: 1)")
    add("--link-powers", metavar="P", type=link_table, help="as 0.6,1.4, or by RX antenna 1,2/3,4")
    add("--link-dopplers", metavar="S", type=link_table, help="alike, as shares of --doppler")
    add(
        "--doppler",
        metavar="F",
        nargs="+",
        type=real_number(0, 0.5),
        required=needs_pilots,
        help="per symbol: the channel is estimated by PSAM. Several give the mean error",
    )


def _add_psam(tool: ArgumentParser, frame: bool = True, power: bool = True) -> None:
    add = tool.add_argument
    if frame:
        add("--spacing", metavar="L", type=whole_number(2, 65536), help="of pilots (default: 8)")
        add("--length", metavar="N", type=whole_number(1, 64), help="of the filter (default: 6)")
    if power:
        add("--pilot-power", metavar="P", type=real_number(1e-6, 1e6), help="(default: 1)")


def _add_sum(tool: ArgumentParser) -> None:
    add = tool.add_argument
    add("--longest", metavar="N", type=whole_number(0, 1000), default=0, help="error event")
    add("--chernoff", action="store_true", help="sum Chernoff bounds, as the thesis does")


def add_arguments(parser: ArgumentParser) -> None:
    tools = parser.add_subparsers(dest="tool", required=True)

    def new(
        name: str, action: Callable[[Namespace], None], text: str, code: bool
    ) -> ArgumentParser:
        tool = tools.add_parser(name, help=text, description=text, allow_abbrev=False)
        tool.set_defaults(action=action)
        if code:
            tool.add_argument("code", nargs="+", help="a name, or as qpsk-20122-22210")
        elif name not in ("pep", "codebook", "exit"):
            tool.add_argument("--n-tx", metavar="N", type=whole_number(1, 8), default=2)
        return tool

    text = "A codebook's capacity, its limit with one code and one pass, and its levels."
    design_coding.add_limits_arguments(new("codebook", design_coding.limits, text, False))
    text = "Draw the EXIT curves of detectors, and of the LDPC decoder."
    design_coding.add_chart_arguments(new("exit", design_coding.chart, text, False))

    new("distances", _distances, "The distance properties of trellis codes.", True)

    tool = new("bound", _bound, "The union bound on the bit error rate.", True)
    _add_channel(tool, None)
    _add_psam(tool)
    _add_sum(tool)

    tool = new("pep", _pep, "The pairwise error probability of an event, and its bounds.", False)
    text = "squared, on the unit circle: commas between antennas, / between steps, as 0,4/4,0"
    tool.add_argument("distances", type=link_table, help=text)
    _add_channel(tool, None)
    _add_psam(tool)

    tool = new("search", _search, "Search for the best generators.", False)
    add = tool.add_argument
    add("--modulation", metavar="PSK", default="qpsk", help="(default: qpsk)")
    add("--states", metavar="N", type=whole_number(1, 256), default=8, help="(default: 8)")
    add("--fixed", metavar="ROW", nargs="+", default=[], help="the rows of the first antennas")
    add("--longest", metavar="N", type=whole_number(0, 1000), default=0, help="error event")
    add("--no-periodic", action="store_true", help="reject codes that need scrambled data")
    text = "generators to draw, if there are more (default: 2^24)"
    add("--candidates", metavar="N", type=whole_number(1, 2**62), default=2**24, help=text)
    add("--seed", metavar="S", type=whole_number(0, 2**64 - 1), default=0)
    _add_channel(tool, "23")
    _add_psam(tool)

    tool = new("psam", _psam, "The estimation error, by pilot spacing and filter length.", False)
    add = tool.add_argument
    add("--spacings", metavar="L", nargs="+", type=whole_number(2, 65536), default=[6, 8, 10, 16])
    add("--lengths", metavar="N", nargs="+", type=whole_number(1, 64), default=[2, 4, 6, 10, 12])
    _add_channel(tool, "15", needs_pilots=True)
    _add_psam(tool, frame=False)

    tool = new("pilot-power", _pilot_power, "The best pilot power, at a fixed mean power.", True)
    tool.add_argument("--as-published", action="store_true", help="charge a pilot n_tx times")
    _add_channel(tool, None, needs_pilots=True)
    _add_psam(tool, power=False)
    _add_sum(tool)

    tool = new("capacity", _capacity, "The capacity bound, with its power allocation.", False)
    tool.add_argument("--draws", metavar="N", type=whole_number(1, 10**6), default=20000)
    tool.add_argument("--seed", metavar="S", type=whole_number(0, 2**64 - 1), default=0)
    _add_channel(tool, None)
    _add_psam(tool)


def run(arguments: Namespace) -> None:
    arguments.action(arguments)
