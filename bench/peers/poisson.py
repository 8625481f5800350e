"""SciPy's SuperLU, with its best ordering here, on the five-point Poisson matrix of a 512 by 512 mesh."""
import json
import time

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

n = 511
start = time.perf_counter()
line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n))
factors = splu(sparse.kronsum(line, line, "csc"), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
u = factors.solve(np.ones(n * n) / (n + 1) ** 2)
print(json.dumps({"seconds": time.perf_counter() - start, "values": [u.max()]}))
