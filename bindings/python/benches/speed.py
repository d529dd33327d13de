"""Python's SIN beside Rust's, on the same inputs. Run it with the package and NumPy installed."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

import numpy as np
import spectrum_sin as zx

ROUNDS = 25
ANGLES = 2.0 ** np.random.default_rng(1982).uniform(-4, 4, 1 << 20)
FLOATS = ANGLES[: 1 << 16].tolist()
NUMBERS = [zx.Number(x) for x in FLOATS]


def on_array(size: int) -> int:
    for start in 8 * list(range(0, len(ANGLES), size)):
        zx.sin(ANGLES[start : start + size])
    return 8 * len(ANGLES)


def one_by_one(inputs: list[float] | list[zx.Number]) -> int:
    sin = zx.sin
    for x in inputs:
        sin(x)
    return len(inputs)


def rate(work: Callable[[], int]) -> float:
    start = perf_counter()
    return work() / (perf_counter() - start)


def main() -> None:
    command = ["cargo", "run", "--quiet", "--release", "--example", "rates"]
    pipe, folder = subprocess.PIPE, Path(__file__).parents[1]
    with subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, text=True) as rust:

        def rust_rate(kind: str) -> float:
            assert rust.stdin
            assert rust.stdout
            print(kind, file=rust.stdin, flush=True)
            return float(rust.stdout.readline())

        print(*FLOATS, file=rust.stdin)
        race(
            {
                "Rust, batch": lambda: rust_rate("batch"),
                "Python, arrays of 65,536": lambda: rate(lambda: on_array(1 << 16)),
                "Python, arrays of 1,048,576": lambda: rate(lambda: on_array(1 << 20)),
                "Python, arrays of 4,096": lambda: rate(lambda: on_array(1 << 12)),
            }
        )
        race(
            {
                "Rust, scalar": lambda: rust_rate("scalar"),
                "Python, a Number": lambda: rate(lambda: one_by_one(NUMBERS)),
                "Python, a float": lambda: rate(lambda: one_by_one(FLOATS)),
            }
        )


def race(contenders: dict[str, Callable[[], float]]) -> None:
    """Prints the best rate of each over interleaved rounds, and its ratio to the first one's."""
    rounds = [[measure() for measure in contenders.values()] for _ in range(ROUNDS)]
    best = [max(rates) for rates in zip(*rounds, strict=True)]
    for name, found in zip(contenders, best, strict=True):
        print(f"{name:30} {found:14,.0f} a second {found / best[0]:6.2f}")


if __name__ == "__main__":
    main()
