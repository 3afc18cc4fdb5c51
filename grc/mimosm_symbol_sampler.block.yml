id: mimosm_symbol_sampler
label: Symbol Sampler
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

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: clock
  dtype: float
  optional: true

asserts:
- ${ isinstance(burst, mimosm.burst_format) }
- ${ not burst.fft_size }
- ${ 1 <= n_rx <= 64 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.symbol_sampler(${burst}, ${n_rx})

documentation: |-
  The matched filter for single-carrier bursts. It finds each antenna's timing, and follows the clock.

  Input:
    rx: from a Burst Detector.

  Output:
    rx: the symbols. clock (optional): its offset in ppm, for each burst.

  Parameters:
    Format: the ID of a MIMO Burst Format.

file_format: 1
