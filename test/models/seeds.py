"""Runs a model with one seed after another. `MODEL_SEED` and `MODEL_SECONDS` ask for other seeds, and for more."""

import itertools
import os
import random
import sys
import time


def run_seeds(play, least):
    first, end = (
        int(os.environ.get("MODEL_SEED", "0")),
        time.monotonic() + float(os.environ.get("MODEL_SECONDS", "0")),
    )
    for seed in itertools.count(first):
        if seed >= first + least and time.monotonic() >= end:
            print(f"{seed - first} seeds passed")
            return
        try:
            play(random.Random(seed))
        except BaseException:
            print(f"seed {seed} failed", file=sys.stderr)
            raise
