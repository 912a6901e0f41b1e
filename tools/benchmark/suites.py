"""The benchmarks. Each times both sides in one run, and prints the ratio."""
import array
import json
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any, Callable, Optional

from benchmark.fraktaler import time_view
from benchmark.timing import Cost, measure, output_of

FFMPEG = ["ffmpeg", "-v", "error", "-nostdin", "-y"]
X264 = ["-c:v", "libx264", "-preset", "medium", "-crf", "18", "-pix_fmt", "yuv420p"]
DEEP = ("1e14", "1e50", "5e113", "5e227", "4e533", "1e1086")


@dataclass(frozen=True)
class Setup:
    root: Path
    build: Path
    scenes: Path
    fraktaler: Optional[Path]
    wisdoms: list[Path]
    threads: int
    runs: int

    def reel(self, *words: object, settings: tuple[str, ...] = (), runs: int = 1) -> Cost:
        overrides = [word for setting in settings for word in ("--set", setting)]
        return measure([self.build / "mandelreel", *words, *overrides, "--threads", self.threads], runs)

    def view(self, scene: Path, time: float = 0) -> dict[str, Any]:
        return dict(json.loads(output_of([self.build / "mandelreel", "plan", scene, "--time", time])))


def say(text: str) -> None:
    print(text, flush=True)


def kernel(setup: Setup) -> None:
    limit = float(output_of([setup.build / "machine_limit", setup.threads]))
    cost = setup.reel("still", setup.scenes / "bench/kernel.yaml", "-o", "counts.npy", runs=setup.runs)
    total = 0
    # In pieces, since this process's peak memory would count as that of every later command.
    with open("counts.npy", "rb") as file:
        file.readline()
        while piece := file.read(1 << 18):
            total += sum(count for count in array.array("q", piece) if count > 0)
    rate = total / cost.seconds
    say(f"{cost}; {rate / 1e9:.1f} G counts/s; limit {limit / 1e9:.1f} G/s; ratio {rate / limit:.0%}")


def julia(setup: Setup) -> None:
    scene = setup.scenes / "bench/julia.yaml"
    setup.reel("render", scene, "-o", "lossless.mp4", settings=("video.crf=0", "video.preset=ultrafast"))
    measure([*FFMPEG, "-i", "lossless.mp4", "frames.y4m"])
    pairs = [(setup.reel("render", scene, "-o", "ours.mp4"), measure([*FFMPEG, "-i", "frames.y4m", *X264, "alone.mp4"]))
             for _ in range(setup.runs)]
    ours, encoder = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
    say(f"render {ours}; encoder alone {encoder.seconds:.2f} s; ratio {ours.seconds / encoder.seconds:.2f}x")


def shallow(setup: Setup) -> None:
    """The same 300 frames of a zoom to 1e5, at one sample as ffmpeg has it, and at our default of four."""
    x, y = "-0.743643887037158704752191506114774", "0.131825904205311970493132056385139"
    Path("zoom.yaml").write_text(f"center: [{x}, {y}]\niterations: 7189\nkeyframes: [{{time: 10, zoom: 1e5}}]\n")
    source = f"mandelbrot=s=1280x720:r=30:start_x={x}:start_y=-{y}:start_scale=4:end_scale=4e-5:end_pts=300:inner=black"
    theirs = measure([*FFMPEG, "-f", "lavfi", "-i", source, "-frames:v", 300, *X264, "theirs.mp4"])
    for samples in (1, 4):
        ours = setup.reel("render", "zoom.yaml", "-o", "ours.mp4", settings=(f"quality.samples={samples}",))
        say(f"{samples} samples: {ours}; ffmpeg's source {theirs.seconds:.1f} s; "
            f"ratio {theirs.seconds / ours.seconds:.1f}x")


def deep(size: tuple[int, int], setup: Setup) -> None:
    ratios = []
    plain = (f"video.size={size[0]}x{size[1]}", "quality.samples=1")
    for name in DEEP:
        scene = setup.scenes / f"reference/escape/deep-{name}.yaml"
        ours, distance = (setup.reel("still", scene, "-o", "ours.png", settings=settings, runs=setup.runs)
                          for settings in (plain, (*plain, "color.mode=distance")))
        line = f"{name}: {ours}; with distances {distance}"
        if setup.fraktaler:
            theirs = time_view(setup.fraktaler, setup.wisdoms, setup.view(scene), size)
            ratios.append((theirs / ours.seconds, theirs / distance.seconds))
            line += f"; Fraktaler 3 {theirs:.2f} s; ratios {ratios[-1][0]:.1f}x and {ratios[-1][1]:.1f}x"
        say(line)
    means = [f"{geometric_mean(column):.1f}x" for column in zip(*ratios)]
    say(f"geometric means {' and '.join(means)}" if ratios else "there is no peer: give --fraktaler")


