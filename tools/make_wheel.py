#!/usr/bin/env python3
"""Builds the Python package, and packs its libraries and their licences into the wheel. Start it with ./run wheel."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IN_EVERY_SYSTEM = {"libc", "libm", "libdl", "libpthread", "librt", "libgcc_s", "libstdc++"}
# Their code is compiled into the module, so they are not among its shared libraries.
COMPILED_IN = [
    "libboost-dev",
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "liblpsolve55-dev",
    "libpcg-cpp-dev",
    "nlohmann-json3-dev",
]


def run(*words: str | Path) -> None:
    subprocess.run(words, check=True)


def owner_of(library: Path) -> str:
    """The apt package that a packed library came from. Packing put a digest in its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    return subprocess.check_output(["dpkg-query", "--search", f"*/{name}"], text=True).split(":")[0]


def add_common_libraries(package: Path, libraries: Path) -> None:
    """auditwheel leaves out a few that desktops have, such as GLib and expat. A container may lack them."""
    for program in (next(package.glob("_engine*.so")), package / "hypermatch-helper"):
        for name, path in re.findall(r"(\S+) => (/\S+)", subprocess.check_output(["ldd", program], text=True)):
            if not (libraries / name).exists() and name.split(".so")[0] not in IN_EVERY_SYSTEM:
                shutil.copyfile(path, libraries / name)
    for library in libraries.iterdir():
        run("patchelf", "--set-rpath", "$ORIGIN", library)


def add_licences(unpacked: Path) -> None:
    folder = next(unpacked.glob("*.dist-info")) / "licenses"
    for package in {*COMPILED_IN, *map(owner_of, (unpacked / "hypermatch.libs").iterdir())}:
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    nanobind = subprocess.check_output(["python", "-m", "nanobind", "--cmake_dir"], text=True).strip()
    shutil.copyfile(next(Path(nanobind).parents[1].glob("nanobind-*.dist-info/**/LICENSE")), folder / "nanobind.txt")


def main() -> None:
    dist = ROOT / "build/dist"
    dist.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        plain, packed, unpacked = (Path(name, part) for part in ("plain", "packed", "unpacked"))
        run("pip", "wheel", "--no-deps", "--wheel-dir", plain, f"--config-settings=build-dir={ROOT}/build/wheel", ROOT)
        run("auditwheel", "repair", "--wheel-dir", packed, next(plain.glob("*.whl")))
        run("wheel", "unpack", "--dest", unpacked, next(packed.glob("*.whl")))
        wheel = next(unpacked.iterdir())
        add_common_libraries(wheel / "hypermatch", wheel / "hypermatch.libs")
        add_licences(wheel)
        run("wheel", "pack", "--dest-dir", dist, wheel)


if __name__ == "__main__":
    main()
