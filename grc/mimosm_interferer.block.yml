# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_interferer
label: MIMO Interferer
category: '[MIMO]/Interference'
flags: [python]
parameters:
- {id: stats, label: Statistics, dtype: raw}
- {id: sir_db, label: SIR (dB), dtype: real, default: '0'}
- {id: modulation, label: Modulation, dtype: string, default: 16qam}
- {id: delay, label: Delay, dtype: int, default: '0', hide: '${ ''none'' if grid is None or fft_size else ''all'' }'}
- {id: grid, label: Grid, dtype: raw, default: None}
- {id: fft_size, label: FFT size, dtype: int, default: '0', hide: '${ ''all'' if grid is None else ''none'' }'}
- {id: prefix, label: Prefix, dtype: raw, default: '0', hide: '${ ''none'' if fft_size else ''all'' }'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: seed, label: Seed, dtype: int, default: '1', hide: part}
- id: data
  label: Data
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', stats, ''n_rx'') }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', stats, ''n_rx'') }'}
asserts: ['${ isinstance(stats, mimosm.channel_stats) }', '${ -200 <= sir_db <= 200 }', '${ ''the modulation is a constellation, such as qpsk or 16qam'' and mimosm.codebook(''smx-1tx-'' + modulation) }', '${ 0 <= delay <= 2**24 }', '${ 0 <= hold < 2**31 }', '${ 0 <= seed < 2**64 }', '${ grid is None or grid.n_tx == stats.n_tx }', '${ grid is not None or not fft_size }', '${ not delay or grid is None or fft_size }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.interferer(${stats}, sir_db=${sir_db}, modulation=${modulation}, delay=${delay}, grid=${grid}, fft_size=${fft_size}, prefix=${prefix}, hold=${hold}, seed=${seed}, data=${data})
  callbacks: ['set_sir_db(${sir_db})']
documentation: |-
  Adds another transmitter, with random data and its own channel. It sends one stream, on all its antennas alike.

  Input:
    rx: One port per receive antenna.

  Output:
    rx: The same, with the interference.

  Parameters:
    Statistics: What its channel is like. Give the ID of a MIMO Channel Statistics block.
    SIR (dB): The signal-to-interference ratio in dB, against a wanted power of 1. The range is -200 to 200.
    Modulation: Its constellation, such as qpsk or 16qam.
    Delay: Its delay in samples. With a grid it needs the FFT size.
    Grid: Where pilots and data sit in a frame.
    FFT size: Unless it is 0, it sends the grid as OFDM samples.
    Prefix: The cyclic prefix of those.
    Hold: Samples per channel matrix, or on the elements frames per draw.
    Seed: It must differ from the wanted channel's.
    Data: False sends only the pilots.
file_format: 1
