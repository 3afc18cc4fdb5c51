# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_frequency_shift
label: MIMO Frequency Shift
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: shifts, label: Shifts, dtype: real_vector, default: '[0, 0]'}
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
inputs:
- {label: in, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input in'', len(shifts)) }'}
outputs:
- {label: out, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output out'', len(shifts)) }'}
asserts: ['${ 1 <= len(shifts) <= 64 }', '${ samp_rate > 0 }', '${ 2 * max(map(abs, shifts)) <= samp_rate }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.frequency_shift(${shifts}, samp_rate=${samp_rate})'}
documentation: |-
  Moves each antenna by its own frequency, to apply an offset or to take a known one out. The phase does not drift.

  Input:
    in: One port per antenna.

  Output:
    out: One port per antenna.

  Parameters:
    Shifts: A frequency for each antenna, within half the sample rate.
    Sample rate: Samples per second. With the FFT size here, the shifts are in subcarrier spacings.
file_format: 1
