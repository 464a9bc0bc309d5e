"""Turns a wheel that needs the system's libraries into one that needs only Python."""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Every system that has Python has these.
SYSTEM = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|resolv|stdc\+\+|gcc_s|z))\.so")
# Live sound must use the system's own, to reach its sound server.
SOUND_SERVER = ("libportaudio.so.2", "libjack.so.0")
DIGEST_LETTERS = 8
FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
COMPILED_IN = (
    "libboost1.74-dev",
    "libcli11-dev",
    "libfftw3-dev",
    "libhwy-dev",
    "nlohmann-json3-dev",
)


def printed(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def binaries_in(tree: Path) -> list[Path]:
    files = (file for file in tree.rglob("*") if file.is_file())
    return [file for file in files if file.read_bytes().startswith(b"\x7fELF")]


def unlink_sound_server(tree: Path) -> None:
    """A manylinux wheel may link to neither library, so the command loads them for `live`."""
    live = tree / "tonotope/lib/tonotope/live.so"
    for library in SOUND_SERVER:
        printed("patchelf", "--remove-needed", library, live)
    live.with_suffix(".needs").write_text("\n".join(SOUND_SERVER))


def from_the_system(tree: Path) -> dict[str, Path]:
    """The libraries that the tree's binaries would load from outside it, by their names."""
    found = {}
    for binary in binaries_in(tree):
        for name, file in re.findall(r"(\S+) => (/\S+)", printed("ldd", binary)):
            if not SYSTEM.match(name) and not Path(file).resolve().is_relative_to(tree):
                found[name] = Path(file)
    return found


def bundle(tree: Path, libraries: dict[str, Path]) -> None:
    """Copies the libraries in under names of their own, which nobody else's in a process has.

    `auditwheel repair` would take GLib, X11 and a few others for granted, but a bare system lacks
    them.
    """
    folder = tree / "tonotope.libs"
    folder.mkdir()
    private = {}
    for name, file in libraries.items():
        digest = hashlib.sha256(file.read_bytes()).hexdigest()[:DIGEST_LETTERS]
        private[name] = name.replace(".so", f"-tonotope-{digest}.so", 1)
        shutil.copyfile(file, folder / private[name])
        printed("patchelf", "--set-soname", private[name], folder / private[name])
    for binary in binaries_in(tree):
        needed = private.keys() & printed("patchelf", "--print-needed", binary).split()
        if not needed:
            continue
        for name in sorted(needed):
            printed("patchelf", "--replace-needed", name, private[name], binary)
        paths = printed("patchelf", "--print-rpath", binary).strip().split(":")
        inside = [path for path in paths if path.startswith("$ORIGIN") and binary.parent != folder]
        inside.append(f"$ORIGIN/{os.path.relpath(folder, binary.parent)}")
        printed("patchelf", "--set-rpath", ":".join(inside), binary)
    if left := from_the_system(tree):
        sys.exit(f"the wheel still needs the system's {', '.join(left)}")


def confirmed_tag(wheel: Path) -> str:
    shown = " ".join(printed(sys.executable, "-m", "auditwheel", "show", wheel).split())
    found = re.search(r'consistent with the following platform tag: "(manylinux\w+)"', shown)
    if found is None:
        sys.exit(f"auditwheel confirms no manylinux tag: {shown}")
    return found[1]


def package_of(file: Path) -> str:
    """The Debian package that holds a file of that name."""
    return printed("dpkg-query", "--search", f"*/{file.resolve().name}").split(":")[0]


def add_licences(tree: Path, packages: set[str]) -> None:
    folder = next(tree.glob("*.dist-info")) / "licenses"
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    for package in packages:
        shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
    shutil.copy(next(Path(sys.prefix).rglob("nanobind-*/**/LICENSE")), folder / "nanobind.txt")
    versions = printed("dpkg-query", "--show", *sorted(packages))
    (folder / "README").write_text(
        "This wheel holds nanobind, and parts of these Debian packages. The terms of each lie in\n"
        "this folder, and `apt-get source NAME` fetches its source. Since FFTW is among them, the\n"
        f"wheel as a whole falls under the GNU General Public License.\n\n{versions}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("folder", type=Path, help="for the new wheel")
    args = parser.parse_args()
    wheel_tool = (sys.executable, "-m", "wheel")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        printed(*wheel_tool, "unpack", args.wheel, "--dest", scratch / "unpacked")
        tree = next((scratch / "unpacked").iterdir())
        unlink_sound_server(tree)
        libraries = from_the_system(tree)
        bundle(tree, libraries)
        fonts = tree / "tonotope/share/tonotope/fonts"
        fonts.mkdir()
        shutil.copy(FONT, fonts)
        add_licences(tree, {*map(package_of, [FONT, *libraries.values()]), *COMPILED_IN})
        printed(*wheel_tool, "pack", tree, "--dest-dir", scratch)
        # Only now is all inside that the tag depends on.
        packed = next(scratch.glob("*.whl"))
        tag = confirmed_tag(packed)
        tagged = printed(*wheel_tool, "tags", f"--platform-tag={tag}", packed).strip()
        args.folder.mkdir(exist_ok=True)
        print(shutil.copy(scratch / tagged, args.folder))


if __name__ == "__main__":
    main()
