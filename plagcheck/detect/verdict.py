"""Step 6. Decide whether a document is flagged."""

from __future__ import annotations

from dataclasses import replace

from plagcheck.detect.result import Result
from plagcheck.detect.settings import CheckSettings


def decide(result: Result, settings: CheckSettings) -> Result:
    return replace(result, flagged=result.score > settings.threshold)
