"""What the suites share: the programs, the scenes, and ways to time them."""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence

from benchmark.timing import Cost, measure, output_of

OWN_SCENES = Path(__file__).resolve().parent / "scenes"


def say(text: str) -> None:
    print(text, flush=True)


@dataclass(frozen=True)
class Setup:
    root: Path
    ours: Path
    release: Optional[Path]
    scenes: Optional[Path]
    fraktaler: Optional[Path]
    wisdoms: list[Path]
    threads: int
    runs: int

    def all_scenes(self, pattern: str) -> list[Path]:
        """Those of --scenes if it has any, else our own."""
        return sorted(self.scenes.glob(pattern) if self.scenes else []) or sorted(OWN_SCENES.glob(pattern))

    def scene(self, name: str) -> Path:
        return self.all_scenes(name)[0]

    def reel(self, *words: object, settings: Sequence[str] = (), runs: int = 1, program: Optional[Path] = None,
             keep_cache: bool = False) -> Cost:
        overrides = [word for setting in settings for word in ("--set", setting)]
        return measure([program or self.ours, *words, *overrides, "--threads", self.threads], runs, keep_cache)

    def beside_release(self, name: str, *words: object, settings: Sequence[str] = (), runs: int = 1) -> Optional[float]:
        """Prints both times, and returns how many times as fast we are."""
        if not self.release:
            say(f"{name}: {self.reel(*words, settings=settings, runs=runs)}; there is no peer: give --release")
            return None
        # In turns, so that a slow minute of the machine falls on both.
        pairs = [[self.reel(*words, settings=settings, program=program) for program in (self.ours, self.release)]
                 for _ in range(runs)]
        ours, before = (min(column) for column in zip(*pairs))
        say(f"{name}: {ours}; the release {before}; {before.seconds / ours.seconds:.2f}x as fast")
        return float(before.seconds / ours.seconds)

    def view(self, scene: Path, time: object = 0) -> dict[str, Any]:
        return dict(json.loads(output_of([self.ours, "plan", scene, "--time", time])))
