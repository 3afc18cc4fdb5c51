label: Wi-Fi Receiver
base: gr::block
help: Decodes 802.11a, g and n at 20 MHz, with one to four streams, both guard intervals, STBC and
  A-MPDU. It counts and skips what it cannot decode.

parameters:
  n_rx: {default: 1, initial: 1, range: [1, 16], help: The receive antennas. A frame needs one for each stream.}
  detector:
    type: choice
    default: auto
    label: Detector
    options: {auto: Automatic, mmse: MMSE, ml: ML, kbest: K-best}
    help: What separates several streams. Automatic is ML where that is cheap, as for two streams,
      and otherwise K-best.
  whiten:
    type: bool
    default: false
    label: Whiten
    hide: part
    help: Rejects an interferer that is there during the training, if there are antennas to spare.
  k: {type: int, default: 16, label: Paths, hide: part, range: [1, 1024], help: The paths that K-best keeps.}

inputs:
  rx: {help: 'One port per receive antenna, at 20 MS/s.'}
outputs:
  pdus:
    domain: message
    optional: true
    help: Each MPDU with a good FCS, without that FCS. Its dictionary is the frame's, and has the
      channel as [56 subcarriers, n_rx, n_tx].
  frames:
    domain: message
    optional: true
    help: A dictionary for each frame, decoded or not, with start, rate_mbps, mcs, streams, good, bad,
      snr_db and frequency_offset. It holds no address and no payload.

checks:
- n_rx > 1 or not whiten

methods:
  process:
    parameters:
      rx: {type: array, help: 'The samples [antenna, time].'}
      last: {type: bool, default: false, help: These samples end the stream.}
    returns: list[dict[str, Any]]
    cpp: process(self, ...)
    help: Runs the block without the scheduler, continuing the stream. Returns each frame's
      dictionary, with its channel and its good MPDUs under the key packets.
  counts:
    returns: dict[str, int]
    cpp: counts(self)
    help: The frames so far, the skipped among them, the bad_headers, and the good and bad MPDUs.
  reset: {help: 'Goes back to the start of the stream, and clears the counts.'}
