# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_phase_tracker
label: Phase Tracker
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- id: phase
  label: Oscillators
  dtype: enum
  default: common
  options: [common, independent, fixed]
  option_labels: [One at each end, One per transmitter, No tracking]
- id: track_clock
  label: Track the clock
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: whiten
  label: Whiten
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * burst.n_tx }', optional: true}
- {label: clock, dtype: float, optional: true}
- {label: offset, dtype: float, optional: true}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ 1 <= n_rx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.phase_tracker(${burst}, ${n_rx}, phase="${phase}", track_clock=${track_clock}, whiten=${whiten})'}
documentation: |-
  Estimates each burst's channel, and follows the phase and the sampling clock by the pilots.

  Input:
    rx: Whole bursts, from an OFDM Demodulator or a Symbol Sampler.

  Output:
    rx: Every element.
    csi (optional): The matrix of each.
    clock (optional): For each burst, the clock's offset in ppm.
    offset (optional): For each burst, the frequency that was left, in cycles per sample.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Oscillators: Whether the transmit antennas share an oscillator. If they do not, their phases against the first go into the csi.
    Track the clock: Also takes out the drift of the sampling clock.
    Whiten: Works on whitened antennas, which rejects an interferer if there are antennas to spare. The interferer stays in the output.
file_format: 1
