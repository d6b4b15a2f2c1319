"""The envelope of a saved component: what it is, its format version and a checksum."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import srsly
from numpy.typing import NDArray

from ..errors import InputError

_ARRAY_TYPES = ("|u1", "<u2", "<u4", "<u8", "|i1", "<i2", "<i4", "<i8", "<f4", "<f8")
# A large array may expand only so far, or a small file could ask for gigabytes.
_SMALL_ARRAY_BYTES = 4_000_000
_MOST_EXPANSION = 50


def pack(kind: str, version: int, state: Any) -> bytes:
    payload = srsly.msgpack_dumps(state)
    return srsly.msgpack_dumps(
        {"kind": kind, "version": version, "crc32": zlib.crc32(payload), "payload": payload}
    )


@contextmanager
def unpacking(data: bytes, kind: str, version: int, source: str) -> Iterator[Any]:
    """Yield the state. Whatever goes wrong while the caller reads it counts as damage."""
    try:
        envelope = srsly.msgpack_loads(data)
        if envelope["kind"] != kind:
            raise InputError(source, None, f"this is a saved {envelope['kind']}, not a {kind}.")
        if envelope["version"] > version:
            raise InputError(
                source,
                None,
                f"saved in format version {envelope['version']}, but this release reads up to "
                f"version {version}. Upgrade spacy-hmm-tagger.",
            )
        require(envelope["version"] >= 1, "no such format version")
        require(zlib.crc32(envelope["payload"]) == envelope["crc32"], "wrong checksum")
        yield srsly.msgpack_loads(envelope["payload"])
    except InputError:
        raise
    except Exception as error:
        cause = str(error) if type(error) is ValueError and str(error) else "unreadable content"
        raise InputError(
            source, None, f"the saved {kind} is damaged ({cause}). Restore it or train it again."
        ) from error


def require(condition: object, cause: str) -> None:
    if not condition:
        raise ValueError(cause)


def pack_array(array: NDArray[Any]) -> dict[str, Any]:
    """Compressed little-endian bytes, in the narrowest type that holds the values."""
    if array.dtype.kind in "iu" and array.min(initial=0) >= 0:
        array = array.astype(np.min_scalar_type(int(array.max(initial=0))))
    array = array.astype(array.dtype.newbyteorder("<"))
    compressed = zlib.compress(array.tobytes(), 4)
    if array.nbytes >= _most_bytes(compressed):
        compressed = zlib.compress(array.tobytes(), 0)
    return {"dtype": array.dtype.str, "zlib": compressed}


def unpack_array(packed: dict[str, Any], dtype: type[np.generic]) -> NDArray[Any]:
    """A flat array."""
    require(packed["dtype"] in _ARRAY_TYPES, "an array of unknown type")
    stream = zlib.decompressobj()
    data = stream.decompress(packed["zlib"], _most_bytes(packed["zlib"]))
    require(stream.eof, "an array that is cut off or too large")
    return np.frombuffer(data, dtype=packed["dtype"]).astype(dtype, casting="same_kind")


def pack_data(data: Any) -> dict[str, Any]:
    """Compressed msgpack, for large tables of words."""
    return pack_array(np.frombuffer(srsly.msgpack_dumps(data), np.uint8))


def unpack_data(packed: Any) -> Any:
    """Format version 1 holds its tables as they are, and these pass through."""
    if isinstance(packed, dict) and isinstance(packed.get("zlib"), bytes):
        return srsly.msgpack_loads(unpack_array(packed, np.uint8).tobytes())
    return packed


def _most_bytes(compressed: bytes) -> int:
    return max(_SMALL_ARRAY_BYTES, _MOST_EXPANSION * len(compressed))


def unpack_strings(packed: Any) -> list[str]:
    """A list of different strings."""
    require(isinstance(packed, list) and set(map(type, packed)) <= {str}, "no list of strings")
    require(len(set(packed)) == len(packed), "a repeated string")
    return packed
