label: LTE MIB Receiver
base: gr::block
help: Finds the LTE cells on a carrier, follows them, and decodes the master information block (MIB)
  of each frame. It takes FDD and TDD with 1, 2 or 4 ports and the normal prefix, at clock errors up
  to 120 ppm.

parameters:
  n_rx: {default: 1, initial: 1, range: [1, 16]}
  detector:
    type: choice
    default: lmmse
    label: Detector
    options: {ls: Least squares, lmmse: LMMSE, robust: Robust}
    help: How the pilots are used. The last two choose among several channel models.
  whiten:
    type: bool
    default: true
    label: Whiten
    hide: part
    help: Notches spurs, trusts noisy tones less, and with several antennas rejects interference by its direction.
  cancel:
    type: bool
    default: true
    label: Cancel cells
    hide: part
    help: Subtracts each cell that is decoded, to uncover the cells that collide with it.
  max_offset:
    type: real
    default: 150000
    initial: 150e3
    range: [0, 400000]
    check: false
    help: The largest frequency offset in Hz. The search takes time in proportion.

inputs:
  rx: {help: 'One port per receive antenna, at 1.92 MS/s.'}
outputs:
  mibs:
    domain: message
    optional: true
    help: A dictionary for each MIB, with cell, duplex, ports, resource_blocks, frame_number,
      phich_duration, phich_resource, payload, start (in samples), frequency_offset (Hz), clock_ppm
      and snr_db.
  channels:
    domain: message
    optional: true
    help: The same dictionary in a PDU, with the channel as [72 tones, n_rx, ports].

methods:
  process:
    parameters:
      rx: {type: array, help: 'The samples [antenna, time].'}
      last: {type: bool, default: false, help: These samples end the stream.}
    returns: list[dict[str, Any]]
    cpp: process(self, ...)
    help: Runs the block without the scheduler, continuing the stream. Returns each MIB's
      dictionary, with the channel under the key channel.
  cells:
    returns: list[dict[str, Any]]
    cpp: cells(self)
    help: The cells so far, each with cell, duplex, ports, resource_blocks, frames, mibs,
      frequency_offset and clock_ppm. mibs counts the frames that were decoded.
  reset: {help: Goes back to the start of the stream.}
