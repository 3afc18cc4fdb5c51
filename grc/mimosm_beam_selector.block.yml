# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_beam_selector
label: Beam Selector
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- id: rule
  label: Choose by
  dtype: enum
  default: direction
  options: [direction, search]
  option_labels: [Direction, Search over csi]
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: words, label: Words, dtype: int, default: '64'}
- {id: streams, label: Streams, dtype: int, default: '1'}
- {id: offset, label: Offset, dtype: raw, default: None, hide: '${ ''part'' if rule == ''direction'' else ''all'' }'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2', hide: '${ ''none'' if rule == ''search'' else ''all'' }'}
- {id: period, label: Period, dtype: int, default: '1'}
inputs:
- {label: in, dtype: '${ ''complex'' if rule == ''search'' else ''float'' }', vlen: '${ n_rx * n_tx if rule == ''search'' else 1 }'}
outputs:
- {label: index, dtype: float, optional: true}
- {domain: message, id: feedback, optional: true}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= words <= 65536 }', '${ offset is None or abs(offset) <= 1 }', '${ 1 <= period <= 2**22 }', '${ 1 <= streams <= min(n_tx, 16) }', '${ words * n_tx * streams <= 2**22 }', '${ rule == ''direction'' or streams <= n_rx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.beam_selector(${n_tx}, words=${words}, streams=${streams}, offset=${offset}, n_rx=${ n_rx if rule == ''search'' else 0 }, period=${period})'}
documentation: |-
  Picks a precoder from a codebook of rotated DFT beams, and sends the choice as a message.

  Input:
    in: The direction from a Reduced-Rank Estimator, which is rounded to a word; or csi, for which all words are tried and the largest least singular value of H F wins.

  Output:
    index (optional): The word, or -1 if the input is unusable.
    feedback (optional): A dictionary with update (the period's number, from 1), index, n_tx, streams, and precoder row by row. Unusable input sends none.

  Parameters:
    Choose by: Whether the input is a direction or csi.
    TX antennas: The transmit antennas. The range is 1 to 64.
    Words: The size of the codebook. The range is 1 to 65536.
    Streams: The columns of a precoder, each of length 1.
    Offset: Added to the direction. None centres the beams on it.
    RX antennas: The receive antennas of the input csi. With 0 the input is a direction.
    Period: Input items per choice. The last of them decides.
file_format: 1
