label: LDPC Code
base: false
help: An LDPC code of 5G NR, with its rate matching. It is a bare block, or a transport block with CRCs.
cpp: make_ldpc(false, ...)

parameters:
  k:
    type: int
    initial: 4096
    label: Payload bits
    help: The information bits of a block, from 1 to 8448, or up to 2^21 in a transport block.
  e:
    type: int
    initial: 8192
    label: Sent bits
    help: The sent bits of one transmission. They are a multiple of qm times the layers.
  rv:
    type: array
    default: 0
    label: Versions
    hide: part
    help: The redundancy version, 0 to 3. A list, such as [0, 2], sends each block once in each of them,
      and the decoder combines those.
  qm:
    type: int
    default: 1
    label: Bits per symbol
    hide: part
    help: The rows of NR's interleaver, up to 1024. With 1 there is none.
  codebook:
    type: optional codebook
    default: null
    label: Codebook
    help: The codebook that sends the bits. It sets qm and the order, so that its most reliable label
      bits carry the payload.
  transport:
    type: bool
    default: false
    label: Transport block
    help: Appends a CRC, and cuts a long payload into code blocks with a CRC each.
  rate:
    type: optional real
    default: null
    label: Target rate
    hide: part
    help: It only chooses the base graph. None is k / e.
  layers:
    type: int
    default: 1
    label: Layers
    hide: part
    help: Each code block gets a multiple of qm times this many bits, from 1 to 64.
  n_cb:
    type: optional int
    default: null
    label: Buffer limit
    hide: part
    help: The bits of each code block that a limited buffer keeps. None is all.
  graph:
    type: optional int
    default: null
    label: Base graph
    hide: part
    help: 1 or 2. None chooses it by the size and the rate.
  order:
    type: optional array
    default: null
    label: Bit order
    hide: part
    help: For each of NR's qm bits of a symbol, its place in the stream. None is NR's own order.

attribute: self.config().$name
attributes:
  k: int
  e: int
  rv: {returns: 'int | list[int]', cpp: versions_of(self)}
  qm: int
  transport: bool
  rate: {returns: float, help: The target rate.}
  layers: int
  n_cb: int
  graph: int
  order:
    returns: list[int]
    cpp: std::vector<int>(self.config().order, self.config().order + self.config().qm)
  sent: {returns: int, cpp: self.sent(), help: The sent bits of all transmissions.}
  z: {returns: int, cpp: self.values().z, help: The lifting size.}
  code_blocks: {returns: int, cpp: self.values().code_blocks, help: Those of one payload.}
  block_bits:
    returns: int
    cpp: self.values().block_bits
    help: The information bits of a code block, with its CRCs.

methods:
  fit:
    static: true
    parameters: {k: null, e: null, rv: null, qm: null, codebook: null, transport: null, rate: null,
      layers: null, n_cb: null, graph: null, order: null}
    returns: ldpc_code
    cpp: make_ldpc(true, ...)
    help: The code with the largest possible payload of at most k bits.
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.ldpc_code(k, e, rv, qm, codebook, transport, rate, layers, n_cb, graph, order) }
  var_make: self.${id} = ${id} = mimosm.ldpc_code(${k}, ${e}, ${rv}, ${qm}, ${codebook}, ${transport},
    ${rate}, ${layers}, ${n_cb}, ${graph}, ${order})
