"""Times Fraktaler 3, at one sample a pixel."""
import re
from pathlib import Path
from typing import Any

from benchmark.setup import Setup
from benchmark.timing import measure


def time_file(setup: Setup, text: str, size: tuple[int, int]) -> float:
    """Its best time over the wisdom files."""
    Path("view.f3.toml").write_text("\n".join([
        f"image.width = {size[0]}",
        f"image.height = {size[1]}",
        "image.subframes = 1",
        f"opencl.tile_height = {120 if size[1] % 120 == 0 else 128}",  # so that no tile is partly wasted
        'render.filename = "peer"',
        re.sub(r"^(image|opencl|render)\..*\n", "", text, flags=re.M),
    ]))
    choices = [["--wisdom", str(wisdom)] for wisdom in setup.wisdoms] or [[]]
    return min(measure([setup.fraktaler, "--batch", "--no-persistence", *choice, "view.f3.toml"]).seconds
               for choice in choices)


def time_view(setup: Setup, view: dict[str, Any], size: tuple[int, int], exponential_map: bool = False) -> float:
    """`view` is what `mandelreel plan` prints."""
    limits = ("iterations", "maximum_reference_iterations", "maximum_perturb_iterations", "maximum_bla_steps")
    return time_file(setup, "\n".join([
        'program = "fraktaler-3"',
        'version = "2.1"',
        f'location.real = "{view["center"][0]}"',
        f'location.imag = "{view["center"][1]}"',
        f'location.zoom = "{view["zoom"]}"',
        *(f"bailout.{limit} = {view['iterations']}" for limit in limits),
        f"transform.exponential_map = {str(exponential_map).lower()}\n",
    ]), size)
