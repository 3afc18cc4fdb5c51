label: STTC Encoder
help: Encodes packets with a space-time trellis code. Each starts in state 0, and a tail leads
  back there.

parameters:
  code:
  packet:

inputs:
  bits: {help: One per byte. Scramble them if the code is marked periodic.}
outputs:
  tx: {count: code.n_tx}
