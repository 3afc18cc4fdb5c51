label: MIMO Demapper
help: Turns equalised symbols into bits or soft bits, as from an IRC Receiver or a Linear Detector.

parameters:
  codebook:
  output:
  soft:
  llr_scale:
  llr_clip:

inputs:
  symbols:
    count: codebook.n_tx
    help: One port per transmit antenna, with unit gain.
  var:
    dtype: float
    count: codebook.n_tx
    help: Their noise variances. A symbol with an infinite one counts for nothing.
outputs:
  out:
