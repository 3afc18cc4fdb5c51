label: Running Error Rate
help: Compares two bit streams, and reports the error rates once in every period.

parameters:
  bits_per_codeword:
    type: int
    default: 1
    label: Bits per codeword
    range: [1, 65536]
    help: A codeword is wrong if any of its bits is. Use the codebook's attribute, as in book.bits.
  period:
    type: int
    default: 10000
    label: Period (codewords)
    check: 1 <= period < 2**31
    help: Codewords from one report to the next.
  window:
    type: int
    default: 0
    label: Window (periods)
    range: [0, 1000000]
    help: The rates cover this many periods, so that they follow a slider. 0 is everything since
      the start.

inputs:
  sent: {dtype: byte, help: One bit per byte.}
  received:
    dtype: byte
    help: The same, aligned with it.
outputs:
  ber:
    dtype: float
    optional: true
    help: The bit error rate, one float per period, for a number sink.
  cer:
    dtype: float
    optional: true
    help: The codeword error rate. It needs ber to be connected.
  rates:
    domain: message
    optional: true
    help: Both as a dictionary with the keys ber and cer.

methods:
  counts:
    returns: dict[str, int]
    cpp: counts(self)
    help: The totals since the start. bit_errors_squared sums the square of each codeword's errors.
