"""One module an experiment: material and random numbers come in, and rows of figures go out."""
