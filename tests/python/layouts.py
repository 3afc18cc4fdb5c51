# SPDX-License-Identifier: GPL-3.0-or-later
"""Which items of a block's ports belong together."""
from gnuradio.mimosm import mimosm_python

layout_of = mimosm_python._layout


def items_within(layout, group, uses):
    """The items that pass a port during the first `uses` channel uses."""
    if not group["held"]:
        return uses * group["items"] // layout["frame_uses"]
    if not group["period"]:
        return group["items"] if uses else 0
    begun = 0 if group["at_end"] else group["period"] - 1
    return (uses + begun) // group["period"] * group["items"]


def cut(layout, inputs, uses):
    """The arguments of `process` for the first `uses` channel uses, or all if they are shorter."""
    if not layout["inputs"]:
        return [min(inputs[0], max(uses // layout["frame_uses"], 1))]
    ends = [items_within(layout, group, uses) for group in layout["inputs"]]
    return [
        array[:, :end] if group["antennas"] else array[:end]
        for array, group, end in zip(inputs, layout["inputs"], ends)
    ]


def untouched(layout, group, faulty, output, memory):
    """The items of `output` before and after the frames that read the items `faulty` of `group`.

    A frame's pilots also serve as many frames on either side as the lookahead, or one more
    behind it.
    """
    size, reach = layout["frame_uses"], layout["lookahead"]
    period = group["period"] if group["held"] else size
    first = faulty.start // group["items"] * period // size - reach
    last = -(-(-(-faulty.stop // group["items"]) * period) // size)
    last += memory + reach + bool(reach)
    return (
        slice(0, items_within(layout, output, max(first, 0) * size)),
        slice(items_within(layout, output, last * size), None),
    )
