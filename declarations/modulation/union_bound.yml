kind: function
header: codebook.h
help: The union bound on the error rate of ML detection in i.i.d. Rayleigh fading.
cpp: bound(...)

parameters:
  codebook:
  n_rx:
  snr_db:
    type: array
    help: The SNR in dB, or an array of them.
  kind:
    type: choice
    default: codeword
    options: [codeword, bit]
    help: Which error rate it bounds.
  error_var:
    type: array
    default: 0
    help: The variance per entry of an independent error in the detector's channel; a number,
      or one for each SNR.
  approximate:
    type: bool
    default: false
    help: Takes Karim's formula for that error, in place of the exact one.
returns: Any
