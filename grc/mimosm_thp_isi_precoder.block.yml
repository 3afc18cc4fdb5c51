# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_isi_precoder
label: THP ISI Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: taps, label: Taps, dtype: complex_vector, default: '[1, 0.9]'}
- {id: modulation, label: Modulation, dtype: string, default: 16qam}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: tx, dtype: complex}
asserts: ['${ 1 <= len(taps) <= 4096 }', '${ abs(taps[0]) >= 1e-4 * max(map(abs, taps)) > 0 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.thp_isi_precoder(${taps}, ${modulation})'}
documentation: |-
  Tomlinson-Harashima precoding in time: cancels the echoes of a known channel before they occur.

  Input:
    bits: One bit per byte.

  Output:
    tx: One sample per symbol, with a mean power of 1.

  Parameters:
    Taps: The channel's impulse response, of up to 4096 taps. Only the first carries the signal.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
file_format: 1
