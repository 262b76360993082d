import os

# Must precede NumPy's import. Our arrays are small and each worker has one core: BLAS threads only get in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
