"""The `mrtas` command. Little is imported up here, so that an early Ctrl-C ends without a traceback."""

import atexit
import gc
import os
import sys
import time


def main() -> None:
    # The interpreter's own start-up is spent computing, so its CPU time tells when the process began.
    started = time.monotonic() - time.process_time()
    # Imports and plans make many objects and few cycles, so looking for cycles less often saves much.
    # A run of 1,000 tasks then ends before the first look.
    gc.set_threshold(700_000, 2, 20)
    # Once NumPy is imported, the idle threads of OpenBLAS spin for 2**28 cycles. This makes it 2**4.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    # Pictures go to files only. A notebook hands its own backend down, which matplotlib may fail to load.
    os.environ["MPLBACKEND"] = "agg"
    codes: list[int] = []
    atexit.register(_leave, codes)
    try:
        from mrtas_cli.cli.app import run

        codes.append(run(started))
    except KeyboardInterrupt:
        codes.append(130)
    sys.exit(codes[0])


def _leave(codes: list[int]) -> None:
    """The last exit handler to run. It skips taking numba apart, and a compilation that was given up."""
    if not codes:
        return
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(codes[0])


if __name__ == "__main__":
    main()
