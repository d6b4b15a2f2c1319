"""What all our components have in common: running over documents, saving and pickling."""

import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.util import minibatch
from spacy.vocab import Vocab

from ..errors import InputError
from ..files import saved
from ..files.writing import atomic_file
from .extensions import register_extensions

Self = TypeVar("Self", bound="Component")


class Component(Pipe):
    """A subclass supplies `predict`, `set_annotations`, `_state` and `_load_state`."""

    KIND: ClassVar[str]
    FORMAT_VERSION: ClassVar[int]
    FILE_NAME: ClassVar[str] = "model.msgpack"
    NOT_PICKLED: ClassVar[tuple[str, ...]] = ()  # these attributes come back as None

    def __init__(self, vocab: Vocab, name: str) -> None:
        register_extensions()
        self.vocab = vocab
        self.name = name
        self._lock = threading.RLock()  # caches grow while a component runs

    def predict(self, docs: Iterable[Doc]) -> Any:
        raise NotImplementedError

    def set_annotations(self, docs: Sequence[Doc], annotations: Any) -> None:
        raise NotImplementedError

    def _state(self) -> Any:
        raise NotImplementedError

    def _load_state(self, state: Any) -> None:
        """Any exception means damage, and puts the attributes back as they were."""
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        docs = [doc]
        try:
            self.set_annotations(docs, self.predict(docs))
        except Exception as error:
            self.get_error_handler()(self.name, self, docs, error)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            try:
                self.set_annotations(docs, self.predict(docs))
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        with self._lock:
            return saved.pack(self.KIND, self.FORMAT_VERSION, self._state())

    def from_bytes(self: Self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        self._load(data, f"the bytes given to '{self.name}'")
        return self

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        with atomic_file(Path(path) / self.FILE_NAME, "wb") as file:
            file.write(self.to_bytes())

    def from_disk(self: Self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> Self:
        file = Path(path) / self.FILE_NAME
        if not file.is_file():
            raise InputError(file, None, "the file is missing. Restore it, or save it again.")
        self._load(file.read_bytes(), str(file))
        return self

    def _load(self, data: bytes, source: str) -> None:
        with self._lock, saved.unpacking(data, self.KIND, self.FORMAT_VERSION, source) as state:
            before = dict(self.__dict__)
            try:
                self._load_state(state)
            except BaseException:
                self.__dict__.update(before)
                raise

    def __reduce__(self) -> tuple[Any, ...]:
        """For `n_process` and `deepcopy`."""
        state = self.__dict__ | dict.fromkeys(("_lock", *self.NOT_PICKLED))
        return _empty, (type(self), self.name), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        register_extensions()  # this may be a new process
        self.__dict__.update(state, _lock=threading.RLock())


def _empty(cls: type[Component], name: str) -> Component:
    component = cls.__new__(cls)
    component.name = name  # spaCy keeps it outside `__dict__`
    return component
