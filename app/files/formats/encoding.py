"""Bytes to text."""

import codecs
import re

from app.domain.errors import InvalidInput
from app.domain.findings import Findings
from app.domain.text import Text
from app.files.codes import DAMAGED_FILE, ENCODING_ASSUMED, UNSUPPORTED_FILE, refusal

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# What Excel saves as CSV, CSV (MS-DOS) and CSV (Macintosh). A few accents in a page of digits are too little for a
# statistical detector, so the one that gives most Spanish and Portuguese letters wins.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_USUAL = frozenset("áéíóúüñçãõâêôÁÉÍÓÚÜÑÇÃÕ")
_USUAL_SIGNS = frozenset("\xa0¡¿°ºª²³–—‘’“”")
_ASCII = bytes(range(128))
_SIGN_IN_A_WORD = re.compile(rb"[a-z][\x91-\x97\xa1]{1,2}[a-z]")
_UTF8_LETTER = re.compile(rb"\xc3[\xa1-\xbc]")
_CONTROL_CHARACTERS = "".join(map(chr, (*range(0x09), *range(0x0E, 0x20))))
_CONTROL = re.compile(f"[{_CONTROL_CHARACTERS}]")
_DOCUMENT = re.compile(r"\ufeff?\s*(?:%PDF|\{\\rtf|<[?!a-zA-Z])")
_STRAY_CONTROLS = 2
_SAMPLE = 4096
_GUESSED = Text(
    "The file does not say its encoding and was read as {name}. Check the accented names, or save it as CSV UTF-8."
)
_HIDDEN = Text("Line {line} holds a control character, which text does not have. Remove it, or save the file again.")
_BROKEN = Text("The text is cut short or mixes encodings at line {line}. Save it again as CSV UTF-8.")


def decode(content: bytes, findings: Findings) -> str:
    encoding = _marked(content)
    sample = content[:_SAMPLE].decode(encoding or "latin-1", "replace")
    if _DOCUMENT.match(sample) or len(_CONTROL.findall(sample)) > _STRAY_CONTROLS:
        raise refusal(UNSUPPORTED_FILE)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _UTF8_LETTER.search(content):
            line = content.count(b"\n", 0, error.start) + 1
            raise InvalidInput([DAMAGED_FILE(_BROKEN.format(line=line), row=line)]) from None
        text = _from_code_page(content, findings)
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if any(each in text for each in _CONTROL_CHARACTERS) and (control := _CONTROL.search(text)):
        line = text.count("\n", 0, control.start()) + 1
        raise InvalidInput([DAMAGED_FILE(_HIDDEN.format(line=line), row=line)])
    return text


def _marked(content: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or the zeros that UTF-16 puts beside each Latin letter."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return encoding
    return None


def _from_code_page(content: bytes, findings: Findings) -> str:
    accents = bytes(set(content.translate(None, _ASCII)))
    letters = {page: set(accents.decode(page, "replace")) for page in _CODE_PAGES}
    windows = letters["cp1252"]
    if windows <= _USUAL | _USUAL_SIGNS and (windows & _USUAL or not _SIGN_IN_A_WORD.search(content)):
        return content.decode("cp1252")
    page = max(_CODE_PAGES, key=lambda page: len(letters[page] & _USUAL))
    findings.add(ENCODING_ASSUMED(_GUESSED.format(name=page)))
    return content.decode(page, "replace")
