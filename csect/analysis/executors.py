"""Where the rows of a sweep run: on the local cores, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from csect.errors import InputError
from csect.meshing.worker import start_worker


def _start_process(parent: int) -> None:
    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.3)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=leave_with_parent, daemon=True).start()
    start_worker()


@contextmanager
def local_executor(jobs: int | None, rows: int) -> Iterator[Executor]:
    """A process for each core. Unlike the standard pool, loky's asks for no __main__ guard."""
    import loky

    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {jobs}.")
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    count = max(min(jobs or loky.cpu_count(), rows), 1)
    executor = loky.ProcessPoolExecutor(
        count, timeout=60, initializer=_start_process, initargs=(os.getpid(),), env=one_thread
    )
    try:
        yield executor
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
    executor.shutdown()


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Run: pip install distributed") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}. Check the address.") from None
    with client:
        yield client.get_executor(pure=False)
