"""Choose the candidates: the stretches of sources that are worth aligning."""
