"""Text that was typed onto a PDF page: the values of form fields, and text boxes."""

from __future__ import annotations

import ctypes
import html
import re
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw  # type: ignore[import-untyped]

from plagcheck.readers.formats.pdf.assembly import Insert
from plagcheck.readers.formats.pdf.layout import Box, Word

_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_CHOICES = (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_TYPED_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, *_CHOICES)
# A pop-up repeats the comment of its parent, and a link's contents describe it.
_NO_COMMENT = (raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_LINK)
_PASSWORD = 1 << 13  # among a text field's flags
_BREAK = re.compile(r"</p>|</div>|<br\b[^<>]*>", re.I)
_TAG = re.compile(r"<[^<>]*>")


def _string(function: Callable[..., int], *arguments: Any) -> str:
    """PDFium gives a string's size first, and then fills a buffer with it in UTF-16."""
    size = function(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(size + 2)
    function(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return buffer.raw[:size].decode("utf-16-le", "replace").replace("\0", "")


def _entry(annotation: Any, key: str) -> str:
    return _string(raw.FPDFAnnot_GetStringValue, annotation, key.encode())


def _rich_entry(annotation: Any, key: str) -> str:
    return html.unescape(_TAG.sub("", _BREAK.sub("\n", _entry(annotation, key))))


class TypedText:
    """Reads the pages of one document. Comments, such as sticky notes, are only counted."""

    def __init__(self, document: Any):
        self._document = document
        # A field's value may belong to its parent, where only PDFium's form filler looks.
        self._settings = raw.FPDF_FORMFILLINFO(version=1)
        self._form = None
        if document.get_formtype() != raw.FORMTYPE_NONE:
            self._form = raw.FPDFDOC_InitFormFillEnvironment(document.raw, self._settings)
        self._seen: set[tuple[str, str]] = set()
        self.comment_words = 0

    def close(self) -> None:
        if self._form:
            raw.FPDFDOC_ExitFormFillEnvironment(self._form)
            self._form = None

    def _chosen(self, annotation: Any) -> str:
        """The labels of the chosen options. A field's value is the code of only one."""
        form = self._form
        return "\n".join(
            _string(raw.FPDFAnnot_GetOptionLabel, form, annotation, option)
            for option in range(raw.FPDFAnnot_GetOptionCount(form, annotation))
            if raw.FPDFAnnot_IsOptionSelected(form, annotation, option)
        )

    def _field(self, annotation: Any) -> str | None:
        form = self._form
        kind = raw.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
        if kind < 0:  # a field that the document's form does not list, as after a merge
            return None if _entry(annotation, "FT") in ("Btn", "Sig") else _entry(annotation, "V")
        if (
            kind not in _TYPED_FIELDS
            or raw.FPDFAnnot_GetFormFieldFlags(form, annotation) & _PASSWORD
        ):
            return None
        value = self._chosen(annotation) if kind in _CHOICES else ""
        value = value or _string(raw.FPDFAnnot_GetFormFieldValue, form, annotation)
        field = (_string(raw.FPDFAnnot_GetFormFieldName, form, annotation), value)
        if value and field in self._seen:  # one field may be shown in several places
            return None
        self._seen.add(field)
        return value or _rich_entry(annotation, "RV")

    def _value(self, annotation: Any) -> str | None:
        """None if this kind holds no typed text, and "" if only its appearance can tell."""
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if kind == raw.FPDF_ANNOT_WIDGET:
            return self._field(annotation)
        if kind == raw.FPDF_ANNOT_FREETEXT:
            return _entry(annotation, "Contents") or _rich_entry(annotation, "RC")
        if kind not in _NO_COMMENT:
            comment = _entry(annotation, "Contents") or _rich_entry(annotation, "RC")
            self.comment_words += len(comment.split())
        return "" if kind == raw.FPDF_ANNOT_STAMP else None

    def open_page(self, index: int) -> tuple[Any, list[Insert], list[Word]]:
        """The page, what was typed on it, and what was typed but is not shown.

        An annotation that only draws its text or picture is merged into the page.
        """
        page = self._document[index]
        typed, hidden, others, has_drawn = [], [], [], False
        for number in range(raw.FPDFPage_GetAnnotCount(page.raw)):
            annotation, edges = raw.FPDFPage_GetAnnot(page.raw, number), raw.FS_RECTF()
            value = self._value(annotation)
            is_shown = not raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN
            if value == "" and is_shown and raw.FPDFAnnot_GetObjectCount(annotation) > 0:
                has_drawn = True
            else:
                others.append(number)
            raw.FPDFAnnot_GetRect(annotation, edges)
            raw.FPDFPage_CloseAnnot(annotation)
            left, right = sorted((edges.left, edges.right))
            bottom, top = sorted((edges.bottom, edges.top))
            if lines := [line.strip() for line in (value or "").splitlines() if line.strip()]:
                if is_shown:
                    typed.append(Insert(lines, Box(left, bottom, right, top)))
                else:
                    hidden.append(Word(" ".join(lines), left, right, bottom, top))
        if has_drawn:
            for number in reversed(others):
                raw.FPDFPage_RemoveAnnot(page.raw, number)
            raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
            page.close()
            page = self._document[index]
        return page, typed, hidden
