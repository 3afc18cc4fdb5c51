label: Packet Deframer
help: Undoes a Packet Framer.

parameters:
  capacity:
  coding:
  mtu:
  streams:
    type: int
    default: 0
    label: EVM streams
    range: [0, 64]
    help: The transmit antennas for the input evm, or 0 for no such input.

inputs:
  soft: {dtype: float, help: Soft bits.}
  header: {dtype: byte, help: From a Header Parser.}
  evm:
    dtype: float
    hide: ${ not streams }
    vlen: max(streams, 1)
    help: From an EVM Meter.
outputs:
  done: {dtype: float, optional: true, help: 1 for each burst that completes a PDU.}
  pdus:
    domain: message
    optional: true
    help: Those with the right CRC, and what the earlier blocks have measured.

checks:
- >-
  'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(capacity, str(coding), mtu)

methods:
  counts:
    returns: dict[str, int]
    cpp: counts(self)
    help: The bursts, bad_headers, packets and bad_packets so far.
  packets:
    returns: list[bytes]
    cpp: packets(self)
    help: Takes the PDUs that process has completed since the last call.
