"""Text comes in; measurements of the structures against their theory go out."""
