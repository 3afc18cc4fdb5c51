label: MIMO Frequency Shift
help: Moves each antenna by its own frequency, to apply an offset or to take a known one out.
  The phase does not drift.

parameters:
  shifts:
    type: reals
    dtype: real_vector
    initial: '[0, 0]'
    label: Shifts
    check: 1 <= len(shifts) <= 64
    help: A frequency for each antenna, within half the sample rate.
  samp_rate:
    check: samp_rate > 0
    help: Samples per second. With the FFT size here, the shifts are in subcarrier spacings.

inputs:
  in: {count: len(shifts), help: One port per antenna.}
outputs:
  out: {dtype: false, count: len(shifts), help: One port per antenna.}

checks:
- 2 * max(map(abs, shifts)) <= samp_rate
