base: gr::block
help: The block within a packet_rx with an adaptive format. Its message ports are pdus, feedback
  and status.

parameters:
  format:
  n_rx: {range: [1, 16]}
  mtu:
  detector:
    type: text
    default: ml
    help: One of ml, mmse, zf, combiner, sphere, kbest, ep, mmse-pic and vblast. ML takes the
      codebooks that it cannot.
  feedback: {type: int, default: 0, options: false, struct: false, help: Bursts between two recommendations of a mode. 0 is none.}
  threshold:
  max_offset:
  samp_rate:
  whiten: {like: reject_interference}
  status_period:

attributes:
  recommended:
    returns: tuple[str, str] | None
    cpp: recommended(self)
    help: The codebook and the coding of the last recommendation.

methods:
  process:
    parameters:
      rx: {type: array, help: 'The samples [antenna, time].'}
      last: {type: bool, default: false, help: These samples end the stream.}
    returns: list[bytes]
    cpp: process(self, ...)
    help: Runs the block without the scheduler, continuing the stream. Returns the PDUs' bytes.
  counts:
    returns: dict[str, int]
    cpp: counts(self)
    help: The bursts, bad_headers, packets and bad_packets so far.
  status:
    returns: dict[str, Any]
    cpp: status(self)
    help: What the input has been like since the last status, as burst_detector gives it.
  reset: {help: 'Goes back to the start of the stream, and clears the counts.'}
