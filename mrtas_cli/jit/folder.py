"""Where compiled code is kept."""

import os
from pathlib import Path

import numba
import platformdirs


def cache_folder() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR") or numba.config.CACHE_DIR
    return Path(chosen, "mrtas") if chosen else platformdirs.user_cache_path("mrtas")
