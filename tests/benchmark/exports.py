"""Every export of one result, timed, in a process of its own."""

import json
import sys
import time

from one_run import peak_megabytes

import sewerplan
from sewerplan.core.exports.export import EXPORTS

result, folder = sys.argv[1:]
seconds = {}
for to, export in EXPORTS.items():
    start = time.perf_counter()
    sewerplan.export(result, to, f"{folder}/{to}{export.suffix}", overwrite=True)
    seconds[to] = round(time.perf_counter() - start, 1)
print(json.dumps({"peak": peak_megabytes(), **seconds}))
