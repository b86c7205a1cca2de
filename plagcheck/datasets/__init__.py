"""A data set comes in; the records to keep and those to remove go out, each as it was stored."""
