label: Burst Detector
base: buffered_block
help: Finds bursts on all antennas together and at any gain, with their timing and frequency offset.

parameters:
  format:
  n_rx:
  threshold:
  max_offset:
  samp_rate: {check: samp_rate > 0}

inputs:
  rx: {help: One port per antenna.}
outputs:
  rx:
    help: Only the bursts, corrected and with a power of 1. A frame_start tag on each has what
      was measured.

methods:
  found:
    returns: list[dict[str, Any]]
    cpp: found(self)
    help: 'Takes what process has learned of each burst since the last call: start, first, frequency_offset,
      power_db and quality.'
