# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ldpc_decoder
label: LDPC Decoder
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
- {id: iterations, label: Iterations, dtype: int, default: '20'}
- id: early_stop
  label: Stop early
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: verdict
  label: Verdict
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: extrinsic
  label: Extrinsic
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
inputs:
- {label: soft, dtype: float}
outputs:
- {label: bits, dtype: byte}
- {label: verdict, dtype: byte, hide: '${ not verdict and not extrinsic }'}
- {label: extrinsic, dtype: float, optional: true, hide: '${ not extrinsic }'}
asserts: ['${ isinstance(code, mimosm.ldpc_code) }', '${ 1 <= iterations <= 255 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.ldpc_decoder(${code}, iterations=${iterations}, early_stop=${early_stop}, verdict=${ ''True'' if str(extrinsic) == ''True'' else verdict }, extrinsic=${extrinsic})'}
documentation: |-
  Decodes an LDPC code of 5G NR, by layered offset min-sum.

  Input:
    soft: ln P(1)/P(0), on the true scale that a detector gives by default. A block with a harq tag combines with the earlier ones of its process.

  Output:
    bits: One bit per byte.
    verdict: For each block, 1 if it passes its checks or its CRCs, and otherwise 0.
    extrinsic (optional): For each soft bit, what all the others of its block say of it.

  Parameters:
    Code: The LDPC code. Give the ID of an LDPC Code block.
    Iterations: The most iterations for a block. The range is 1 to 255.
    Stop early: A block stops as soon as it passes all its checks.
    Verdict: Adds the output verdict.
    Extrinsic: Adds the output extrinsic. In Companion the verdict then comes with it.
file_format: 1
