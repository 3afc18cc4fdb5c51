# A frame description with every key.
transmitters: 2
independent_oscillators: true
sample_rate: 1e6
modulation: 16qam
fft_size: 32
prefix: 8
subcarriers: [-8:-1, 1:8]
pilots: {-6: 1, -2: -1, 3: 1j, 7: 1}
header_symbols: 5
data_symbols: auto
training:
  in_turn: true
  guard: 16
  repeats: 3
  values: [1, -1, 1j, 1, 1, -1j, -1, 1, 1j, 1j, -1, 1, -1j, 1, -1, -1]
