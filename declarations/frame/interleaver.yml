label: MIMO Interleaver
help: A block interleaver for all antennas at once, so that neighbours in a packet meet independent
  fades.

parameters:
  n_tx:
  length: {like: packet_length}
  depth:

inputs:
  tx:
outputs:
  tx:

checks:
- length * depth * n_tx <= 2**25
