"""The word table of the HMM."""

from ._entries import Entries

__all__ = ["Entries"]
