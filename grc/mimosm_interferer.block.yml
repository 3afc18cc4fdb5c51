id: mimosm_interferer
label: MIMO Interferer
category: '[MIMO]/Interference'
flags: [python]

parameters:
- id: stats
  label: Statistics
  dtype: raw
- id: sir_db
  label: SIR (dB)
  dtype: real
  default: '0'
- id: modulation
  label: Modulation
  dtype: string
  default: '16qam'
- id: grid
  label: Grid
  dtype: raw
  default: 'None'
- id: fft_size
  label: FFT size
  dtype: int
  default: '0'
  hide: ${ 'all' if grid is None else 'none' }
- id: prefix
  label: Prefix
  dtype: raw
  default: '0'
  hide: ${ 'none' if fft_size else 'all' }
- id: delay
  label: Delay
  dtype: int
  default: '0'
  hide: ${ 'none' if grid is None or fft_size else 'all' }
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: seed
  label: Seed
  dtype: int
  default: '1'
  hide: part
- id: data
  label: Data
  dtype: bool
  default: 'True'
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', stats, 'n_rx') }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', stats, 'n_rx') }

asserts:
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ -200 <= sir_db <= 200 }
- ${ 'the modulation is a constellation, such as qpsk or 16qam' and mimosm.codebook('smx-1tx-' + modulation) }
- ${ grid is None or grid.n_tx == stats.n_tx }
- ${ grid is not None or not fft_size }
- ${ 0 <= delay <= 2**24 }
- ${ not delay or grid is None or fft_size }
- ${ 0 <= hold < 2**31 }
- ${ 0 <= seed < 2**64 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.interferer(${stats}, ${sir_db}, ${modulation}, ${delay}, ${grid}, ${fft_size}, ${prefix}, ${hold}, ${seed}, ${data})
  callbacks:
  - set_sir_db(${sir_db})

documentation: |-
  Adds another transmitter, with random data and its own channel. It sends one stream, on all its antennas alike.

  Input, Output: one port per receive antenna.

  Parameters:
    Statistics: of its channel.
    SIR: against a wanted power of 1.
    Grid: None is one carrier. Otherwise it sends these frames, pilots included, on the elements.
    FFT size, Prefix: with them it sends OFDM samples instead.
    Delay: samples. With a grid it needs the FFT size.
    Hold: samples per channel matrix, or on the elements frames per draw.
    Seed: it must differ from the wanted channel's.
    Data: False sends only the pilots.

file_format: 1
