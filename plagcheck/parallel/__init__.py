"""A function and its tasks come in; the results go out in order, wherever they were computed."""
