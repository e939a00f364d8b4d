"""What a quota costs on real networks: `python tests/speed/quotas.py [SECONDS [SEEDS [tune]]]`.

Each node gets from 0 to 20 customers. The slack quota is a fifth above the most that a part of any plan
without one has, and the binding quota is 70% of their median.
"""

import random
import statistics
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

import biconpart
from biconpart.instances.generators.real_networks import matpower_case, matpower_plants

REPORTED = {
    "case300": (matpower_case, 8, 30),
    "case_ACTIVSg500": (matpower_plants, 8),
    "case1354pegase": (matpower_plants, 20),
    "case_ACTIVSg2000": (matpower_case, 25, 60),
    "case2746wp": (matpower_plants, 20),
}
TUNED_ON = {
    "case1888rte": (matpower_case, 15, 50),
    "case1951rte": (matpower_plants, 20),
    "case2383wp": (matpower_plants, 20),
    "case2869pegase": (matpower_case, 30, 60),
}


def solved(name, how, most, seed, seconds):
    """The cover, and the customers of each part that is more than a root."""
    build, *arguments = (REPORTED | TUNED_ON)[name]
    with warnings.catch_warnings(action="ignore"):
        instance = build(name, *arguments)
    rng = random.Random(name)
    customers = {node: rng.randint(0, 20) for node in instance.nodes}
    terms = {
        "plain": {},
        "quota": {"quotas": {"customers": most}, "amounts": {"customers": customers}},
        "function": {"conditions": [lambda root, nodes: sum(customers[node] for node in nodes) - most]},
    }
    result = biconpart.solve(instance, seed=seed, time_limit=seconds, threads=1, **terms[how])
    return result.objective, [
        sum(map(customers.get, part)) for part in result.parts.values() if len(part) > 1
    ]


def main(seconds=10, seeds=9, tune=None):
    with ProcessPoolExecutor(2) as pool:

        def runs(name, how, most=None):
            return [pool.submit(solved, name, how, most, seed, float(seconds)) for seed in range(int(seeds))]

        def mean(futures):
            return statistics.mean(future.result()[0] for future in futures)

        def cost(futures, others):
            return f"{1 - mean(futures) / mean(others):.2%}"

        for name in TUNED_ON if tune else REPORTED:
            plain = runs(name, "plain")
            used = [count for future in plain for count in future.result()[1]]
            slack, binding = int(1.2 * max(used)), int(0.7 * statistics.median(used))
            loose, tight, own = (
                runs(name, "quota", slack),
                runs(name, "quota", binding),
                runs(name, "function", binding),
            )
            print(
                f"{name}: {mean(plain):.0f} covered; a slack quota costs {cost(loose, plain)}; "
                f"a binding one leaves {mean(tight):.0f}, and as a function costs {cost(own, tight)}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
