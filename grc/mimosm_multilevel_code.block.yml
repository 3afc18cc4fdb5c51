# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_multilevel_code
label: MIMO Multilevel Code
category: '[MIMO]/Coding'
flags: [show_id, python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: rate, label: Rate, dtype: real, default: '0.5'}
- {id: uses, label: Channel uses, dtype: int, default: '1024'}
- {id: stats, label: Statistics, dtype: raw}
value: ${ mimosm.multilevel_code(codebook, rate, uses, stats) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = mimosm.multilevel_code(${codebook}, ${rate}, ${uses}, ${stats})'}
documentation: |-
  An LDPC code for each bit of a codebook's labels, with the rates that suit the channel.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes codebook, uses, k, sent, sizes.

  Parameters:
    Codebook: A codebook of up to 16 bits. Give the ID of a MIMO Codebook block.
    Rate: The share of the label bits that is data. The range is 0.05 to 0.9.
    Channel uses: The length of a block, from 64 to 8192 codewords.
    Statistics: What the channel is like, or matrices [item, n_rx, n_tx] that are typical of it, with a mean power of 1 per link. Give the ID of a MIMO Channel Statistics block.
file_format: 1
