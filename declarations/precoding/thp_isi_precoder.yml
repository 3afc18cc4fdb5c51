label: THP ISI Precoder
help: 'Tomlinson-Harashima precoding in time: cancels the echoes of a known channel before they
  occur.'

parameters:
  taps: {like: echo_taps}
  modulation: {like: qam}

inputs:
  bits:
outputs:
  tx:
    count: false
    help: One sample per symbol, with a mean power of 1.
