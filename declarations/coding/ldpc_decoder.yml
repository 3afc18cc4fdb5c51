label: LDPC Decoder
base: ldpc_block
help: Decodes an LDPC code of 5G NR, by layered offset min-sum.

parameters:
  code: {like: ldpc}
  iterations: {type: int, default: 20, label: Iterations, range: [1, 255], help: The most iterations for a block.}
  early_stop:
    type: bool
    default: true
    label: Stop early
    help: A block stops as soon as it passes all its checks.
  verdict:
    type: bool
    default: false
    label: Verdict
    passes: ${ 'True' if str(extrinsic) == 'True' else verdict }
    help: Adds the output verdict.
  extrinsic:
    type: bool
    default: false
    label: Extrinsic
    help: Adds the output extrinsic. In Companion the verdict then comes with it.

inputs:
  soft:
    dtype: float
    help: ln P(1)/P(0), on the true scale that a detector gives by default. A block with a harq tag
      combines with the earlier ones of its process.
outputs:
  bits:
  verdict:
    dtype: byte
    hide: ${ not verdict and not extrinsic }
    help: For each block, 1 if it passes its checks or its CRCs, and otherwise 0.
  extrinsic:
    dtype: float
    optional: true
    hide: ${ not extrinsic }
    help: For each soft bit, what all the others of its block say of it.

methods:
  combine:
    parameters:
      soft: {type: array, help: 'One transmission, with e soft bits for each block.'}
      rv: {type: optional int, default: null, help: Its version. None is the code's first.}
      combined: {type: optional array, default: null, help: The result for the earlier transmissions.}
    returns: NDArray[np.float32]
    cpp: combine(self, ...)
    help: Adds a transmission to those before it. The result is [block, position].
  decode:
    parameters:
      combined: {type: array, help: A result of combine.}
    returns: tuple[NDArray[np.uint8], NDArray[np.uint8]]
    cpp: decode(self, ...)
    help: The bits and the verdicts of combined transmissions.
