label: Pulse Shaper
help: Gives single-carrier bursts their root-raised-cosine pulses.

parameters:
  format: {check: not burst.fft_size}

inputs:
  tx: {count: burst.n_tx, help: The symbols of whole bursts.}
outputs:
  tx: {count: burst.n_tx, help: Their samples.}
