"""What the tests of --deep share. They run the real model, and fetch it on first use."""

from importlib.util import find_spec

import pytest
from prose import paragraphs, sample

needs_model = pytest.mark.skipif(not find_spec("ctranslate2"), reason="needs the deep extra")
PARAPHRASED, TRANSLATED = (sample(f"suspects/{name}.txt") for name in ("paraphrased", "translated"))
PARAPHRASE, TRANSLATION = (
    "\n\n".join(paragraphs(f"suspects/{name}.txt")[2:4]) for name in ("paraphrased", "translated")
)
