label: OSTBC Combiner
base: detector
help: The linear combiner of an orthogonal space-time block code, and the fast detector of STBC-SM.
  It is exact ML while the channel stays the same for a codeword.

parameters:
  codebook:
    check: "'the codebook is alamouti, ostbc or stbcsm' and codebook.code_symbols"
    help: An orthogonal code or STBC-SM, such as alamouti-qpsk, ostbc-3tx-r12-16qam or stbcsm-4tx-qpsk.
      STBC-SM gives no symbols.
  n_rx:
  noise_var: {default: 1, initial: 1}
  hold:
  output:
    options: {bits: Bits, soft: Soft bits, symbols: Symbols}
  soft:
  llr_scale:
  llr_clip:
  symbols: {like: symbol_output}

inputs:
  rx: {help: One port per receive antenna. A frame_start tag on the first one realigns.}
  csi:
outputs:
  out:
    dtype: ${ 'complex' if output == 'symbols' else 'float' if output == 'soft' else 'byte' }
    help: One bit per byte; max-log soft bits ln P(1)/P(0) as floats; or the code's symbols, with
      unit gain and unit mean energy.
  var:
    dtype: float
    hide: ${ output != 'symbols' }
    optional: true
    help: The variance of each symbol's noise.

checks:
- output != 'symbols' or not codebook.name.startswith('stbcsm')
- output != 'soft' or noise_var > 0
