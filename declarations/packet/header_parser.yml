label: Header Parser
help: Decodes each burst's header, and restores a precoder's update tag.

parameters:
  format: {check: burst.header >= 70}
  n_rx:

inputs:
  rx:
    help: The data of the format's grid, from a Noise Estimator.
  csi: {vlen: n_rx * burst.n_tx, help: Its matrices.}
outputs:
  rx:
    help: The payload, for a detector with a noise variance of 1.
  csi: {vlen: n_rx * burst.n_tx, help: Its matrices.}
  header:
    dtype: byte
    help: For a Packet Deframer. After a wrong CRC, it and the csi are zeros.
