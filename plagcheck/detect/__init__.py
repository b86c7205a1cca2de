"""A suspect and its sources come in, and a Result goes out, through four steps:

1. `retrieve` picks the stretches of the sources that are worth comparing.
2. `align` finds the matches between the suspect and one such stretch.
3. `exclude` sets aside quotations, references, templates, common text and a baseline's passages.
4. `score` turns what is left into passages and scores.

`against_index` (check), `against_source` (align) and `within_set` (pairs) run these steps.
With --deep, `deep_search` and `by_meaning` go through them again, on sentence vectors.
"""
