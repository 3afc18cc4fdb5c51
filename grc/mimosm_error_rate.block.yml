# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_error_rate
label: Running Error Rate
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: bits_per_codeword, label: Bits per codeword, dtype: int, default: '1'}
- {id: period, label: Period (codewords), dtype: int, default: '10000'}
- {id: window, label: Window (periods), dtype: int, default: '0'}
inputs:
- {label: sent, dtype: byte}
- {label: received, dtype: byte}
outputs:
- {label: ber, dtype: float, optional: true}
- {label: cer, dtype: float, optional: true}
- {domain: message, id: rates, optional: true}
asserts: ['${ 1 <= bits_per_codeword <= 65536 }', '${ 1 <= period < 2**31 }', '${ 0 <= window <= 1000000 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.error_rate(bits_per_codeword=${bits_per_codeword}, period=${period}, window=${window})'}
documentation: |-
  Compares two bit streams, and reports the error rates once in every period.

  Input:
    sent: One bit per byte.
    received: The same, aligned with it.

  Output:
    ber (optional): The bit error rate, one float per period, for a number sink.
    cer (optional): The codeword error rate. It needs ber to be connected.
    rates (optional): Both as a dictionary with the keys ber and cer.

  Parameters:
    Bits per codeword: A codeword is wrong if any of its bits is. Use the codebook's attribute, as in book.bits. The range is 1 to 65536.
    Period (codewords): Codewords from one report to the next.
    Window (periods): The rates cover this many periods, so that they follow a slider. 0 is everything since the start. The range is 0 to 1000000.
file_format: 1
