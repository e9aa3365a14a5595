"""A pytest plugin that has C++ hold a callback, so that calls release the GIL and take turns."""

import importlib
import os

module = importlib.import_module(os.environ["HOLDING_MODULE"])
assert module.held_callback is None
module.held_callback = print
