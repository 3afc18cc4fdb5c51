# What packet_tx sends by default from two antennas.
transmitters: 2
fft_size: 64
prefix: 16
header_symbols: 3
data_symbols: 24
