"""The five filters and their sizing: items come in, and answers on membership go out."""
