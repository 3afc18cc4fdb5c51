label: MIMO Mapper
help: 'Sends the codeword of each label: ESM, SM, spatial multiplexing or any other codebook.'

parameters:
  codebook:

inputs:
  bits:
    help: One bit per byte, a label's most significant bit first.
outputs:
  tx:
    count: codebook.n_tx
    help: One port per transmit antenna. Together they have a mean energy of 1 per sample.
