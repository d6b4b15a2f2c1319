"""What the paths through one sentence say together: posteriors and the n best."""

import heapq
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..table import Floats
from ._viterbi import LOG_ZERO, forward_backward


class Path(NamedTuple):
    tags: list[int]
    score: float  # for a textbook model, log P(words, tags)


class Lattice:
    """Node 0 is the opening boundary and the last node the closing one."""

    def __init__(self, nodes: NDArray[np.void], edges: NDArray[np.void]) -> None:
        self.nodes = nodes
        self.edges = edges
        self.n_words = int(nodes["word"][-1])

    @cached_property
    def _sums(self) -> tuple[Floats, Floats]:
        return forward_backward(self.edges, len(self.nodes))

    @property
    def total(self) -> float:
        """The log of the sum over all paths."""
        return float(self._sums[0][-1])

    def posteriors(self) -> list[dict[int, float]]:
        """For each word, P(tag | sentence), the likeliest tag first."""
        forward, backward = self._sums
        inner = self.nodes[1:-1]
        n_tags = int(self.nodes["tag"][0])
        cells, cell_of_node = np.unique(
            inner["word"].astype(np.int64) * n_tags + inner["tag"], return_inverse=True
        )
        shares = np.bincount(cell_of_node, np.exp(forward + backward - self.total)[1:-1])
        order = np.argsort(-shares, kind="stable")
        result: list[dict[int, float]] = [{} for _ in range(self.n_words)]
        for cell, share in zip(cells[order].tolist(), shares[order].tolist(), strict=True):
            if share > 0:
                result[cell // n_tags][cell % n_tags] = min(share, 1.0)
        return result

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
