kind: function
header: core/burst_cutter.h
help: The data symbols of an OFDM burst, up to where its own power falls. What follows does not
  count, however strong.
cpp: burst_symbols(...)

parameters:
  format:
  rx: {type: array, help: 'What cut_burst gave, with as many samples as the burst could have.'}
  delay: {type: int, help: The burst detector's start less its first.}
returns: int
