"""What the paths through one sentence say together: posteriors and the n best."""

import heapq
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..candidates import Candidates
from ._viterbi import LOG_ZERO


class Path(NamedTuple):
    tags: list[int]
    score: float  # for a textbook model, log P(words, tags)


def ranked_tags(posteriors: Candidates) -> list[dict[int, float]]:
    """For each word, the tags with a probability above 0, the likeliest first."""
    order = np.lexsort((-posteriors.values, posteriors.words))
    items = list(
        zip(posteriors.tags[order].tolist(), posteriors.values[order].tolist(), strict=True)
    )
    return [
        {tag: share for tag, share in items[first:last] if share}
        for first, last in pairwise(posteriors.offsets.tolist())
    ]


@dataclass
class Lattice:
    """Node 0 is the opening boundary and the last node the closing one."""

    nodes: NDArray[np.void]
    edges: NDArray[np.void]  # in the order of their targets
    total: float  # the log of the sum over all paths
    shares: Candidates

    def posteriors(self) -> list[dict[int, float]]:
        """For each word, P(tag | sentence), the likeliest tag first."""
        return ranked_tags(self.shares)

    def best_paths(self, n: int) -> list[Path]:
        """A* from the end, with the Viterbi scores as an exact estimate (Soong and Huang 1991)."""
        best, tags = self.nodes["score"].tolist(), self.nodes["tag"].tolist()
        back = self.nodes["back"].tolist()
        steps, sources = self.edges["score"].tolist(), self.edges["source"].tolist()
        incoming = np.searchsorted(self.edges["target"], np.arange(len(best) + 1)).tolist()
        floor = best[-1] + LOG_ZERO / 2  # below it lie paths with one more impossible step
        paths: list[Path] = []
        tie_breaker = count()
        # An item ends a path: its loss against the best one, its first node, and the tags after.
        queue: list[tuple[float, int, int, Any]] = [(0.0, 0, len(best) - 1, None)]
        while queue and len(paths) < n and best[-1] - queue[0][0] > floor:
            loss, _, node, later = heapq.heappop(queue)
            while node:  # follow the back pointers, and queue each detour
                later = (tags[node], later)
                for edge in range(incoming[node], incoming[node + 1]):
                    if (source := sources[edge]) != back[node]:
                        detour = best[node] - (best[source] + steps[edge])
                        heapq.heappush(queue, (loss + detour, next(tie_breaker), source, later))
                node = back[node]
            sequence = []
            while later[1]:
                tag, later = later
                sequence.append(tag)
            paths.append(Path(sequence, best[-1] - loss))
            if len(queue) > 2 * n:  # each path of a long sentence queues very many
                queue = heapq.nsmallest(n - len(paths), queue)
        return paths
