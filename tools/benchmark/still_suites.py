"""The benchmarks of single deep pictures."""
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Optional, Sequence

from benchmark.fraktaler import time_file, time_view
from benchmark.setup import Setup, say
from benchmark.timing import output_of

SIZE = (640, 360)
SMALL = (f"video.size={SIZE[0]}x{SIZE[1]}", "quality.samples=1")


def say_mean(ratios: Sequence[Optional[float]]) -> None:
    if known := [ratio for ratio in ratios if ratio]:
        say(f"geometric mean {geometric_mean(known):.2f}x, least {min(known):.2f}x")


def as_scene(path: Path, importer: Path) -> Path:
    if path.suffix == ".yaml":
        return path
    scene = Path(path.name + ".yaml")
    if not scene.exists():
        output_of([importer, "import", path, "-o", scene])
    return scene


def hard_places(setup: Setup) -> list[tuple[str, Path]]:
    return [(path.stem, as_scene(path, setup.release or setup.ours)) for path in setup.all_scenes("hard/*")]


def hard(setup: Setup) -> None:
    say_mean([setup.beside_release(name, "still", scene, "--time", "end", "-o", "ours.png", settings=SMALL)
              for name, scene in hard_places(setup)])


def cache(setup: Setup) -> None:
    for name, scene in hard_places(setup):
        first, second = (setup.reel("still", scene, "--time", "end", "-o", "ours.png", keep_cache=again,
                                    settings=(*SMALL, f"color.palette={palette}"))
                         for palette, again in (("fire", False), ("glacier", True)))
        say(f"{name}: {first}; in another palette {second}; ratio {first.seconds / second.seconds:.1f}x")


def find(setup: Setup) -> None:
    say_mean([setup.beside_release(scene.stem, "find", scene, "--time", "end")
              for scene in setup.all_scenes("find/*.yaml")])


def deep(setup: Setup) -> None:
    ratios = []
    for scene in setup.all_scenes("deep/*.yaml"):
        # The peer always works out distances.
        ours = setup.reel("still", scene, "-o", "ours.png", settings=(*SMALL, "color.mode=distance"), runs=setup.runs)
        if not setup.fraktaler:
            say(f"{scene.stem}: {ours}; there is no peer: give --fraktaler")
            continue
        theirs = time_view(setup, setup.view(scene), SIZE)
        ratios.append(theirs / ours.seconds)
        say(f"{scene.stem}: {ours}; Fraktaler 3 {theirs:.2f} s; ratio {ratios[-1]:.1f}x")
    say_mean(ratios)


def hybrid(setup: Setup) -> None:
    """Each location as `import` brings it, colours and all."""
    ratios = []
    for path in setup.all_scenes("hybrid/*.f3.toml"):
        ours = setup.reel("still", as_scene(path, setup.ours), "--time", "end", "-o", "ours.png",
                          settings=SMALL, runs=setup.runs)
        if not setup.fraktaler:
            say(f"{path.name}: {ours}; there is no peer: give --fraktaler")
            continue
        theirs = time_file(setup, path.read_text(), SIZE)
        ratios.append(theirs / ours.seconds)
        say(f"{path.name}: {ours}; Fraktaler 3 {theirs:.2f} s; ratio {ratios[-1]:.1f}x")
    say_mean(ratios)


SUITES: dict[str, Callable[[Setup], None]] = {suite.__name__: suite for suite in (hard, cache, find, deep, hybrid)}
