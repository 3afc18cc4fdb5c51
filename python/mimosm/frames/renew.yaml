# The uplink of the RENEW project's recordings: two users, each with its own oscillator.
transmitters: 2
independent_oscillators: true
sample_rate: 5e6
fft_size: 64
prefix: 16
subcarriers: [-26:-1, 1:26]
pilots: {-21: -1, -7: 1, 7: 1, 21: 1}
data_symbols: auto
training:  # the long training field of 802.11a
  in_turn: true
  guard: 32
  repeats: 2
  values: [1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1,
           1, -1, -1, 1, 1, -1, 1, -1, 1, -1, -1, -1, -1, -1, 1, 1, -1, -1, 1, -1, 1, -1, 1, 1, 1, 1]
