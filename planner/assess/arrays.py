"""The array types of the assessment's modules."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Years = NDArray[np.int64]
