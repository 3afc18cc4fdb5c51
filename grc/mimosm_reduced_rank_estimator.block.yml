# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_reduced_rank_estimator
label: Reduced-Rank Estimator
category: '[MIMO]/Estimation'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: taps, label: Delay taps, dtype: int, default: '1'}
- {id: tx_order, label: TX order, dtype: int, default: '2'}
- {id: blocks, label: Frames per window, dtype: int, default: '1'}
- {id: time_order, label: Time order, dtype: int, default: '1'}
- {id: rx_order, label: RX order, dtype: int, default: '0', hide: part}
- {id: fft_size, label: FFT size, dtype: int, default: '0', hide: part}
- {id: iterations, label: Iterations, dtype: int, default: '0', hide: part}
- {id: start, label: Start direction, dtype: raw, default: None, hide: part}
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }', optional: true}
- {label: direction, dtype: float, optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ 1 <= n_rx <= 64 }', '${ 0 <= iterations <= 100 }', '${ start is None or abs(start) <= 0.5 }', '${ keep_pilots or grid.n_data > 0 }', '${ 1 <= taps <= min(grid.n_subcarriers, 1024) }', '${ 1 <= tx_order <= grid.n_tx }', '${ 1 <= time_order <= blocks <= 64 }', '${ 0 <= rx_order <= n_rx }', '${ fft_size == 0 or grid.subcarriers[-1] - grid.subcarriers[0] < fft_size <= 65536 }', '${ ''the grid has orthogonal pilots on every subcarrier, as a preamble has'' and mimosm.reduced_rank_estimator(grid, 1, 1, 1, keep_pilots=True) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.reduced_rank_estimator(${grid}, ${n_rx}, ${taps}, ${tx_order}, blocks=${blocks}, time_order=${time_order}, rx_order=${rx_order}, fft_size=${fft_size}, iterations=${iterations}, start=${start}, keep_pilots=${keep_pilots})'}
documentation: |-
  Fits the channel with a few delay taps, and with polynomials over time and over the arrays. It suits a linear transmit array with a narrow spread of angles, and finds the direction of departure.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    rx: The data elements.
    csi (optional): The estimate of H[rx][tx], row by row, for each element. Give a detector the hold 1.
    direction (optional): spacing x sin(angle), in wavelengths, for each window. NaN if the pilots are unusable.

  Parameters:
    Grid: The frame. It needs orthogonal pilots on every subcarrier, as the preamble preset has. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Delay taps: The delays run from 0 to this less 1, in samples of the FFT.
    TX order: The polynomials over the transmit array.
    Frames per window: The frames of a window, from 1 to 64. The channel is taken as constant within a frame.
    Time order: The polynomials over time.
    RX order: The polynomials over the receive array; 0 keeps all.
    FFT size: 0 is the span of the grid's subcarriers.
    Iterations: The rounds of the alternating fit of the direction. The range is 0 to 100.
    Start direction: The direction from which the fit starts. None starts from the phase between neighbouring antennas, which needs no rounds.
    Keep pilots: The outputs cover every element, and not only the data.
file_format: 1
