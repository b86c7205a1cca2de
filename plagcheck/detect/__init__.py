"""From a suspect to a result: candidates, alignment, exclusions and scores."""
