"""The errors that plagcheck raises on purpose. Each message names the thing, cause and way out."""

import errno
import sys
from collections.abc import Sequence

EXIT_CLEAN, EXIT_FLAGGED, EXIT_ERROR, EXIT_INTERRUPTED = 0, 1, 2, 130


class PlagcheckError(Exception):
    """Base of every expected failure. The message is for a person, and `code` for a program."""

    code = "error"

    def __init__(self, *arguments: object, code: str | None = None):
        super().__init__(*arguments)
        self.code = code or self.code


class SettingError(PlagcheckError, ValueError):
    """A parameter is out of range or contradicts another."""

    code = "setting"


class ReadError(PlagcheckError):
    """A document cannot be read."""

    code = "unreadable"


class SavedFileError(PlagcheckError):
    """A saved index or filter is missing, foreign, damaged or too new."""

    code = "saved-file"


class ModelError(PlagcheckError):
    """The sentence model of --deep cannot be had or used."""

    code = "model"


class MissingItemError(PlagcheckError, KeyError):
    """An item to delete is not in the filter."""

    code = "missing-item"

    def __str__(self) -> str:
        return str(self.args[0])


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument, with no file's name."""
    is_invalid = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return is_invalid or isinstance(error, BrokenPipeError)


def cause_of(error: BaseException) -> str:
    """An exception's reason on one line, without Python's decoration."""
    if isinstance(error, OSError) and error.strerror:
        return error.strerror[0].lower() + error.strerror[1:]
    return " ".join(str(error).split()) or type(error).__name__


def no_input_error(paths: Sequence[str], noun: str = "documents") -> SettingError:
    named = ", ".join(paths[:3])
    message = f"no {noun} in {named}. Check the path, --include and --ignore"
    return SettingError(message, code="no-input")
