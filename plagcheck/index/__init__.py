"""An index file and keys come in; the documents and text that hold those keys go out."""
