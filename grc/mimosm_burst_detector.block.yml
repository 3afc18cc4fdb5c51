# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_burst_detector
label: Burst Detector
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: threshold, label: Threshold, dtype: real, default: '0.3', hide: part}
- {id: max_offset, label: Largest offset (Hz), dtype: raw, default: None, hide: part}
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- id: whiten
  label: Whiten
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: status_period, label: Status period (s), dtype: real, default: '0', hide: '${ ''none'' if status_period else ''part'' }'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {domain: message, id: status, optional: true, hide: '${ not status_period }'}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ 1 <= n_rx <= 64 }', '${ 0.05 <= threshold <= 0.95 }', '${ max_offset is None or 0 <= max_offset <= samp_rate / 4 }', '${ samp_rate > 0 }', '${ status_period == 0 or status_period * samp_rate >= 1000 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.burst_detector(${burst}, ${n_rx}, threshold=${threshold}, max_offset=${max_offset}, samp_rate=${samp_rate}, whiten=${whiten}, status_period=${status_period})'}
documentation: |-
  Finds bursts on all antennas together and at any gain, with their timing and frequency offset.

  Input:
    rx: One port per antenna.

  Output:
    rx: Only the bursts, corrected and with a power of 1. A frame_start tag on each has what was measured.
    status (optional): What the method status gives.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Threshold: The share of the training that must fit. The range is 0.05 to 0.95.
    Largest offset (Hz): The largest frequency offset, in Hz. None is 0.04 of the sample rate.
    Sample rate: Samples per second.
    Whiten: Works on whitened antennas, which rejects an interferer if there are antennas to spare. The interferer stays in the output.
    Status period (s): The seconds of input between two reports on the port status. 0 is none.
file_format: 1
