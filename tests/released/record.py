#!/usr/bin/env python3
"""Records what a release makes of the scenes here. usage: record.py PATH/TO/RELEASED/mandelreel"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PROGRAM = Path(sys.argv[1]).resolve()

# Each work folder's output, and the parts that are drawn. Without any, the render is killed.
WORK: dict[str, tuple[str, list[str]]] = {
    "parts": ("out.mp4", ["1/3", "3/3"]), "qp": ("out.mp4", ["1/2"]), "prores": ("out.mov", ["1/2"]),
    "corner": ("out.mp4", ["1/2"]), "waiting": ("out.mp4", [])}
JOBS = [f"{scene.name} -o a.mp4" for scene in sorted(HERE.glob("scenes/*.yaml"))] + [
    "valley.yaml -o " + rest for rest in (
        "a.mp4 --draft", "a.mp4 --frames 3:9", "a.webm", "a.gif", "%d.png", "%d.exr --set video.bit_depth=16",
        "a.mp4 --set video.codec=hevc --set video.bit_depth=10", "a.mp4 --set video.codec=av1",
        "a.mov --set video.codec=prores", "a.mkv --set video.codec=ffv1", "a.mp4 --set video.crf=0",
        "a.mp4 --set video.options.tune=animation", "a.mp4 --set color.palette=three.map",
        "a.mp4 --set overlay.text=Hello --set overlay.readout=true --set quality.shutter=0.5")]
MOMENT = {"revision": 1, "time": 0}
VIEW = {"center": ["-1.75", "0"], "zoom": ["20"]}
EDITS = [{"kind": "key", "from": 0, "time": 9, "changes": VIEW}, {"kind": "place", "changes": VIEW},
         {"kind": "move", "index": 0, "time": 3}, {"kind": "ease", "index": 0, "ease": "linear"},
         {"kind": "fly", "index": 0, "fly": True}, {"kind": "delete", "index": 0},
         {"kind": "look", "name": "iterations", "value": "300", "time": 0},
         {"kind": "fractal", "fractal": "julia"},
         {"kind": "path", "points": [["0", "1"], ["-1", "0"]], "seconds": 4}]
CALLS = [("status", {}), ("palettes", {}), ("scene", MOMENT), ("moment", MOMENT),
         ("picture", {**MOMENT, "lane": "a", "serial": 1, "width": 32, "height": 18, "samples": 1}),
         ("minibrot", {**MOMENT, "lane": "b", "serial": 1, "changes": VIEW}), ("stop", {"lane": "a"}),
         *(("edit", {"revision": 1, "edit": edit}) for edit in EDITS), ("save", MOMENT)]


def run(*words: str | Path, folder: Path = HERE / "scenes") -> str:
    return subprocess.check_output([PROGRAM, *words], cwd=folder, text=True)


def shrink(source: Path, target: Path) -> None:
    """Frames so small that the pattern of samples does not show, one below the other."""
    pixels = subprocess.check_output(["ffmpeg", "-v", "error", "-i", source, "-vf", "scale=16:9:flags=area",
                                      "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
                    f"16x{len(pixels) // 48}", "-i", "-", target], input=pixels, check=True)


def record_scene(scene: Path, scratch: Path) -> None:
    frames = run("plan", scene, "--set", "video.fps=1").splitlines()
    scene.with_suffix(".jsonl").write_text("\n".join(frames) + "\n")
    run("still", scene, "--time", "1", "--set", "video.size=96x54", "--set", "quality.samples=9", "-o",
        scratch / "still.png")
    shrink(scratch / "still.png", scene.with_suffix(".png"))


def record_work(name: str, scratch: Path) -> None:
    output, parts = WORK[name]
    home = HERE / "work" / name
    shutil.copy(home / "scene.yaml", scratch)
    render = ("render", "scene.yaml", "--quiet", "-o", output)
    run(*render, folder=scratch)
    shrink(scratch / output, home / "whole.png")
    for part in parts:
        run(*render, "--part", part, folder=scratch)
    if not parts:
        with subprocess.Popen([PROGRAM, *render, "--checkpoint", "0", "--threads", "1"], cwd=scratch) as child:
            while child.poll() is None and len(list(scratch.glob("*.work/*/*.frame"))) < 5:
                time.sleep(0.001)
            child.kill()
    shutil.rmtree(home / "kept", ignore_errors=True)
    shutil.move(scratch / f"{output}.work", home / "kept")
    for empty in [path for path in home.glob("kept/*/*") if path.stat().st_size == 0]:
        empty.unlink()
    for manifest in home.glob("kept/*/manifest.json"):
        manifest.write_text(manifest.read_text().replace(str(scratch), "/movies"))


def fields(value: Any) -> Any:
    """The names in a JSON value, with the first item of each list."""
    if isinstance(value, dict):
        return {name: fields(item) for name, item in value.items()}
    return [fields(item) for item in value[:1]] if isinstance(value, list) else type(value)() if value else value


def explorer_calls(scratch: Path) -> list[Any]:
    shutil.copy(HERE / "scenes/valley.yaml", scratch)
    calls = []
    with subprocess.Popen([PROGRAM, "explore", "valley.yaml", "--no-browser"], cwd=scratch, text=True,
                          stdout=subprocess.PIPE) as server:
        assert server.stdout
        url = server.stdout.readline().strip()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            for name, request in CALLS:
                with direct.open(f"{url}api/{name}", json.dumps(request).encode()) as reply:
                    answer = json.loads(reply.headers.get("X-Picture") or reply.read())
                calls.append({"name": name, "request": request, "answer": fields(answer)})
        finally:
            server.terminate()
    return calls


def interface(scratch: Path) -> dict[str, Any]:
    commands = re.findall(r"^  ([a-z]+) {3,}", run("--help"), re.M)
    flags = {command: re.findall(r"^  (-\S+(?: [A-Z]\S*)?)", run(command, "--help"), re.M) for command in commands}
    progress = run("render", "ship.yaml", "--set", "video.size=16x16", "--progress", "json", "-o", scratch / "a.mp4")
    jobs = [job.split() + ["--set", "video.size=64x64"] for job in JOBS]
    return {"commands": flags,
            "progress": fields(json.loads(progress.splitlines()[-1])),
            "find": fields(json.loads(run("find", "valley.yaml"))),
            "palettes": run("palettes").split(),
            "explorer": explorer_calls(scratch),
            "fingerprints": [{"job": job, "fingerprint": re.findall(
                r"\.work/(\w+)", run("submit", *job, "--parts", "1", "--dry-run"))[0]} for job in jobs]}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for scene in HERE.glob("scenes/*.yaml"):
            record_scene(scene, Path(name))
        for work in WORK:
            record_work(work, Path(name))
        sections = [f'"{key}": ' + json.dumps(value) if not isinstance(value, list) or key == "palettes" else
                    f'"{key}": [\n  ' + ",\n  ".join(map(json.dumps, value)) + "]"
                    for key, value in interface(Path(name)).items()]
        (HERE / "interface.json").write_text("{" + ",\n ".join(sections) + "}\n")


if __name__ == "__main__":
    main()
