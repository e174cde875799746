"""Timing, and running a piece of work in a process of its own. Needs Linux or macOS."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time


def timed(work, *arguments, **options):
    """The processor time that it took, and its result."""
    start = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - start, result


def _megabytes(usage):
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def peak_megabytes(who=resource.RUSAGE_SELF):
    return _megabytes(resource.getrusage(who))


def process_cost(arguments, **options):
    """The processor time and the peak megabytes of a command, which must succeed."""
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, _megabytes(usage)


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
