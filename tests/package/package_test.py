"""Installs Mandelreel outside the checkout, in both ways, and uses it there.

usage: package_test.py BUILD_FOLDER [-k PATTERN]
"""
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
import urllib.request
from pathlib import Path

from bare_system import command_in, make_root

BUILD = Path(sys.argv[1]).resolve()
WIDTH, HEIGHT = 160, 90


def run(*command: str | Path, folder: Path = Path("/"), **variables: str) -> str:
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, text=True, capture_output=True, timeout=300)
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def owners_of(paths: set[Path]) -> set[str]:
    """The system's packages that hold these files, under /usr or at the place that /usr has absorbed."""
    spellings = {name for path in paths for name in (str(path), str(path).removeprefix("/usr"))}
    listing = subprocess.run(["dpkg-query", "--search", *spellings], text=True, capture_output=True).stdout
    return {line.split(":")[0].replace("-extra", "") for line in listing.splitlines()}


class InstalledTest(unittest.TestCase):
    scratch: Path
    package: Path
    prefix: Path
    program: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = Path(tempfile.mkdtemp(prefix="mandelreel-package-"))
        cls.addClassCleanup(shutil.rmtree, cls.scratch)
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.scratch, folder=cls.scratch)
        [cls.package] = cls.scratch.glob("mandelreel_*.deb")
        run("dpkg-deb", "--extract", cls.package, cls.scratch / "root")
        cls.prefix = cls.scratch / "root/usr"
        cls.program = cls.prefix / "bin/mandelreel"

    def frames_of(self, program: Path, *settings: str) -> list[bytes]:
        """Renders an installed example, and decodes it to grey."""
        scene = program.parent.parent / "share/mandelreel/scenes/starter.yaml"
        movie = self.scratch / "movie.mp4"
        overrides = [f"--set={text}" for text in (f"video.size={WIDTH}x{HEIGHT}", "video.duration=0.1", *settings)]
        run(program, "render", scene, "-o", movie, "--quiet", *overrides)
        return self.grey_frames(movie)

    def grey_frames(self, movie: Path) -> list[bytes]:
        grey = self.scratch / "movie.gray"
        run("ffmpeg", "-v", "error", "-y", "-i", movie, "-f", "rawvideo", "-pix_fmt", "gray", grey)
        pixels = grey.read_bytes()
        return [pixels[start:start + WIDTH * HEIGHT] for start in range(0, len(pixels), WIDTH * HEIGHT)]

    def check_renders_with_overlays(self, program: Path) -> None:
        plain = self.frames_of(program)
        captioned = self.frames_of(program, "overlay={text: [{text: Installed, size: 0.3}], readout: true}")
        self.assertEqual((len(plain), len(captioned)), (3, 3))
        self.assertGreater(max(plain[0]) - min(plain[0]), 100)
        self.assertGreater(sum(after - before > 80 for before, after in zip(plain[0], captioned[0])), 100)

    def check_explores(self, program: Path) -> None:
        command: list[str | Path] = [program, "explore", "--no-browser"]
        with subprocess.Popen(command, cwd=self.scratch, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                url = server.stdout.readline().strip()
                opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                self.assertIn(b"<canvas", opener.open(url, timeout=60).read())
                request = dict(revision=1, time=0, width=32, height=18, samples=1, lane="test", serial=1)
                picture = opener.open(url + "api/picture", json.dumps(request).encode(), timeout=60).read()
                self.assertTrue(picture.startswith(b"\x89PNG"))
                self.assertIn(b"CodeMirror", opener.open(url + "codemirror/lib/codemirror.js", timeout=60).read())
                mapped = Path(f"/proc/{server.pid}/maps").read_text()
                self.assertIn(str(program.parent.parent.resolve() / "lib/mandelreel"), mapped)
                self.assertNotIn(f"{BUILD}/", mapped)
            finally:
                server.kill()

    def test_the_package_renders_and_explores(self) -> None:
        self.check_renders_with_overlays(self.program)
        self.check_explores(self.program)

    def test_a_look_a_shader_and_a_caption_need_only_its_dependencies(self) -> None:
        root = self.scratch / "bare"
        make_root(self.package, root)
        self.assertFalse((root / "usr/bin/ffmpeg").exists() or (root / "usr/include/stdio.h").exists())

        def middle_frame(name: str, lines: str) -> bytes:
            (root / f"tmp/{name}.yaml").write_text(f"video: {{size: {WIDTH}x{HEIGHT}, duration: 0.1}}\n{lines}")
            run(*command_in(root), "/usr/bin/mandelreel", "render", f"/tmp/{name}.yaml", "-o", f"/tmp/{name}.mp4")
            return self.grey_frames(root / f"tmp/{name}.mp4")[1]

        look = middle_frame("look", "color: {look: gold}")
        self.assertGreater(max(look) - min(look), 100)
        # Linear light of 0.2159 is sRGB's 128.
        shaded = middle_frame("all", 'color: {look: gold, shader: "vec3 colour(void) { return vec3(0.2159); }"}\n'
                              "overlay: {text: [{text: Installed, size: 0.3}]}")
        self.assertAlmostEqual(sorted(shaded)[len(shaded) // 2], 128, delta=3)
        self.assertGreater(sum(value > 220 for value in shaded), 100)

    def test_cmake_installs_a_tree_that_can_be_moved(self) -> None:
        run("cmake", "--install", BUILD, "--prefix", self.scratch / "first")
        program = (self.scratch / "first").rename(self.scratch / "moved here") / "bin/mandelreel"
        self.check_renders_with_overlays(program)
        self.check_explores(program)

    def test_it_depends_on_all_that_it_links_and_opens(self) -> None:
        names: set[str] = set()
        for binary in (self.program, *self.prefix.glob("lib/mandelreel/*.so")):
            # The names of linked and of opened libraries both stand in the file as text.
            names.update(name.decode() for name in re.findall(rb"\blib[\w+-]+\.so(?:\.\d+)+", binary.read_bytes()))
        # The native library comes before those of other architectures.
        known = dict(reversed(re.findall(r"(\S+) \(.*\) => (\S+)", run("/sbin/ldconfig", "-p"))))
        font = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
        needed = owners_of({font} | {Path(known[name]).resolve() for name in names})
        self.assertTrue(any(name.startswith("libavcodec") for name in needed), needed)

        depends = run("dpkg-deb", "--field", self.package, "Depends").strip()
        self.assertEqual(needed - {entry.split()[0] for entry in depends.split(", ")}, set())
        control = self.scratch / "control"
        control.write_text("Source: probe\n\nPackage: probe\nArchitecture: any\n")
        run("dpkg-checkbuilddeps", "-I", "-d", depends, control)

    def test_every_example_passes_the_check(self) -> None:
        scenes = sorted(self.prefix.glob("share/mandelreel/scenes/**/*.yaml"))
        self.assertEqual(len(scenes), len(list(Path(__file__).parents[2].glob("scenes/**/*.yaml"))))
        run(self.program, "check", *scenes)

    def test_the_schema_is_the_programs(self) -> None:
        schema = json.loads((self.prefix / "share/mandelreel/scene.schema.json").read_text())
        self.assertIn("keyframes", schema["properties"])
        self.assertEqual(schema, json.loads(run(self.program, "schema")))

    def test_the_manual_and_the_completion_know_every_option(self) -> None:
        page = run("man", "-M", self.prefix / "share/man", "mandelreel", MANWIDTH="200")
        script = self.prefix / "share/bash-completion/completions/mandelreel"

        def completions(*words: str) -> list[str]:
            call = 'source "$0"; COMP_WORDS=(mandelreel "$@"); COMP_CWORD=$#; _mandelreel; echo "${COMPREPLY[@]}"'
            return run("bash", "-c", call, script, *words).split()

        self.assertEqual(completions("expl"), ["explore"])
        self.assertEqual(completions("render", "sce"), [], "file names are left to the shell")
        for command in (word for word in completions("") if not word.startswith("-")):
            listed = run(self.program, command, "--help")
            options = set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", listed, re.M))
            self.assertEqual(set(completions(command, "--")), options)
            section = re.split(r"^ {0,3}(?=\w)", page.split(f"\n   {command}\n")[1], flags=re.M)[0]
            self.assertEqual([name for name in options - {"--help"} if name not in section], [])


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[2:]])
