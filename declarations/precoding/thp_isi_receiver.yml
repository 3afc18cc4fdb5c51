label: THP ISI Receiver
help: Receives a THP ISI Precoder with the same taps and modulation.

parameters:
  taps: {like: echo_taps}
  modulation: {like: qam}
  noise_var:
    default: 1
    hide: ${ 'none' if output == 'soft' else 'all' }
  output:
  soft:
  llr_scale:
  llr_clip:

inputs:
  rx: {count: false, help: One sample per symbol.}
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
