"""The parts of a document around its own prose: references, covers, notices and citations."""
