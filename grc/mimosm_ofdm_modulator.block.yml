# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ofdm_modulator
label: MIMO OFDM Modulator
category: '[MIMO]/Frame'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: fft_size, label: FFT size, dtype: int, default: '128'}
- {id: prefix, label: Cyclic prefix, dtype: raw, default: '32'}
- {id: subcarriers, label: Subcarriers, dtype: raw, default: None}
inputs:
- {label: in, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input in'', n_tx) }'}
outputs:
- {label: out, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output out'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= fft_size <= 65536 }', '${ ''each prefix is from 0 to fft_size'' and mimosm.ofdm_modulator(1, fft_size, prefix) }', '${ ''the subcarriers are different bins from -fft_size/2 to fft_size - 1'' and mimosm.ofdm_modulator(1, fft_size, 0, subcarriers) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.ofdm_modulator(${n_tx}, ${fft_size}, ${prefix}, subcarriers=${subcarriers})'}
documentation: |-
  Takes the inverse FFT and adds a cyclic prefix, for each antenna. The transform is unitary, so the SNR of an element is 1 / noise variance.

  Input:
    in: The elements of each symbol, in the order of Subcarriers.

  Output:
    out: Samples.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    FFT size: The bins of the FFT. The range is 1 to 65536.
    Cyclic prefix: Samples, or a list of lengths that repeats, such as [10] + [9]*6.
    Subcarriers: A pilot grid, or the FFT bin of each element of a symbol, which may be negative. The other bins, such as DC and the guard bands, are unused. None is all, from minus half the FFT size up.
file_format: 1
