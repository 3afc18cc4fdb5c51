# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_trellis_code
label: MIMO Trellis Code
category: '[MIMO]/Trellis'
flags: [show_id, python]
parameters:
- id: source
  label: Defined by
  dtype: enum
  default: name
  options: [name, table]
  option_labels: [Name or generator, Label table]
  hide: part
- {id: scheme, label: Name, dtype: string, default: qpsk-8-pcsi, hide: '${ ''none'' if source == ''name'' else ''all'' }'}
- {id: labels, label: Labels, dtype: raw, default: '[[[0, 0], [0, 1]], [[1, 0], [1, 1]]]', hide: '${ ''none'' if source == ''table'' else ''all'' }'}
- {id: next_states, label: Next states, dtype: raw, default: None, hide: '${ ''part'' if source == ''table'' else ''all'' }'}
- {id: modulation, label: Modulation, dtype: string, default: bpsk, hide: '${ ''none'' if source == ''table'' else ''all'' }'}
value: ${ mimosm.trellis_code(scheme) if source == 'name' else mimosm.trellis_code.from_table(labels, next_states, modulation) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = ${ ''mimosm.trellis_code(%s)'' % scheme if source == ''name'' else ''mimosm.trellis_code.from_table(%s, %s, %s)'' % (labels, next_states, modulation) }'}
documentation: |-
  A space-time trellis code. Its distances count each antenna's energy as 1.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes name, n_tx, bits, slots, states, tail, repaired, doubtful, hamming_distance, product_distance, free_distance, periodic, next_states, labels, generator.

  Parameters:
    Defined by: Whether the code is named, or given by a table.
    Name: A name from the command "mimosm list", such as qpsk-8-pcsi, 8psk-16-tsc or qpsk-64-alamouti. Or a generator, with a group of digits for each antenna, such as qpsk-20122-22210.
    Labels: The array [state, input, antenna], where c is sent as exp(2j pi c/M).
    Next states: The array [state, input]. None is a shift register, (state * inputs + input) % states.
    Modulation: The PSK, one of bpsk, qpsk, 8psk and 16psk. For a generator, None is the one in its text, or else qpsk.
file_format: 1
