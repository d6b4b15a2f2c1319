"""The second look as it is saved, and at work on the paths of one model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...files import saved
from ..search.decoder import BestPath
from ._features import Features
from ._weights import Weights, calibrate
from .templates import compile_templates

SURE = 0.9  # a word whose tag has this posterior is left alone
TRUST = 0.525  # the weight of the log posterior
FLOOR = 0.02  # added to the posterior, which gives an unlikely tag a chance
# These two make the probabilities calibrated.
TEMPERATURE = 1.3  # divides the scores
LEAST_SHARE = 0.005  # for each candidate, also one outside the beam


@dataclass(frozen=True)
class SecondLook:
    """It numbers the tags itself, so it still fits a model that has gained or lost some."""

    labels: Sequence[str]
    landmarks: Sequence[str]
    templates: Sequence[str]
    slots: NDArray[np.int8]  # of `Weights`, with one more column for a tag that it never saw

    @property
    def weights(self) -> Weights:
        return Weights(self.slots, len(self.labels) + 1)

    def state(self) -> dict[str, Any]:
        lists = {name: list(getattr(self, name)) for name in ("labels", "landmarks", "templates")}
        return lists | {"slots": saved.pack_array(self.slots)}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "SecondLook":
        labels, landmarks, templates = (
            saved.unpack_strings(state[name]) for name in ("labels", "landmarks", "templates")
        )
        look = cls(labels, landmarks, templates, saved.unpack_array(state["slots"], np.int8))
        saved.require(look.weights and len(compile_templates(templates)), "no features")
        saved.require(set(landmarks) <= set(labels), "a landmark that is no tag")
        return look


def columns_of(tags: Sequence[str], labels: Sequence[str]) -> NDArray[np.int32]:
    """The place of each tag among the labels, or their number."""
    numbers = {label: number for number, label in enumerate(labels)}
    return np.array([numbers.get(tag, len(labels)) for tag in tags], dtype=np.int32)


class Rescorer:
    """`traits` has a row for each of a path's words, and the path must have posteriors."""

    def __init__(self, look: SecondLook, tags: Sequence[str], sure: float = SURE) -> None:
        self.look = look
        self.weights = look.weights
        self.columns = columns_of(tags, look.labels)
        is_landmark = np.array([tag in look.landmarks for tag in tags])
        templates = compile_templates(look.templates)
        self._kernel = Features(templates, self.columns, is_landmark, sure)
        self.unsure, self.features_at = self._kernel.unsure, self._kernel.of

    def features(
        self, traits: NDArray[np.uint32], path: BestPath, spaces: NDArray[np.bool_] | None
    ) -> tuple[NDArray[np.int32], NDArray[np.uint32]]:
        """For each unsure word, its places in the text and its features."""
        return self.features_at(traits, path, spaces, self.unsure(traits, path, spaces))

    def rescore(
        self,
        traits: NDArray[np.uint32],
        path: BestPath,
        spaces: NDArray[np.bool_] | None,
        *,
        all_shares: bool = False,
    ) -> None:
        """Change the unsure words' tags in place. Without `all_shares` it spoils the posteriors."""
        unsure = self._kernel.rescore(traits, path, spaces, self.weights, TRUST, FLOOR)
        if all_shares:
            calibrate(path.posteriors, unsure, TEMPERATURE, LEAST_SHARE)
