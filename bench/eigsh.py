"""eigsh.py FILE…: SciPy's median milliseconds for each matrix's 20 leading eigenpairs, on one core."""
import os
import sys
import timeit

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy.sparse.linalg import eigsh

for path in sys.argv[1:]:
    matrix = np.load(path)
    # The baseline's tolerance, which is looser than netcohort's.
    print(1000 * np.median(timeit.repeat(lambda: eigsh(matrix, 20, tol=1e-8), number=1, repeat=9)))
