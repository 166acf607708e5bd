"""Random changes by `Result.revise`, timed, and the plan after five of them against a fresh design."""

import json
import random
import sys
import time

import geopandas

import sewerplan

CHAINS, CHANGES = 4, 5


def main(folder):
    site = {role: f"{folder}/{role}.gpkg" for role in ("buildings", "streets", "plant")} | {"dem": f"{folder}/dem.tif"}
    first, record = sewerplan.design(**site), {"forbid": [], "zone": [], "dearer": []}
    for chain in range(1, CHAINS + 1):
        pipes = random.Random(chain).sample([row["geometry"] for row in first.rows("pipes")], CHANGES)
        result, shapes, choices = first, {"forbid": [], "zone": []}, {}
        for number, pipe in enumerate(pipes, chain - 1):
            kind = ("forbid", "zone")[number % 2]
            shapes[kind].append(pipe if kind == "forbid" else pipe.centroid.buffer(100))
            drawn = geopandas.GeoDataFrame(geometry=shapes[kind], crs=result.crs)
            choices["routes" if kind == "forbid" else "zones"] = drawn.assign(action=kind, system="pressure")
            start = time.perf_counter()
            result = result.revise(choices=choices)
            record[kind].append(time.perf_counter() - start)
        fresh = sewerplan.design(**site, choices=choices, parameters={"explain": False})
        record["dearer"].append(result.summary["annual"] / fresh.summary["annual"] - 1)
    print(json.dumps(record))


if __name__ == "__main__":
    main(*sys.argv[1:])
