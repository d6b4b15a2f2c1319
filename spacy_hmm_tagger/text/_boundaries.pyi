import numpy as np
from numpy.typing import NDArray

def apply_rule(
    kinds: NDArray[np.int8], spaces: NDArray[np.bool_], marks: NDArray[np.int8]
) -> NDArray[np.bool_]:
    """Whether each word starts a sentence. Only where its mark is 0 does the rule decide.

    A sentence ends after a full stop and the quotes and brackets that close there. It goes on if
    a comma follows, or a word in lower case as in `"Why?" she asked`.
    """
