help: The base of the blocks that know only their pilots.

methods:
  set_noise_var:
    parameters:
      noise_var: {like: noise_model}
    help: Changes the noise. This is cheap.
  set_stats:
    parameters:
      stats: {like: models}
    help: Rebuilds the tables. The antenna counts must stay the same.
  state:
    returns: dict[str, Any]
    cpp: state(self)
    help: 'As of the last frame: the chosen model, noise_var, misfit (near 1 if the pilots look
      as stats and noise_var predict), and for each model its cost and the count of frames that
      chose it.'
