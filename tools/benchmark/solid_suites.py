"""The benchmarks of solids. Each times both sides in one run, and prints the ratio."""
import shutil
from pathlib import Path
from typing import Callable

from benchmark.setup import Setup, say
from benchmark.timing import Cost, measure

BIRTH_TIMES = (0, 3, 8, 14, 20)


def still(setup: Setup, binary: Path, scene: str, *words: object) -> Cost:
    return measure([binary, "still", setup.scene(scene), *words, "-o", "ours.png", "--threads", setup.threads],
                   setup.runs)


def birth(setup: Setup) -> None:
    """Five stills of the 360° birth, at its own size and a headset's."""
    for size in ("2048x1024", "4096x2048"):
        ours, released = 0.0, 0.0
        for time in BIRTH_TIMES:
            words = ("--time", time, "--set", f"video.size={size}")
            cost = still(setup, setup.ours, "birth.yaml", *words)
            ours += cost.seconds
            line = f"{size} at {time} s: {cost}"
            if setup.release:
                before = still(setup, setup.release, "birth.yaml", *words).seconds
                released += before
                line += f"; the release {before:.2f} s; ratio {before / cost.seconds:.1f}x"
            say(line)
        say(f"{size} in all: {ours:.2f} s; " + (f"ratio {released / ours:.1f}x" if released else "there is no release"))


def beside_mandelbulber(ours: Cost, settings: str) -> str:
    if not shutil.which("mandelbulber2"):
        return f"{ours}; there is no peer: install mandelbulber2"
    Path("theirs.fract").write_text(settings)
    # Its first run also sets up its home folder.
    theirs = measure(["env", "QT_QPA_PLATFORM=offscreen", f"HOME={Path.cwd()}", "mandelbulber2", "-n", "-f", "png",
                      "-o", Path("theirs.png").resolve(), "theirs.fract"], 2)
    return f"{ours}; Mandelbulber {theirs.seconds:.2f} s; ratio {theirs.seconds / ours.seconds:.1f}x"


def bulb(setup: Setup) -> None:
    """A whole power and a fractional one, which takes trigonometry."""
    for power in ("8", "3.7"):
        words = ("--set", f"power={power}")
        ours = still(setup, setup.ours, "bulb.yaml", *words)
        settings = setup.scene("bulb.fract").read_text().replace("power 8;", f"power {power.replace('.', ',')};")
        line = f"power {power}: {beside_mandelbulber(ours, settings)}"
        if setup.release:
            before = still(setup, setup.release, "bulb.yaml", *words).seconds
            line += f"; the release {before:.3f} s; ratio {before / ours.seconds:.2f}x"
        say(line)


def solids(setup: Setup) -> None:
    """The Mandelbox and the sponge, each as far as both programs' own detail goes."""
    for name in ("mandelbox", "menger"):
        ours = still(setup, setup.ours, f"{name}.yaml")
        say(f"{name}: {beside_mandelbulber(ours, setup.scene(f'{name}.fract').read_text())}")


SUITES: dict[str, Callable[[Setup], None]] = {"birth": birth, "bulb": bulb, "solids": solids}
