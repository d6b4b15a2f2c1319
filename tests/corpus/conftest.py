import pytest

from spacy_hmm_tagger.corpus import read_corpus


@pytest.fixture
def read(tmp_path):
    """`read(content)` gives the sentences of a file whose name says nothing of its format."""

    def read_content(content, **options):
        path = tmp_path / "corpus"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_corpus(path, **options))

    return read_content
