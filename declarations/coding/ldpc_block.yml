help: The base of ldpc_encoder and ldpc_decoder.
attributes:
  code: {returns: ldpc_code, help: The code.}
