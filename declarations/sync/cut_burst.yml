kind: function
header: core/burst_cutter.h
help: An OFDM burst of any length from a recording, as [antenna, time]. Each antenna's DC is taken
  out, and then the frequency offset. The training gets a power of 1.
cpp: cut_burst(...)

parameters:
  format:
  rx:
    type: array
    help: The samples [antenna, time]. Some thousands on either side of the burst help to tell the
      DC from the signal.
  first: {type: int, help: The sample of rx at which the burst detector began the burst.}
  length: {type: int, help: The samples to cut.}
  frequency_offset: {type: real, label: false, default: required, help: In cycles per sample.}
  power_db: {type: real, help: 'Of the training, as the burst detector found it.'}
returns: NDArray[np.complex64]
