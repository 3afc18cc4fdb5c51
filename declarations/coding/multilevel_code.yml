label: MIMO Multilevel Code
base: false
help: An LDPC code for each bit of a codebook's labels, with the rates that suit the channel.

parameters:
  codebook: {like: listed_codebook}
  rate: {type: real, initial: 0.5, label: Rate, range: [0.05, 0.9], help: The share of the label bits that is data.}
  uses:
    type: int
    initial: 1024
    label: Channel uses
    help: The length of a block, from 64 to 8192 codewords.
  stats: {like: ensemble}

attributes:
  codebook: codebook
  uses: int
  k: {returns: int, help: The data bits of a block.}
  sent: {returns: int, help: The label bits of a block.}
  sizes: {returns: 'list[int]', help: 'The data bits of each level, most significant first.'}

methods:
  from_sizes:
    static: true
    parameters:
      codebook: {type: untyped codebook}
      uses:
      sizes: {type: ints, help: The data bits of each level. One with 0 sends known bits.}
    returns: multilevel_code
    help: The code with these sizes.

companion:
  value: ${ mimosm.multilevel_code(codebook, rate, uses, stats) }
  var_make: self.${id} = ${id} = mimosm.multilevel_code(${codebook}, ${rate}, ${uses}, ${stats})
