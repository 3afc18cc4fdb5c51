label: Linear Detector
base: detector
help: Zero forcing or MMSE equalisation, with the channel known, and then the nearest codeword.

parameters:
  codebook: {help: Any codebook. Spatial multiplexing may have any size.}
  n_rx: {initial: 4}
  noise_var: {default: 1, initial: 1}
  hold:
  output:
    options: {bits: Bits, soft: Soft bits, symbols: Symbols}
  soft:
  llr_scale:
  llr_clip:
  method:
    type: choice
    default: mmse
    label: Method
    options: {mmse: MMSE, zf: Zero forcing}
    help: MMSE needs the true noise variance. Zero forcing needs at least as many receive as transmit
      antennas.
  symbols: {like: symbol_output}

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one realigns a codebook
      of several slots.
  csi:
outputs:
  out:
    dtype: ${ 'complex' if output == 'symbols' else 'float' if output == 'soft' else 'byte' }
    help: One bit per byte; max-log soft bits ln P(1)/P(0) as floats; or, on one port per transmit
      antenna, its symbols with unit gain. NaN, infinity, silence or a channel that cannot be
      inverted gives soft bits and symbols of 0.
    multiplicity: ${ mimosm.companion.ports(id, 'tx', codebook, 'n_tx') if output == 'symbols'
      else 1 }
  var:
    dtype: float
    hide: ${ output != 'symbols' }
    optional: true
    help: With symbols, the variance of each one's noise and interference. It is infinite where
      they are unusable.
    multiplicity: ${ mimosm.companion.ports(id, 'tx', codebook, 'n_tx') if output == 'symbols'
      else 1 }

checks:
- output != 'soft' or noise_var > 0
- n_rx >= codebook.n_tx or method == 'mmse' and noise_var > 0
- >-
  'the codebook is smx or small enough to search' and mimosm.linear_detector(codebook, 1, symbols=output
  == 'symbols')
