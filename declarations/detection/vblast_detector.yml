label: V-BLAST Detector
base: layered_receiver
help: Detects one layer after another, and cancels each from its own decision.

parameters:
  codebook:
    check: "'the codebook is smx with one square QAM' and mimosm.vblast_detector(codebook, 64)"
    help: Spatial multiplexing with one square QAM, on up to 16 antennas.
  n_rx: {range: false}
  noise_var: {default: 1}
  hold:
  output:
  soft:
  llr_scale:
  llr_clip:
  method: {like: layer_method}
  ordering:

inputs:
  rx:
  csi:
outputs:
  out:
    help: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. They take the earlier
      decisions as right.

checks:
- codebook.n_tx <= n_rx <= 64
- output != 'soft' or noise_var > 0
