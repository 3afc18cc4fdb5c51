kind: function
header: api.h
help: The instruction set that blocks made now will use. MIMOSM_ISA overrides it.
returns: str
