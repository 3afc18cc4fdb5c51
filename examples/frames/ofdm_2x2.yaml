# The 2x2 link of github.com/MeowLucian/SDR_Matlab_OFDM_802.11n, which has two samples for each of
# 802.11's. Both antennas send the training. Then they take alternate subcarriers, and swap.
transmitters: 2
fft_size: 128
prefix: 32
subcarriers: [-26:-1, 1:26]
pilots: {-21: 1, -7: 1, 7: 1, 21: -1}
data_symbols: 2
modulation: qpsk
training:
  guard: 64
  repeats: 2
  values: [1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1,
           1, -1, -1, 1, 1, -1, 1, -1, 1, -1, -1, -1, -1, -1, 1, 1, -1, -1, 1, -1, 1, -1, 1, 1, 1, 1]
sounding:
- gap: 32  # it copies the end of the second symbol, so it is no prefix of the first
  prefix: 0
  values:
  - &odd [0, 1, 0, 1, 0, 1, 0, -1, 0, -1, 0, 1, 0, 1, 0, 1, 0, 1, 0, -1, 0, 1, 0, -1, 0, 1,
          -1, 0, 1, 0, -1, 0, -1, 0, 1, 0, -1, 0, -1, 0, 1, 0, 1, 0, -1, 0, 1, 0, 1, 0, 1, 0]
  - &even [-1, 0, -1, 0, 1, 0, -1, 0, -1, 0, 1, 0, 1, 0, -1, 0, -1, 0, -1, 0, 1, 0, 1, 0, 1, 0,
           0, 1, 0, -1, 0, 1, 0, -1, 0, -1, 0, 1, 0, -1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1]
- prefix: 0
  values: [*even, *odd]
