"""Times Fraktaler 3 on a view that `mandelreel plan` describes."""
from pathlib import Path
from typing import Any, Sequence

from benchmark.timing import measure


def time_view(binary: Path, wisdoms: Sequence[Path], view: dict[str, Any], size: tuple[int, int],
              exponential_map: bool = False, runs: int = 1) -> float:
    """Its best time over the wisdom files, at one sample a pixel."""
    limits = ("iterations", "maximum_reference_iterations", "maximum_perturb_iterations", "maximum_bla_steps")
    Path("view.f3.toml").write_text("\n".join([
        'program = "fraktaler-3"',
        'version = "2.1"',
        f'location.real = "{view["center"][0]}"',
        f'location.imag = "{view["center"][1]}"',
        f'location.zoom = "{view["zoom"]}"',
        *(f"bailout.{limit} = {view['iterations']}" for limit in limits),
        f"image.width = {size[0]}",
        f"image.height = {size[1]}",
        "image.subframes = 1",
        f"transform.exponential_map = {str(exponential_map).lower()}",
        f"opencl.tile_height = {120 if size[1] % 120 == 0 else 128}",  # so that no tile is partly wasted
        'render.filename = "peer"',
    ]) + "\n")
    choices = [["--wisdom", str(wisdom)] for wisdom in wisdoms] or [[]]
    return min(measure([binary, "--batch", "--no-persistence", *choice, "view.f3.toml"], runs).seconds
               for choice in choices)
