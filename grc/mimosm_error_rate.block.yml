id: mimosm_error_rate
label: Running Error Rate
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: bits_per_codeword
  label: Bits per codeword
  dtype: int
  default: '1'
- id: period
  label: Period (codewords)
  dtype: int
  default: '10000'
- id: window
  label: Window (periods)
  dtype: int
  default: '0'

inputs:
- label: sent
  dtype: byte
- label: received
  dtype: byte

outputs:
- label: ber
  dtype: float
  optional: true
- label: cer
  dtype: float
  optional: true
- id: rates
  domain: message
  optional: true

asserts:
- ${ 1 <= bits_per_codeword <= 65536 }
- ${ 1 <= period < 2**31 }
- ${ 0 <= window <= 1000000 }

templates:
  imports: from gnuradio import mimosm
  make: mimosm.error_rate(${bits_per_codeword}, ${period}, ${window})

documentation: |-
  Compares two bit streams, and reports the error rates once in every period.

  Input:
    sent, received: one bit per byte, aligned.

  Output (all optional, but cer needs ber connected):
    ber, cer: the bit and codeword error rates, one float per period, for a number sink.
    rates: the same as a dictionary with the keys ber and cer.

  Parameters:
    Bits per codeword: a codeword is wrong if any of its bits is. Use the codebook's attribute, as in book.bits.
    Period: codewords from one report to the next.
    Window: the rates cover this many periods, so that they follow a slider. 0 is everything since the start.

file_format: 1
