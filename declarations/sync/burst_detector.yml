label: Burst Detector
base: buffered_block
help: Finds bursts on all antennas together and at any gain, with their timing and frequency offset.

parameters:
  format:
  n_rx:
  threshold:
  max_offset:
  samp_rate: {check: samp_rate > 0}
  whiten: {like: reject_interference}
  status_period:

inputs:
  rx: {help: One port per antenna.}
outputs:
  rx:
    help: Only the bursts, corrected and with a power of 1. A frame_start tag on each has what
      was measured.
  status:
    domain: message
    optional: true
    hide: ${ not status_period }
    help: What the method status gives.

methods:
  status:
    returns: dict[str, Any]
    cpp: status(self)
    help: 'What the input has been like since the last status: samples, repetition, frequency_offset,
      skew, delays, and for each antenna power_db, clipped and burst_power_db.'
  found:
    returns: list[dict[str, Any]]
    cpp: found(self)
    help: 'Takes what process has learned of each burst since the last call: start, first, frequency_offset,
      power_db and quality.'
