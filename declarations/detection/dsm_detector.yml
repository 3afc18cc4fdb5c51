label: DSM Detector
help: The exact ML detector of differential spatial modulation. It needs no channel estimate,
  only a channel that stays about the same for two codewords.

parameters:
  n_tx: {range: [1, 8]}
  n_rx:
  modulation: {like: slot_psk}
  block: {like: dsm_block}

inputs:
  rx: {like: frames}
outputs:
  bits:
attributes:
  bits: {returns: int, help: Bits per codeword.}
