base: gr::block
help: The base of the blocks that work frame by frame.

methods:
  process:
    parameters:
      '*args':
        type: any
        help: 'One array per input: [antenna, time] for a group of antennas, and [item, n_rx,
          n_tx] for csi. A source takes a count instead.'
    returns: Any
    cpp: process(self, ...)
    help: Runs the block on arrays, without the scheduler and with the GIL released. It returns
      the output, or a tuple if there are several. Each call continues the stream, and an incomplete
      last frame is left out.
  reset: {help: Goes back to the start of the stream.}
