"""`python -m benchmarks.peers PEER MODEL SPEC.pickle SECONDS` prints one peer's answer as JSON.

The clock runs from the loaded spec to the answer: it covers building the model, and not the imports.
"""

from __future__ import annotations

import json
import pickle
import sys
import time
from importlib import import_module
from pathlib import Path

peer, model, spec_file, seconds = sys.argv[1:]
solve = import_module(f"benchmarks.peers.{'cpsat' if peer == 'cpsat' else 'didp'}").solve
spec = pickle.loads(Path(spec_file).read_bytes())
start = time.monotonic()
answer = solve(spec, model, start + float(seconds))
print(json.dumps({**answer._asdict(), "seconds": time.monotonic() - start}, default=str))
