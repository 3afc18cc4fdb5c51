label: EVM Meter
help: Each stream's error vector magnitude, behind the MMSE equaliser and against the decisions.

parameters:
  codebook:
  n_rx:
  uses:
    type: int
    initial: 1152
    label: Channel uses
    help: The channel uses of a frame.

inputs:
  rx:
    help: A detector's samples, at a noise variance near 1.
  csi:
    help: Its matrices, one for each sample.
  soft: {dtype: float, help: Its soft bits.}
outputs:
  evm:
    dtype: float
    vlen: codebook.n_tx
    help: In dB, one vector for each frame.

checks:
- 1 <= uses <= 2**22 and uses % codebook.slots == 0
