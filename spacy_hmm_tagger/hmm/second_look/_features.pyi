import numpy as np
from numpy.typing import NDArray

from ..search.decoder import BestPath
from ..table import Ints
from ._weights import Weights

class Features:
    def __init__(
        self,
        templates: Ints,
        columns: NDArray[np.int32],
        is_landmark: NDArray[np.bool_],
        sure: float,
    ) -> None:
        """`templates` is from `compile_templates`. The next two have an item for each tag."""
    def unsure(
        self, traits: NDArray[np.uint32], path: BestPath, spaces: NDArray[np.bool_] | None
    ) -> Ints: ...
    def of(
        self,
        traits: NDArray[np.uint32],
        path: BestPath,
        spaces: NDArray[np.bool_] | None,
        words: Ints,
    ) -> tuple[NDArray[np.int32], NDArray[np.uint32]]:
        """For ascending words, the word at each of `PLACES` or -1, and a hash for each template.

        The hash is 0, which has no weights, for the spacing of a sentence that shows none.
        """
    def rescore(
        self,
        traits: NDArray[np.uint32],
        path: BestPath,
        spaces: NDArray[np.bool_] | None,
        weights: Weights,
        trust: float,
        floor: float,
    ) -> Ints:
        """Returns the unsure words. Each gets its best tag, and scores in place of posteriors.

        score(tag) = trust * log(posterior(tag) + floor) + the sum of weight[feature, tag]
        It is -inf for a posterior of 0, unless the word is a mark with several likely tags.
        """
