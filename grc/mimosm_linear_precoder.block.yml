id: mimosm_linear_precoder
label: Linear Precoder
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: method
  label: Method
  dtype: enum
  default: zf
  options: [zf, mmse, svd]
  option_labels: [Zero forcing, MMSE, SVD]
- id: streams
  label: Streams
  dtype: int
  default: '0'
  hide: ${ 'none' if method == 'svd' else 'all' }
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
  hide: ${ 'none' if method == 'mmse' else 'all' }
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: ${ 'part' if feedback == 'messages' else 'all' }
- id: design_only
  label: Design only
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part

inputs:
- label: in
  dtype: complex
  multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'in', ((streams or min(n_tx, n_rx)) if method == 'svd' else n_rx)) }
  vlen: ${ n_rx * n_tx if design_only else 1 }
- label: csi
  dtype: complex
  vlen: ${ n_rx * n_tx }
  hide: ${ feedback == 'messages' or design_only }
- domain: message
  id: feedback
  optional: true
  hide: ${ feedback != 'messages' }

outputs:
- label: out
  dtype: complex
  multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'out', n_tx) }
  vlen: ${ n_tx * ((streams or min(n_tx, n_rx)) if method == 'svd' else n_rx) if design_only else 1 }
- label: precoder
  dtype: complex
  vlen: ${ n_tx * ((streams or min(n_tx, n_rx)) if method == 'svd' else n_rx) }
  optional: true
  hide: ${ design_only }

asserts:
- ${ 1 <= n_tx <= 64 }
- ${ 1 <= n_rx <= 64 }
- ${ method == 'svd' or n_rx <= min(n_tx, 16) }
- ${ method != 'svd' or 0 <= streams <= min(n_tx, n_rx) and n_tx <= 16 }
- ${ 0 <= noise_var }
- ${ not design_only or hold == 1 and feedback == 'stream' }
- ${ 0 <= hold < 2**31 }
- ${ feedback != 'messages' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.linear_precoder(${n_tx}, ${n_rx}, "${method}", ${hold}, ${noise_var}, ${ streams if method == 'svd' else 0 }, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 }, design_only=${design_only})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Zero-forcing, MMSE or SVD precoding. It keeps the power of the streams.

  Input:
    in: one port per stream, from a mapper.
    csi: H[rx][tx], row by row, one for each hold. With messages, the port feedback takes its place, and the block starts with ones on the diagonal.

  Output:
    out: one port per transmit antenna.
    precoder (optional): W[tx][stream], row by row, for an Effective Channel.

  Parameters:
    Method: zero forcing and MMSE send a stream to each receive antenna. SVD takes the strongest modes, with equal powers.
    Streams: for SVD; 0 is as many as possible.
    Hold: channel uses per matrix; 0 is for ever. With messages it is the frame: a new update starts with the next one, and a tag on each gives the update's number to a Feedback Follower.
    Subcarriers: the matrices of a message. The elements of a frame take them in turn.
    Design only: in is csi and out the precoder. A receiver uses this behind a Feedback Follower.

file_format: 1
