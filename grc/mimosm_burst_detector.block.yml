id: mimosm_burst_detector
label: Burst Detector
category: '[MIMO]/Sync'
flags: [python]

parameters:
- id: burst
  label: Format
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: samp_rate
  label: Sample rate
  dtype: real
  default: 'samp_rate'
- id: max_offset
  label: Largest offset (Hz)
  dtype: raw
  default: 'None'
  hide: part
- id: threshold
  label: Threshold
  dtype: real
  default: '0.3'
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }

asserts:
- ${ isinstance(burst, mimosm.burst_format) }
- ${ 1 <= n_rx <= 64 }
- ${ 0.05 <= threshold <= 0.95 }
- ${ samp_rate > 0 }
- ${ max_offset is None or 0 <= max_offset <= samp_rate / 4 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.burst_detector(${burst}, ${n_rx}, ${threshold}, ${max_offset}, ${samp_rate})

documentation: |-
  Finds bursts on all antennas together and at any gain, with their timing and frequency offset.

  Input:
    rx: one port per antenna.

  Output:
    rx: only the bursts, corrected and with a power of 1. A frame_start tag on each has what was measured.

  Parameters:
    Largest offset: of the frequency. None is 0.04 of the sample rate.
    Threshold: the share of the training that must fit.

file_format: 1
