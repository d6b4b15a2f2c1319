"""Bytes to text, by what the file says of itself or else by what its bytes allow."""

import codecs
import re
import warnings
from collections.abc import Iterable, Iterator

from ..errors import InputError, TaggerError, TaggerWarning

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # begins like the mark of UTF-16, so it comes first
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or an office document. Unpack it, or save it as CSV or text",
    rb"\xd0\xcf\x11\xe0": "an office document. Save it as CSV or text",
    rb"BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd": "compressed twice, or by zstd. Unpack it",
    rb"(?s).{257}ustar[ \0]": "a tar archive. Unpack it and name the folder",
    rb"%PDF-\d\.\d[\r\n]": "a PDF file. Save it as text",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]{0,80}\sencoding\s*=\s*["']([\w.-]+)""")
# Sequences that are common in UTF-8 and that no Western text spells by chance.
_SURELY_UTF8 = re.compile(
    rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|\xf0\x9f[\x80-\xbf]{2}|[a-z][\xc4\xc5][\x80-\xbf]"
    rb"|(?:[\xc2-\xdf][\x80-\xbf]){3}|(?:[\xe0-\xef][\x80-\xbf]{2}){2}"
)
# In Windows-1252, `ß…` and `ß“` happen to be valid UTF-8 for letters of the N'Ko script.
_SHARP_S_AS_NKO = re.compile(r"\A[\0-\x7f]*[a-z][\u07c0-\u07ff][\0-\x7f\u07c0-\u07ff]*\Z")
# Other scripts come out as long runs of accents; DOS, Mac and Central European letters come out
# as symbols inside words.
_LONG_RUN = re.compile(r"[^\0-\x7f]{4,}")
_SYMBOL_IN_WORD = re.compile(r"(?<=[a-z])[„†‡ˆ‰ŠŒŽ”˜Ÿ¡¢£¤¥¦§¨¬¯±³¹¼¾¿](?=[a-z„”§])")
_ASK = "Save it as UTF-8, or name its encoding with --encoding."


def decode(blocks: Iterable[bytes], name: str, encoding: str | None = None) -> Iterator[str]:
    """Yield text whose lines end in "\\n". The first block must hold any byte-order mark."""
    if encoding is not None and not _is_text_encoding(encoding):
        raise TaggerError(f"{encoding!r} is no known encoding. Try utf-8, cp1252 or latin-1.")
    decoder = None
    for block in blocks:
        decoder = decoder or _Decoder(block, name, encoding)
        if text := decoder.decode(block):
            yield text
    if decoder and (text := decoder.decode(b"", final=True)):
        yield text


class _Decoder:
    """Unless something names the encoding, the first block that is not ASCII settles it."""

    def __init__(self, head: bytes, name: str, encoding: str | None) -> None:
        self.name = name
        self.line = 1
        self.returns = ""  # held back until we see whether a line feed follows
        self.declared = _declared_code_page(head)
        self.is_code_page = False
        for signature, what in _NOT_TEXT.items():
            if re.match(signature, head):
                raise InputError(name, None, f"this is {what}.")
        marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if head.startswith(mark))
        if encoding is not None and codecs.lookup(encoding).name == "utf-16":
            encoding = _unmarked_utf16(head) or "utf-16-le"
        encoding = next(marked, None) or encoding or _unmarked_utf16(head)
        self.is_settled = encoding is not None
        self._use(encoding or "utf-8")

    def decode(self, block: bytes, final: bool = False) -> str:
        text = self.returns + self._characters(block, final)
        kept = len(text) if final else max(len(text.rstrip("\r")), len(text) - 2)
        text, self.returns = _unix_endings(text[:kept]), text[kept:]
        if "\0" in text:
            line = self.line + text.count("\n", 0, text.index("\0"))
            raise InputError(self.name, line, "a NUL character: the file is damaged or not text.")
        self.line += text.count("\n")
        return text

    def _use(self, encoding: str) -> None:
        self.encoding = encoding
        self.codec = codecs.getincrementaldecoder(encoding)()

    def _characters(self, block: bytes, final: bool) -> str:
        if self.is_code_page and (found := _SURELY_UTF8.search(block)):
            cause = f"this line is in UTF-8, but earlier ones are in {self.encoding}. {_ASK}"
            raise InputError(self.name, self._line_of(block, found.start()), cause)
        try:
            text = self.codec.decode(block, final)
        except UnicodeDecodeError as error:
            if self.is_settled or _SURELY_UTF8.search(error.object):
                raise self._bad_byte(error) from None
            return self._switch_to_code_page(error.object, error.start, final)
        except UnicodeError as error:
            raise InputError(self.name, self.line, f"not {self.encoding}: {error}.") from None
        if not self.is_settled and not text.isascii() and _SHARP_S_AS_NKO.match(text):
            return self._switch_to_code_page(text.encode(), block.find(b"\xdf"), final)
        self.is_settled = self.is_settled or not text.isascii()
        return text

    def _switch_to_code_page(self, block: bytes, position: int, final: bool) -> str:
        line = self._line_of(block, position)
        self._use(self.declared or "cp1252")
        self.is_settled = True
        if self.declared:
            return self._characters(block, final)
        self.is_code_page = True
        text = block.decode("cp1252", "replace")
        if not _is_western(text):
            raise InputError(self.name, line, f"neither UTF-8 nor Windows-1252. {_ASK}")
        before = re.split(r"\s", text[max(0, position - 20) : position])[-1]
        word = before + re.split(r"\s", text[position : position + 20])[0]
        cause = f"not UTF-8, so read as Windows-1252. If {word!r} is wrong, use --encoding."
        warn_about(self.name, line, cause)
        return text

    def _bad_byte(self, error: UnicodeDecodeError) -> InputError:
        cause = f"the byte 0x{error.object[error.start]:02X} is not valid {self.encoding}. {_ASK}"
        return InputError(self.name, self._line_of(error.object, error.start), cause)

    def _line_of(self, block: bytes, position: int) -> int:
        before = self.returns + block[:position].decode(self.encoding, "replace")
        return self.line + _unix_endings(before).count("\n")


def warn_about(name: str, line: int | None, cause: str) -> None:
    """Tell of a guess, in the form that an error would have."""
    warnings.warn(str(InputError(name, line, cause)), TaggerWarning, stacklevel=2)


def _unix_endings(text: str) -> str:
    if "\r" not in text:
        return text
    # CR CR LF is a Windows line ending that was converted twice, not an empty line.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_text_encoding(name: str) -> bool:
    try:
        b"a".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


def _declared_code_page(head: bytes) -> str | None:
    """Editors leave the declaration as it is, so it only counts once UTF-8 has failed."""
    found = _XML_ENCODING.match(head)
    name = found[1].decode() if found else ""
    if not _is_text_encoding(name) or codecs.lookup(name).name.startswith(("utf", "ascii")):
        return None
    return "cp1252" if codecs.lookup(name).name == "iso8859-1" else name  # as browsers do


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[:400:2].count(0), head[1:400:2].count(0)
    if max(even, odd) < max(2, len(head[:400]) / 8) or 10 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_western(text: str) -> bool:
    accents = len(text) - len(text.encode("ascii", "ignore"))
    in_runs = sum(len(run) for run in _LONG_RUN.findall(text) if len(set(run)) > 2)
    symbols = len(_SYMBOL_IN_WORD.findall(text))
    return "\ufffd" not in text and in_runs <= accents / 3 and symbols <= accents / 10
