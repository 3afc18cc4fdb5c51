# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ldpc_code
label: LDPC Code
category: '[MIMO]/Coding'
flags: [show_id, python]
parameters:
- {id: k, label: Payload bits, dtype: int, default: '4096'}
- {id: e, label: Sent bits, dtype: int, default: '8192'}
- {id: rv, label: Versions, dtype: raw, default: '0', hide: part}
- {id: qm, label: Bits per symbol, dtype: int, default: '1', hide: part}
- {id: codebook, label: Codebook, dtype: raw, default: None}
- id: transport
  label: Transport block
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: rate, label: Target rate, dtype: raw, default: None, hide: part}
- {id: layers, label: Layers, dtype: int, default: '1', hide: part}
- {id: n_cb, label: Buffer limit, dtype: raw, default: None, hide: part}
- {id: graph, label: Base graph, dtype: raw, default: None, hide: part}
- {id: order, label: Bit order, dtype: raw, default: None, hide: part}
value: ${ mimosm.ldpc_code(k, e, rv, qm, codebook, transport, rate, layers, n_cb, graph, order) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = mimosm.ldpc_code(${k}, ${e}, ${rv}, ${qm}, ${codebook}, ${transport}, ${rate}, ${layers}, ${n_cb}, ${graph}, ${order})'}
documentation: |-
  An LDPC code of 5G NR, with its rate matching. It is a bare block, or a transport block with CRCs.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes k, e, rv, qm, transport, rate, layers, n_cb, graph, order, sent, z, code_blocks, block_bits.

  Parameters:
    Payload bits: The information bits of a block, from 1 to 8448, or up to 2^21 in a transport block.
    Sent bits: The sent bits of one transmission. They are a multiple of qm times the layers.
    Versions: The redundancy version, 0 to 3. A list, such as [0, 2], sends each block once in each of them, and the decoder combines those.
    Bits per symbol: The rows of NR's interleaver, up to 1024. With 1 there is none.
    Codebook: The codebook that sends the bits. It sets qm and the order, so that its most reliable label bits carry the payload.
    Transport block: Appends a CRC, and cuts a long payload into code blocks with a CRC each.
    Target rate: It only chooses the base graph. None is k / e.
    Layers: Each code block gets a multiple of qm times this many bits, from 1 to 64.
    Buffer limit: The bits of each code block that a limited buffer keeps. None is all.
    Base graph: 1 or 2. None chooses it by the size and the rate.
    Bit order: For each of NR's qm bits of a symbol, its place in the stream. None is NR's own order.
file_format: 1
