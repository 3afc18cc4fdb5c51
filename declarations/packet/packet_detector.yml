label: Packet Detector
help: An ML detector for the payload of bursts, which also uses the known zeros after a short PDU.

parameters:
  codebook:
    check: "'the codebook is small enough to search' and mimosm.ml_detector(codebook, 1)"
  n_rx:
  uses:
    type: int
    initial: 1152
    label: Channel uses
    help: Those of a burst's payload, format.payload.
  coding:

inputs:
  rx: {help: 'From a Header Parser, at a noise variance of 1.'}
  csi: {help: 'Its matrices, one for each sample.'}
  header: {dtype: byte, help: Its header.}
outputs:
  soft: {dtype: float, help: Soft bits for a Packet Deframer.}

checks:
- uses >= 16 and uses % codebook.slots == 0
