label: Symbol Sampler
help: The matched filter for single-carrier bursts. It finds each antenna's timing, and follows
  the clock.

parameters:
  format: {check: not burst.fft_size}
  n_rx:

inputs:
  rx: {help: From a Burst Detector.}
outputs:
  rx: {help: The symbols.}
  clock:
    dtype: float
    optional: true
    help: For each burst, the clock's offset in ppm.
