"""spaCy's DocBin: one zlib-compressed msgpack map of arrays and lists."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import IO, TYPE_CHECKING, Any

from ..errors import InputError, TaggerError

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

_BATCH_TOKENS = 20_000
_REMEMBERED_STRINGS = 200_000
_MAX_FIELD_SIZE = 2**31 - 1  # what srsly can read
_MAP16, _ARRAY32, _BIN32 = b"\xde", b"\xdd", b"\xc6"


def is_docbin(head: bytes) -> bool:
    try:
        return b"\xa5attrs" in zlib.decompressobj().decompress(head, 64)
    except zlib.error:
        return False


def read_docbin(blocks: Iterable[bytes], name: str, vocab: Vocab) -> Iterator[Doc]:
    """The format has no way to reach one document, so the file is held in memory."""
    from spacy.tokens import DocBin

    data = b"".join(blocks)
    try:
        yield from DocBin().from_bytes(data).get_docs(vocab)
    except Exception as error:  # spaCy checks nothing, so damage shows as any kind of error.
        raise InputError(name, None, "this DocBin is damaged, incomplete or no DocBin.") from error


def write_docbin(docs: Iterable[Doc], stream: IO[bytes], **settings: Any) -> None:
    """Write what `DocBin(**settings)` would, in bounded memory."""
    join_docbins(_batches(docs, settings), stream)


def join_docbins(pieces: Iterable[bytes], stream: IO[bytes]) -> None:
    """Write one or more DocBins with the same settings as one.

    Each field spans all documents and begins with its length, so the fields are gathered in
    temporary files first.
    """
    import srsly

    constants = {}
    fields: dict[str, _Field] = {}
    strings: set[str] = set()
    with ExitStack() as stack:
        for piece in pieces:
            message = srsly.msgpack_loads(zlib.decompress(piece))
            constants = {key: message.pop(key) for key in ("version", "attrs")}
            if len(strings) > _REMEMBERED_STRINGS:
                strings.clear()  # A string that is listed twice does no harm.
            message["strings"] = [text for text in message["strings"] if text not in strings]
            strings.update(message["strings"])
            for key, values in message.items():
                if key not in fields:
                    kind = _BIN32 if isinstance(values, bytes) else _ARRAY32
                    fields[key] = _Field(kind, stack.enter_context(TemporaryFile()))
                fields[key].extend(values)
        packer = zlib.compressobj()
        stream.write(packer.compress(_MAP16 + struct.pack(">H", len(constants) + len(fields))))
        for key, value in constants.items():
            stream.write(packer.compress(srsly.msgpack_dumps(key) + srsly.msgpack_dumps(value)))
        for key, field in fields.items():
            stream.write(packer.compress(srsly.msgpack_dumps(key)))
            stream.writelines(map(packer.compress, field.blocks()))
        stream.write(packer.flush())


class _Field:
    """Bytes or a list, as msgpack in a file."""

    def __init__(self, kind: bytes, file: IO[bytes]) -> None:
        self.kind = kind
        self.file = file
        self.length = 0

    def extend(self, values: bytes | list[Any]) -> None:
        import srsly

        self.length += len(values)
        if self.length > _MAX_FIELD_SIZE:
            raise TaggerError("This is too much text for one DocBin. Split it, or write CoNLL-U.")
        if isinstance(values, bytes):
            self.file.write(values)
        else:
            header_size = 1 if len(values) < 16 else 3 if len(values) < 2**16 else 5
            self.file.write(srsly.msgpack_dumps(values)[header_size:])

    def blocks(self) -> Iterator[bytes]:
        yield self.kind + struct.pack(">I", self.length)
        self.file.seek(0)
        while block := self.file.read(1 << 20):
            yield block


def _batches(docs: Iterable[Doc], settings: dict[str, Any]) -> Iterator[bytes]:
    from spacy.tokens import DocBin

    batch, size = DocBin(**settings), 0
    for doc in docs:
        batch.add(doc)
        size += len(doc) + 1
        if size >= _BATCH_TOKENS:
            yield batch.to_bytes()
            batch, size = DocBin(**settings), 0
    yield batch.to_bytes()
