"""Timing, and running a piece of work in a process of its own. Needs Linux or macOS."""

import multiprocessing
import os
import resource
import sys
import time


def timed(work, *arguments, **options):
    """The processor time that it took, and its result."""
    start = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - start, result


def peak_megabytes(who=resource.RUSAGE_SELF):
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def alone(work, *arguments, seconds=600):
    """The result from a fresh process on one core; None if that had to be killed."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            result = pool.apply_async(work, arguments).get(seconds)
        except multiprocessing.TimeoutError:
            return None
        pool.close()
        pool.join()
        return result
