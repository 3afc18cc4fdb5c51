kind: function
header: ldpc_code.h
help: The bits per symbol and the code rate of a modulation and coding scheme of 3GPP TS 38.214.

parameters:
  index: {type: int, help: 'The MCS index, from 0.'}
  table: {type: int, default: 1, range: [1, 4], help: 'The table: 1 goes up to 64-QAM, 2 to 256-QAM and 4 to 1024-QAM, and 3 has the lowest rates.'}
returns: tuple[int, float]
