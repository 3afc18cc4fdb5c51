id: mimosm_frequency_shift
label: MIMO Frequency Shift
category: '[MIMO]/Channel'
flags: [python]

parameters:
- id: shifts
  label: Shifts
  dtype: real_vector
  default: '[0, 0]'
- id: samp_rate
  label: Sample rate
  dtype: real
  default: 'samp_rate'

inputs:
- label: in
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'in', len(shifts)) }

outputs:
- label: out
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'out', len(shifts)) }

asserts:
- ${ 1 <= len(shifts) <= 64 }
- ${ 2 * max(map(abs, shifts)) <= samp_rate }
- ${ samp_rate > 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.frequency_shift(${shifts}, ${samp_rate})

documentation: |-
  Moves each antenna by its own frequency, to apply an offset or to take a known one out. The phase does not drift.

  Input, Output: one port per antenna.

  Parameters:
    Shifts: one for each antenna, within half the sample rate.
    Sample rate: with the FFT size here, the shifts are in subcarrier spacings.

file_format: 1
