# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_symbol_sampler
label: Symbol Sampler
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: clock, dtype: float, optional: true}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ not burst.fft_size }', '${ 1 <= n_rx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.symbol_sampler(${burst}, ${n_rx})'}
documentation: |-
  The matched filter for single-carrier bursts. It finds each antenna's timing, and follows the clock.

  Input:
    rx: From a Burst Detector.

  Output:
    rx: The symbols.
    clock (optional): For each burst, the clock's offset in ppm.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
    RX antennas: The receive antennas. The range is 1 to 64.
file_format: 1
