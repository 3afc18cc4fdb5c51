label: MIMO Interferer
module: interference
help: Adds another transmitter, with random data and its own channel. It sends one stream, on
  all its antennas alike.

parameters:
  stats: {help: What its channel is like.}
  sir_db:
    type: real
    default: 0
    setter: true
    label: SIR (dB)
    range: [-200, 200]
    help: The signal-to-interference ratio in dB, against a wanted power of 1.
  modulation:
    type: text
    default: 16qam
    label: Modulation
    check: >-
      'the modulation is a constellation, such as qpsk or 16qam' and mimosm.codebook('smx-1tx-'
      + modulation)
    help: Its constellation, such as qpsk or 16qam.
  delay:
    type: int
    default: 0
    label: Delay
    hide: ${ 'none' if grid is None or fft_size else 'all' }
    check: 0 <= delay <= 2**24
    help: Its delay in samples. With a grid it needs the FFT size.
  grid: {type: optional grid, default: null}
  fft_size:
    type: int
    default: 0
    label: FFT size
    hide: ${ 'all' if grid is None else 'none' }
    help: Unless it is 0, it sends the grid as OFDM samples.
  prefix:
    type: array
    default: 0
    label: Prefix
    hide: ${ 'none' if fft_size else 'all' }
    help: The cyclic prefix of those.
  hold:
    help: Samples per channel matrix, or on the elements frames per draw.
  seed: {default: 1, help: It must differ from the wanted channel's.}
  data:
    type: bool
    default: true
    label: Data
    hide: part
    help: False sends only the pilots.

inputs:
  rx: {count: stats.n_rx}
outputs:
  rx:
    count: stats.n_rx
    help: The same, with the interference.

checks:
- grid is None or grid.n_tx == stats.n_tx
- grid is not None or not fft_size
- not delay or grid is None or fft_size
