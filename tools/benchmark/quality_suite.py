"""How true the frames of a zoom are, against many samples."""
import math
import subprocess
from pathlib import Path
from statistics import mean
from typing import Callable, Optional, Sequence

from benchmark.setup import Setup, say

# Spread over one doubling of the zoom, since the density of samples goes round in that.
FRAMES = range(50, 86, 6)
VALLEY = "center: [-0.743643887037158704752191506114774, 0.131825904205311970493132056385139]\niterations: 3000\n"
CASES = {"spirals": (1e5, "", ""), "turning": (1e5, "", ", rotation: 60"), "relief": (3e3, "relief: 1", ""),
         "thin lines": (1e4, "mode: distance", "")}


def frames_of(setup: Setup, program: Optional[Path], settings: Sequence[str] = ()) -> list[tuple[bytes, bytes]]:
    """The sRGB codes of each of FRAMES, and of the frame after it."""
    pairs = []
    for frame in FRAMES:
        setup.reel("render", "zoom.yaml", "-o", "%d.png", "--frames", f"{frame}:{frame + 2}", settings=settings,
                   program=program)
        codes = subprocess.check_output(["ffmpeg", "-v", "error", "-start_number", str(frame), "-i", "%d.png",
                                         "-frames:v", "2", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
        pairs.append((codes[:len(codes) // 2], codes[len(codes) // 2:]))
    return pairs


def faults_of(drawn: list[tuple[bytes, bytes]], truth: list[tuple[bytes, bytes]]) -> str:
    """The error, and the sparkle: the error of the change from one frame to the next."""
    errors, sparkles = [], []
    for pair, true_pair in zip(drawn, truth):
        first, second = ([a - b for a, b in zip(*frames)] for frames in zip(pair, true_pair))
        errors.append(math.hypot(*first) / math.sqrt(len(first)))
        sparkles.append(math.dist(first, second) / math.sqrt(len(first)))
    return f"error {mean(errors):.1f}, sparkle {mean(sparkles):.1f}"


def quality(setup: Setup) -> None:
    for name, (zoom, color, turn) in CASES.items():
        Path("zoom.yaml").write_text(f"{VALLEY}zoom: {zoom}\ncolor: {{{color}}}\nvideo: {{size: 256x144, fps: 36}}\n"
                                     f"keyframes: [{{time: 4, zoom: {16 * zoom}{turn}}}]\n")
        truth = frames_of(setup, None, ("quality.reuse=off", "quality.samples=64"))
        line = f"{name}: {faults_of(frames_of(setup, None), truth)}"
        line += f"; reuse off {faults_of(frames_of(setup, None, ('quality.reuse=off',)), truth)}"
        if setup.release:
            line += f"; the release {faults_of(frames_of(setup, setup.release), truth)}"
        say(line)


SUITES: dict[str, Callable[[Setup], None]] = {"quality": quality}
