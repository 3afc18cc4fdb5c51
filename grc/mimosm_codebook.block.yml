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
- id: scheme
  label: Name
  dtype: string
  default: esm-4tx8b
  hide: ${ 'none' if source == 'name' else 'all' }
- id: points
  label: Points
  dtype: raw
  default: '[[1, 0], [-1, 0], [0, 1], [0, -1]]'
  hide: ${ 'none' if source == 'points' else 'all' }

value: ${ mimosm.codebook(scheme if source == 'name' else points) }

templates:
  imports: from gnuradio import mimosm
  var_make: self.${id} = ${id} = mimosm.codebook(${ scheme if source == 'name' else points })

documentation: |-
  What is sent for each label. Put this block's ID into the Codebook field of a mapper or a detector. The mean energy per channel use is 1.

  Input, Output: none. The variable has the attributes n_tx, bits and slots.

  Parameters:
    Name: in any letter case, such as esm-4tx8b, esm-type2-10, msm-10, ssk-8tx, sm-4tx-16qam, qsm-4tx-16qam, gsm-4tx-2-qpsk, smx-2tx-qpsk, pairs-5tx-bpsk, alamouti-qpsk, ostbc-4tx-r34-qpsk or stbcsm-4tx-qpsk. The command "mimosm list" shows them all.
    Points: a power of two of distinct codewords, at any scale, as [label], [label][antenna] or [label][slot][antenna].

file_format: 1