def dive(setup: Setup) -> None:
    scene, frames, times = setup.scenes / "bench/dive.yaml", 3960, (0, 16.5, 33, 49.5, 65.8)
    ours = setup.reel("render", scene, "-o", "ours.mp4")
    say(f"render {ours}")

    def direct_frame(time: float) -> float:
        """The difference of two lengths leaves out the start-up and the reference orbit."""
        short, long = (setup.reel("render", scene, "-o", "direct.mp4",
                                  "--frames", f"{time * 60:.0f}:{time * 60 + n:.0f}",
                                  settings=("quality.reuse=off",)).seconds for n in (2, 10))
        return (long - short) / 8

    direct = mean(direct_frame(time) for time in times) * frames
    say(f"reuse off, scaled from 40 frames {direct:.0f} s; ratio {direct / ours.seconds:.1f}x")
    if not setup.fraktaler:
        return say("there is no peer: give --fraktaler")
    octave = mean(time_view(setup.fraktaler, setup.wisdoms, setup.view(scene, time), (2304, 256), True)
                  for time in times)
    theirs = octave * 75 * 4
    say(f"Fraktaler 3 {octave:.2f} s an octave, scaled {theirs:.0f} s; ratio {theirs / ours.seconds:.1f}x")


def bulb(setup: Setup) -> None:
    for power in ("8", "3.7"):
        ours = setup.reel("still", setup.scenes / "bench/bulb.yaml", "-o", "ours.png", settings=(f"power={power}",),
                          runs=setup.runs)
        if not shutil.which("mandelbulber2"):
            say(f"power {power}: {ours}; there is no peer: install mandelbulber2")
            continue
        text = (setup.scenes / "bench/bulb.fract").read_text()
        Path("bulb.fract").write_text(text.replace("power 8;", f"power {power.replace('.', ',')};"))
        theirs = measure(["env", "QT_QPA_PLATFORM=offscreen", f"HOME={Path.cwd()}", "mandelbulber2", "-n", "-f", "png",
                          "-o", Path("theirs.png").resolve(), "bulb.fract"], 2)
        say(f"power {power}: {ours}; Mandelbulber {theirs.seconds:.2f} s; ratio {theirs.seconds / ours.seconds:.1f}x")


def birth(setup: Setup) -> None:
    """Five frames spread over the 360° birth."""
    scene = setup.root / "scenes/mandelbulb-birth.yaml"
    frames = len(output_of([setup.build / "mandelreel", "plan", scene]).splitlines())
    costs = [setup.reel("still", scene, "--frame", (frames - 1) * i // 4, "-o", "frame.bmp",
                        settings=("video.size=4096x2048",)) for i in range(5)]
    say(f"4096x2048: {1 / mean(cost.seconds for cost in costs):.2f} frames/s; slowest {max(costs)}")


def own_dive(setup: Setup, digits: int, seconds: int, video: str) -> Cost:
    """The first part of the shipped dive to 1e1000."""
    x, y = setup.view(setup.root / "scenes/dive-1e1000.yaml", 1e6)["center"]
    Path("dive.yaml").write_text(f"center: [{x}, {y}]\nvideo: {{{video}}}\n"
                                 f"keyframes: [{{time: {seconds}, zoom: 1e{digits}}}]\n")
    return setup.reel("render", "dive.yaml", "-o", "dive.mp4")


def growth(setup: Setup) -> None:
    """Ten times the pixels, the frames and the depth of one dive, and twice its frame rate."""
    cases = {"base": ("320x180", 30, 10), "pixels x10": ("1012x570", 30, 10), "frames x2": ("320x180", 60, 10),
             "frames x10": ("320x180", 300, 10), "depth x10": ("320x180", 30, 100)}
    for name, (size, fps, digits) in cases.items():
        say(f"{name}: {own_dive(setup, digits, 40, f'size: {size}, fps: {fps}, preset: veryfast')}")


def film(setup: Setup) -> None:
    """A minute's dive to 1e100 at 1080p60, with the default quality and encoder."""
    say(f"{own_dive(setup, 100, 60, 'size: 1080p, fps: 60')}")


SUITES: dict[str, Callable[[Setup], None]] = {
    "kernel": kernel, "julia": julia, "shallow": shallow, "deep": partial(deep, (640, 360)),
    "deep-hd": partial(deep, (1920, 1080)), "dive": dive, "bulb": bulb, "birth": birth, "growth": growth, "film": film,
}
