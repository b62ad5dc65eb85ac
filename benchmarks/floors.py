"""Solves random floors and checks their balance; with --bars, also measures how often their error bars hold.

python benchmarks/floors.py 500 --accuracy 0.1
python benchmarks/floors.py 20 --first 500 --bars
python benchmarks/floors.py 20 --storeys --beams --bars
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np

import platewright as pw
from platewright.verification.coverage import KINDS, errors_in_bars, much_finer
from platewright.verification.floors import random_floor
from platewright.verification.framing import with_framing
from platewright.verification.storeys import random_storey


def run(seed: int, accuracy: float, bars: bool, storeys: bool, beams: bool) -> dict:
    model = (random_storey if storeys else random_floor)(seed).edited(("analysis", "accuracy"), accuracy)
    model = with_framing(model, seed) if beams else model
    started = time.process_time()
    try:
        solution = pw.solve(model)
        row = {"seed": seed, "seconds": time.process_time() - started, "accuracy": solution.accuracy}
        dead = solution["dead"].total_load
        row["imbalance"] = max(abs(r.total_load - r.total_reaction) for r in solution.values()) / dead
        if bars:
            finer = much_finer(model)
            row |= {"finer": finer.accuracy, "ratios": errors_in_bars(solution, finer)}
    except pw.ModelError as error:
        return {"seed": seed, "refused": str(error)}
    return row


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--accuracy", type=float, default=0.01)
    parser.add_argument("--bars", action="store_true")
    parser.add_argument("--storeys", action="store_true", help="storeys of buildings, in place of awkward plates")
    parser.add_argument("--beams", action="store_true", help="with random beams and hinges")
    parser.add_argument("--jobs", type=int, default=1)
    options, rows = parser.parse_args(), []
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        seeds = range(options.first, options.first + options.count)
        choices = {key: getattr(options, key) for key in ("accuracy", "bars", "storeys", "beams")}
        for row in pool.map(partial(run, **choices), seeds):
            outside = {kind: f"{(r > 1).sum()}/{r.size}" for kind, r in row.get("ratios", {}).items() if (r > 1).any()}
            words = (
                f"{key} {value:.3g}" if isinstance(value, float) else f"{key} {value}"
                for key, value in row.items()
                if key != "ratios"
            )
            print(*words, outside or "", file=sys.stderr, flush=True)
            rows.append(row)

    solved = [row for row in rows if "refused" not in row]
    seconds, reached, imbalance = np.array(
        [[row[key] for key in ("seconds", "accuracy", "imbalance")] for row in solved]
    ).T
    print(f"{len(solved)} of {len(rows)} solved; the largest imbalance is {imbalance.max():.1e} of the dead load")
    print(f"{(reached <= options.accuracy).sum()} met the accuracy; the worst of all reached {reached.max():.2%}")
    print("seconds of one core: median {:.1f}, nine in ten under {:.1f}".format(*np.percentile(seconds, [50, 90])))
    held = len(solved) == len(rows)
    if options.bars:
        solved = [row for row in solved if row["finer"] < row["accuracy"]]  # a reference must be the better
        print(f"{len(solved)} have a finer solution, whose own bars are {np.median([r['finer'] for r in solved]):.3%}")
        for kind in KINDS:
            ratios = np.concatenate([row["ratios"][kind] for row in solved])
            if not ratios.size:
                continue
            inside = np.mean(ratios <= 1)
            held &= inside >= 0.98
            print(f"{kind:<11}{ratios.size:>8} values, {inside:7.2%} inside; median {np.median(ratios):.3f} bars off")
    return 0 if held and imbalance.max() < 1e-6 else 1


if __name__ == "__main__":
    sys.exit(main())
