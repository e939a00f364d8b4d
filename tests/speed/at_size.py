"""Reading, writing and checking at size, as ratios within one run: `python tests/speed/at_size.py`."""

import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import chdir

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

import biconpart

REPEATS = 5
TIME_LIMIT = 5


def least_seconds(function):
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        function()
        times.append(time.perf_counter() - began)
    return min(times)


def random_links(size, count):
    """The shortest between random points, in random order."""
    rng = np.random.default_rng(1)
    points = rng.uniform(8, 9, (size, 2)).round(6)
    pairs = KDTree(points).query_pairs(1.1 * np.sqrt(2 * count / np.pi) / size, output_type="ndarray")
    lengths = np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T)
    return points, rng.permutation(pairs[np.argsort(lengths)[:count]])


def by_pandas(path):
    table = pd.read_csv(path, dtype={"from": str, "to": str})
    return pd.factorize(table[["from", "to"]].to_numpy().ravel())


def time_reading(points, pairs):
    rng = np.random.default_rng(2)
    ends = pd.DataFrame(pairs, columns=["from", "to"])
    more = {"km": rng.random(len(pairs)).round(3), "kv": 20, "kind": "cable", "status": "in service"}
    tables = {"numbers": ends, "names": "Bus " + ends.astype(str), "six columns": ends.assign(**more)}
    for name, table in tables.items():
        table.to_csv("links.csv", index=False)
        ours = least_seconds(lambda: biconpart.read_instance("links.csv", parts=9, max_size=99))
        theirs = least_seconds(lambda: by_pandas("links.csv"))
        print(f"{len(table):,} links, {name}: {ours:.2f} s, {ours / theirs:.1f} times pandas")


def time_writing(points, pairs):
    instance = biconpart.Instance(
        range(len(points)), pairs.tolist(), range(1000), 100, positions=points, coordinates="lonlat"
    )
    plan = biconpart.solve(instance, time_limit=3)
    seconds = {
        ending: least_seconds(
            lambda ending=ending: biconpart.write_solution(instance, plan, f"plan.{ending}")
        )
        for ending in ("geojson", "graphml")
    }
    print(f"GeoJSON: {seconds['geojson']:.2f} s, {seconds['geojson'] / seconds['graphml']:.1f} times GraphML")


def time_outages(side=142):
    """A lattice whose three islands fill it, with ratings that bind and that never do."""
    rng = np.random.default_rng(3)
    bus = np.arange(side * side).reshape(side, side)
    pairs = np.concatenate([np.column_stack([own[:-1].ravel(), own[1:].ravel()]) for own in (bus, bus.T)])
    pd.DataFrame({"node": bus.ravel(), "load": 1}).to_csv("buses.csv", index=False)
    roots = [str(bus[side // 2, side * share // 6]) for share in (1, 3, 5)]
    for rating in (1_500, 100_000):
        links = pd.DataFrame(pairs, columns=["from", "to"])
        links.assign(reactance=rng.uniform(1, 2, len(pairs)), rating=rating).to_csv("grid.csv", index=False)
        grid = biconpart.read_instance(
            "grid.csv", roots, side * side // 3, nodes="buses.csv", ratings="outage"
        )
        for is_busy in (False, True):
            rival = subprocess.Popen([sys.executable, "-c", "while True: pass" if is_busy else ""])
            try:
                result = biconpart.solve(grid, time_limit=TIME_LIMIT, seed=is_busy + 0)
            finally:
                rival.kill()
            beside = " beside a busy core" if is_busy else ""
            print(f"outages at {rating:,} MW{beside}: {result.seconds:.1f} s of {TIME_LIMIT}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        network = random_links(100_000, 400_000)
        for name in sys.argv[1:] or ("reading", "writing", "outages"):
            {"reading": time_reading, "writing": time_writing, "outages": lambda *_: time_outages()}[name](
                *network
            )
