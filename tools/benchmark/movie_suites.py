"""The benchmarks of plane movies."""
from pathlib import Path
from statistics import mean
from typing import Callable, Sequence

from benchmark.fraktaler import time_view
from benchmark.setup import Setup, say
from benchmark.timing import Cost, measure

FFMPEG = ["ffmpeg", "-v", "error", "-nostdin", "-y"]
X264 = ["-c:v", "libx264", "-preset", "medium", "-crf", "18", "-pix_fmt", "yuv420p"]


def beside_encoder(setup: Setup, scene: Path, settings: Sequence[str] = (), runs: int = 1) -> None:
    """The encoder reads the same frames from a raw file."""
    setup.reel("render", scene, "-o", "lossless.mp4", settings=(*settings, "video.crf=0", "video.preset=ultrafast"))
    measure([*FFMPEG, "-i", "lossless.mp4", "frames.y4m"])
    pairs = [(setup.reel("render", scene, "-o", "ours.mp4", settings=settings),
              measure([*FFMPEG, "-i", "frames.y4m", *X264, "alone.mp4"])) for _ in range(runs)]
    ours, encoder = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
    say(f"{scene.stem}: {ours}; the encoder alone {encoder.seconds:.2f} s; ratio {ours.seconds / encoder.seconds:.2f}x")


def film(setup: Setup) -> None:
    for scene in setup.all_scenes("film-*.yaml"):
        beside_encoder(setup, scene)


def julia(setup: Setup) -> None:
    beside_encoder(setup, setup.scene("julia.yaml"), runs=setup.runs)


def look(setup: Setup) -> None:
    plain, default = (setup.reel("render", setup.scene("film-easy.yaml"), "-o", "ours.mp4", settings=settings)
                      for settings in ((), ("color.look=default",)))
    say(f"no look {plain}; the default look {default}; ratio {default.seconds / plain.seconds:.2f}x")


def flight(setup: Setup) -> None:
    for name in ("flight", "pan"):
        setup.beside_release(name, "render", setup.scene(f"{name}.yaml"), "-o", "ours.mp4")


def steady(setup: Setup) -> None:
    """Work that the release did well, which must not get slower."""
    for name in ("julia", "dive"):
        setup.beside_release(name, "render", setup.scene(f"{name}.yaml"), "-o", "ours.mp4")
    for name, size in (("bulb", "4k"), ("deep/5e227", "1080p")):
        setup.beside_release(name, "still", setup.scene(f"{name}.yaml"), "-o", "ours.png",
                             settings=(f"video.size={size}",), runs=setup.runs)


def dive(setup: Setup) -> None:
    scene, frames, times = setup.scene("dive.yaml"), 3960, (0, 16.5, 33, 49.5, 65.8)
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
    octave = mean(time_view(setup, setup.view(scene, time), (2304, 256), True) for time in times)
    theirs = octave * 75 * 4
    say(f"Fraktaler 3 {octave:.2f} s an octave, scaled {theirs:.0f} s; ratio {theirs / ours.seconds:.1f}x")


def growth(setup: Setup) -> None:
    """Ten times the pixels, the frames and the depth of one dive, on the path of the shipped one to 1e1000."""
    x, y = setup.view(setup.root / "scenes/dive-1e1000.yaml", "end")["center"]

    def cost_of(size: str, fps: int, digits: int) -> Cost:
        Path("dive.yaml").write_text(f"center: [{x}, {y}]\nvideo: {{size: {size}, fps: {fps}, preset: veryfast}}\n"
                                     f"keyframes: [{{time: 40, zoom: 1e{digits}}}]\n")
        return setup.reel("render", "dive.yaml", "-o", "dive.mp4")

    cases = {"base": ("320x180", 30, 10), "pixels x10": ("1012x570", 30, 10), "frames x10": ("320x180", 300, 10),
             "depth x10": ("320x180", 30, 100)}
    for name, case in cases.items():
        say(f"{name}: {cost_of(*case)}")


def memory(setup: Setup) -> None:
    """Frames for which two levels of tiles are held."""
    for size in ("1080p", "4k", "8k"):
        cost = setup.reel("render", setup.scene("film-easy.yaml"), "-o", "ours.mp4", "--frames", "14:18",
                          settings=(f"video.size={size}", "color.look=default"))
        say(f"{size}: {cost}")


def discover(setup: Setup) -> None:
    invented = setup.reel("discover", "--depth", "1e100", "--seed", 1, "-o", "found.yaml")
    draft = setup.reel("render", "found.yaml", "--draft")
    say(f"1e100: {invented}; its draft {draft}; ratio {invented.seconds / draft.seconds:.2f}x")
    say(f"1e1000: {setup.reel('discover', '--depth', '1e1000', '--seed', 1, '-o', 'deeper.yaml')}")


SUITES: dict[str, Callable[[Setup], None]] = {
    suite.__name__: suite for suite in (film, look, flight, julia, steady, dive, growth, memory, discover)}
