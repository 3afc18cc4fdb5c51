# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_packet_deframer
label: Packet Deframer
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
- {id: streams, label: EVM streams, dtype: int, default: '0'}
inputs:
- {label: soft, dtype: float}
- {label: header, dtype: byte}
- {label: evm, dtype: float, vlen: '${ max(streams, 1) }', hide: '${ not streams }'}
outputs:
- {label: done, dtype: float, optional: true}
- {domain: message, id: pdus, optional: true}
asserts: ['${ 0 <= streams <= 64 }', '${ ''a PDU of the MTU fits in 256 bursts'' and mimosm.packet_framer(capacity, str(coding), mtu) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.packet_deframer(${capacity}, coding="${coding}", mtu=${mtu}, streams=${streams})'}
documentation: |-
  Undoes a Packet Framer.

  Input:
    soft: Soft bits.
    header: From a Header Parser.
    evm: From an EVM Meter.

  Output:
    done (optional): 1 for each burst that completes a PDU.
    pdus (optional): Those with the right CRC, and what the earlier blocks have measured.

  Parameters:
    Capacity (bits): The payload's bits in a burst: format.payload // codebook.slots * codebook.bits.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
    MTU (bytes): The most bytes of a PDU.
    EVM streams: The transmit antennas for the input evm, or 0 for no such input. The range is 0 to 64.
file_format: 1
