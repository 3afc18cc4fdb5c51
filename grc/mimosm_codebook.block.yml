# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_codebook
label: MIMO Codebook
category: '[MIMO]/Modulation'
flags: [show_id, python]
parameters:
- id: source
  label: Defined by
  dtype: enum
  default: name
  options: [name, points]
  option_labels: [Name, Own points]
  hide: part
- {id: scheme, label: Name, dtype: string, default: esm-4tx8b, hide: '${ ''none'' if source == ''name'' else ''all'' }'}
- {id: points, label: Points, dtype: raw, default: '[[1, 0], [-1, 0], [0, 1], [0, -1]]', hide: '${ ''none'' if source == ''points'' else ''all'' }'}
value: ${ mimosm.codebook(scheme if source == 'name' else points) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = mimosm.codebook(${ scheme if source == ''name'' else points })'}
documentation: |-
  What is sent for each label. The mean energy per channel use is 1.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes name, n_tx, bits, slots, code_symbols, grid_energy.

  Parameters:
    Defined by: Whether the codebook is named, or given by its points.
    Own points: The codewords [label, slot, n_tx].
    Name: A name in any letter case, such as esm-4tx8b, esm-type2-10, msm-10, ssk-8tx, sm-4tx-16qam, qsm-4tx-16qam, gsm-4tx-2-qpsk, smx-2tx-qpsk, pairs-5tx-bpsk, alamouti-qpsk, ostbc-4tx-r34-qpsk or stbcsm-4tx-qpsk. The command "mimosm list" shows them all.
    Points: A power of two of distinct codewords, at any scale, as [label], [label][antenna] or [label][slot][antenna].
file_format: 1
