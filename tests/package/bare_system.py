"""A root folder with a Debian package, what it depends on, and nothing else."""
import os
import re
import shutil
import subprocess
from pathlib import Path


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, text=True, capture_output=True, check=True).stdout


def closure_of(depends: str) -> set[str]:
    """The installed packages that a Depends field brings, without what they only recommend."""
    fields = "${db:Status-Status}\t${Package}\t${Provides}\t${Pre-Depends}, ${Depends}\n"
    rows = [line.split("\t")[1:] for line in output_of("dpkg-query", "-W", "-f", fields).splitlines()
            if line.startswith("installed")]

    def names_in(text: str, separator: str) -> list[str]:
        return [re.split(r"[ :(]", word.strip())[0] for word in text.split(separator) if word.strip()]

    needs = {name: field for name, _, field in rows}
    providers = {alias: name for name, provides, _ in rows for alias in names_in(provides, ",")}
    providers |= {name: name for name in needs}
    found: set[str] = set()
    waiting = [depends]
    while waiting:
        for clause in filter(str.strip, waiting.pop().split(",")):
            name = next(providers[choice] for choice in names_in(clause, "|") if choice in providers)
            if name not in found:
                found.add(name)
                waiting.append(needs[name])
    return found


def carry(path: Path, root: Path) -> None:
    copy = root / path.parent.resolve().relative_to("/") / path.name
    if os.path.lexists(copy):
        return
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(path, copy, follow_symlinks=False)


def make_root(package: Path, root: Path) -> None:
    """Takes the dependencies' files from this system, so it needs no network."""
    root.mkdir()
    output_of("dpkg-deb", "--extract", package, root)
    names = closure_of(output_of("dpkg-deb", "--field", package, "Depends").strip())
    listed = [Path(line) for line in output_of("dpkg-query", "--listfiles", *names).splitlines() if line[:1] == "/"]
    for path in listed:
        if not path.is_relative_to("/usr/share/doc") and (path.is_symlink() or path.is_file()):
            carry(path, root)
    # What the packages' scripts would link, such as libblas.so.3.
    for link in [*Path("/etc/alternatives").iterdir(), *Path("/usr/lib").glob("*/*.so.*")]:
        if link.is_symlink() and (root / link.resolve().relative_to("/")).is_file():
            carry(link, root)
    for folder in ("tmp", "dev"):
        (root / folder).mkdir(exist_ok=True)
    (root / "dev/null").touch()  # a plain file serves, and needs no privilege


def command_in(root: Path) -> list[str | Path]:
    """What goes before a command, to run it there."""
    as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
    return ["env", "--ignore-environment", "HOME=/tmp", *as_root, "/usr/sbin/chroot", root]
