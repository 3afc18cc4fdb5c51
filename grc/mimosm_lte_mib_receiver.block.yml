# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_lte_mib_receiver
label: LTE MIB Receiver
category: '[MIMO]/Standards'
flags: [python]
parameters:
- {id: n_rx, label: RX antennas, dtype: int, default: '1'}
- id: detector
  label: Detector
  dtype: enum
  default: lmmse
  options: [ls, lmmse, robust]
  option_labels: [Least squares, LMMSE, Robust]
- id: whiten
  label: Whiten
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: cancel
  label: Cancel cells
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: max_offset, label: Largest offset (Hz), dtype: real, default: 150e3, hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {domain: message, id: mibs, optional: true}
- {domain: message, id: channels, optional: true}
asserts: ['${ 1 <= n_rx <= 16 }', '${ 0 <= max_offset <= 400000 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.lte_mib_receiver(n_rx=${n_rx}, detector="${detector}", whiten=${whiten}, cancel=${cancel}, max_offset=${max_offset})'}
documentation: |-
  Finds the LTE cells on a carrier, follows them, and decodes the master information block (MIB) of each frame. It takes FDD and TDD with 1, 2 or 4 ports and the normal prefix, at clock errors up to 120 ppm.

  Input:
    rx: One port per receive antenna, at 1.92 MS/s.

  Output:
    mibs (optional): A dictionary for each MIB, with cell, duplex, ports, resource_blocks, frame_number, phich_duration, phich_resource, payload, start (in samples), frequency_offset (Hz), clock_ppm and snr_db.
    channels (optional): The same dictionary in a PDU, with the channel as [72 tones, n_rx, ports].

  Parameters:
    RX antennas: The receive antennas. The range is 1 to 16.
    Detector: How the pilots are used. The last two choose among several channel models.
    Whiten: Notches spurs, trusts noisy tones less, and with several antennas rejects interference by its direction.
    Cancel cells: Subtracts each cell that is decoded, to uncover the cells that collide with it.
    Largest offset (Hz): The largest frequency offset in Hz. The search takes time in proportion. The range is 0 to 400000.
file_format: 1
