label: Packet Framer
base: gr::block
help: Adds a CRC to each PDU and cuts it into bursts, which it codes, interleaves and scrambles.

parameters:
  capacity:
  coding:
  mtu:
  max_backlog:

inputs:
  pdus: {domain: message, help: Bytes. One above the MTU is refused with a message.}
outputs:
  bits: {help: For a mapper or a precoder.}
  header:
    dtype: byte
    help: 32 bits per burst, for a Header Insert.

checks:
- >-
  'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(capacity, str(coding), mtu)
attributes:
  bytes_per_burst: int
  refused:
    returns: int
    help: The messages that were too long, no PDUs, or beyond max_backlog.
  overflowed:
    returns: int
    help: The PDUs that were beyond max_backlog.
  backlog:
    returns: int
    help: The PDUs that wait.

methods:
  process:
    parameters:
      data: {type: bytes, help: The PDU.}
    returns: tuple[NDArray[np.uint8], NDArray[np.uint8]]
    cpp: process(self, ...)
    help: Both outputs for one PDU, without the scheduler.
