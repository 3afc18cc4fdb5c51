# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_packet_framer
label: Packet Framer
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: capacity, label: Capacity (bits), dtype: int, default: '4608'}
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding]
- {id: mtu, label: MTU (bytes), dtype: int, default: '1500'}
- {id: max_backlog, label: Largest backlog, dtype: int, default: '0', hide: '${ ''none'' if max_backlog else ''part'' }'}
inputs:
- {domain: message, id: pdus}
outputs:
- {label: bits, dtype: byte}
- {label: header, dtype: byte}
asserts: ['${ max_backlog >= 0 }', '${ ''a PDU of the MTU fits in 256 bursts'' and mimosm.packet_framer(capacity, str(coding), mtu) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.packet_framer(${capacity}, coding="${coding}", mtu=${mtu}, max_backlog=${max_backlog})'}
documentation: |-
  Adds a CRC to each PDU and cuts it into bursts, which it codes, interleaves and scrambles.

  Input:
    pdus: Bytes. One above the MTU is refused with a message.

  Output:
    bits: For a mapper or a precoder.
    header: 32 bits per burst, for a Header Insert.

  Parameters:
    Capacity (bits): The payload's bits in a burst: format.payload // codebook.slots * codebook.bits.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
    MTU (bytes): The most bytes of a PDU.
    Largest backlog: The most PDUs that may wait. Further ones are refused and counted. 0 is no limit.
file_format: 1
