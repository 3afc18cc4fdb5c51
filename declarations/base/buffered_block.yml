base: gr::block
help: The base of the blocks whose output does not keep step with their input.

methods:
  process:
    parameters:
      rx:
        type: array
        help: The samples [antenna, time].
      last: {type: bool, default: false, help: These samples end the stream.}
    returns: NDArray[np.complex64]
    cpp: process(self, ...)
    help: Runs the block without the scheduler. Each call continues the stream.
  reset: {help: Goes back to the start of the stream.}
