"""Runs a command and measures it from outside."""
import os
import shutil
import subprocess
import time
from dataclasses import dataclass
from typing import Sequence


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.megabytes:.0f} MB"


def measure(command: Sequence[object], runs: int = 1, keep_cache: bool = False) -> Cost:
    """The wall time and peak memory of the fastest run. Each starts with an empty cache, and never uses the user's."""
    words = [str(word) for word in command]
    costs = []
    cache = os.path.abspath("cache")
    for _ in range(runs):
        if not keep_cache:
            shutil.rmtree(os.path.join(cache, "mandelreel"), ignore_errors=True)
        with open("output.log", "w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                       env={**os.environ, "XDG_CACHE_HOME": cache})
            _, status, usage = os.wait4(process.pid, 0)
            costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / 1024))
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != 0:
                log.seek(0)
                raise RuntimeError(f"{' '.join(words)} failed: {log.read()[-400:]}")
    return min(costs)


def output_of(command: Sequence[object]) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout
