kind: function
header: core/irc_bounds.h
help: The optimum decisions [block, element] on rx, given what both cells sent on the known elements.
cpp: genie(...)

parameters:
  known_rx:
    type: array
    help: What arrived on the known elements, [block, antenna, element].
  known_tx:
    type: array
    help: What was sent on them, from our antennas and then the neighbour's.
  rx:
    type: array
    help: The samples to decide, [block, antenna, element].
  wanted:
    type: array
    help: Our precoded points, [point, antenna].
  interfering: {type: array, help: The neighbour's precoded points.}
  noise_var:
  interferer_var: {type: real, help: The neighbour's power per link.}
returns: NDArray[np.uint16]
