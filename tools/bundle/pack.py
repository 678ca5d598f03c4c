"""Packs the two programs, with all that they load and its licences, into one archive."""

import argparse
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
GLIBC = (2, 17)
PROGRAMS = ["hypermatch", "hypermatch-cli"]
# The parts of glibc, which must be the system's own.
SYSTEM_LIBRARY = re.compile(r"(ld-linux-x86-64|lib(c|m|dl|rt|pthread|resolv|util))\.so")
QT_PLUGINS = [
    "platforms/libqxcb.so",
    "platforms/libqoffscreen.so",
    "imageformats/libqsvg.so",
    "iconengines/libqsvgicon.so",
    "platforminputcontexts/libcomposeplatforminputcontextplugin.so",
    "platforminputcontexts/libibusplatforminputcontextplugin.so",
]
GRAPHVIZ_PLUGINS = ["core", "dot_layout", "neato_layout"]
# These leave no file of their own in the bundle, since they are compiled into the programs.
HEADER_PACKAGES = ["eigen", "nlohmann_json", "cli11", "fast_float", "libboost-headers"]
LICENSED_WITH = {"libfreetype6": "freetype"}
DEBIAN_SOURCES = ["qcustomplot", "lp-solve", "pcg-cpp"]
FONTS = Path("/usr/share/fonts/truetype/dejavu")


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


class Bundle:
    def __init__(self, prefix: Path, folder: Path) -> None:
        self.prefix = prefix
        self.folder = folder
        self.taken: set[Path] = set()
        records = (json.loads(path.read_text()) for path in sorted((prefix / "conda-meta").glob("*.json")))
        self.packages: dict[str, dict[str, Any]] = {record["name"]: record for record in records}

    def tool(self, name: str) -> Path:
        return self.prefix / "bin" / f"x86_64-conda-linux-gnu-{name}"

    def add_file(self, source: Path, place: str) -> Path:
        target = self.folder / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
        self.taken.add(source.resolve())
        return target

    def add_binary(self, source: Path, place: str) -> None:
        """Adds a program or a library, and in turn the libraries that it needs."""
        if (self.folder / place).exists():
            return
        target = self.add_file(source, place)
        headers = output_of(self.tool("objdump"), "-p", target)
        for version in re.findall(r"GLIBC_(\d+)\.(\d+)", headers):
            if tuple(map(int, version)) > GLIBC:
                raise SystemExit(f"{place} needs glibc {'.'.join(version)}")
        output_of(self.tool("strip"), "--strip-unneeded", target)
        # An RPATH, unlike a RUNPATH, comes before the user's LD_LIBRARY_PATH.
        libraries = "$ORIGIN/" + "../" * place.count("/") + "lib"
        output_of(self.prefix / "bin/patchelf", "--force-rpath", "--set-rpath", libraries, target)
        for name in re.findall(r"NEEDED\s+(\S+)", headers):
            if not SYSTEM_LIBRARY.match(name):
                self.add_binary(self.prefix / "lib" / name, f"lib/{name}")

    def add_graphviz(self) -> None:
        """Graphviz finds its plug-ins through a list, which is cut down to those that are packed."""
        listing = next((self.prefix / "lib/graphviz").glob("config[0-9]*"))
        entries = re.findall(r"^(libgvplugin\S+) (\w+)( \{.*?^\})", listing.read_text(), re.MULTILINE | re.DOTALL)
        kept = [entry for entry in entries if entry[1] in GRAPHVIZ_PLUGINS]
        if len(kept) != len(GRAPHVIZ_PLUGINS):
            raise SystemExit(f"{listing} lacks one of {GRAPHVIZ_PLUGINS}")
        for library, _, _ in kept:
            self.add_binary(listing.parent / library, f"lib/graphviz/{library}")
        (self.folder / "lib/graphviz" / listing.name).write_text("".join("{} {}{}\n".format(*entry) for entry in kept))

    def add_data(self) -> None:
        for font in ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf"]:
            self.add_file(FONTS / font, f"share/fonts/{font}")
        self.add_file(HERE / "fonts.conf", "share/fonts.conf")
        # Dead keys, such as ^ and ´ on many keyboards, need these tables.
        for name in ["compose.dir", "locale.alias", "en_US.UTF-8/Compose"]:
            self.add_file(self.prefix / "share/X11/locale" / name, f"share/X11/locale/{name}")
        (self.folder / "bin/qt.conf").write_text("[Paths]\nPrefix = ..\nPlugins = plugins\n")
        self.add_file(HERE / "README.txt", "README.txt")
        self.add_file(ROOT / "LICENSE", "LICENSE")
        shutil.copytree(ROOT / "docs", self.folder / "docs")

    def licence_texts(self, record: dict[str, Any]) -> list[Path]:
        """A package has them in its description, among its files, or in another package made from the same source."""
        owner = self.packages[LICENSED_WITH.get(record["name"], record["name"])]
        texts = [path for path in Path(owner["extracted_package_dir"], "info/licenses").rglob("*") if path.is_file()]
        return texts or [self.prefix / name for name in owner["files"] if name.startswith("share/licenses/")]

    def add_licences(self, sources: Path) -> None:
        lines = ["What this bundle holds besides Hypermatch. The folder of each name has its licence.", ""]
        used = [
            record
            for name, record in self.packages.items()
            if name in HEADER_PACKAGES or any((self.prefix / file) in self.taken for file in record["files"])
        ]
        for record in used:
            texts = self.licence_texts(record)
            if not texts:
                raise SystemExit(f"{record['name']} comes with no licence text")
            for text in texts:
                self.add_file(text, f"licences/{record['name']}/{str(text).partition('/licenses/')[2]}")
            lines.append(
                f"{record['name']} {record['version']} ({record['license']}), conda-forge's build {record['build']}"
            )
        for name in DEBIAN_SOURCES:
            self.add_file(sources / name / "debian/copyright", f"licences/{name}/copyright")
            version = output_of("dpkg-parsechangelog", "-l", sources / name / "debian/changelog", "-S", "Version")
            lines.append(f"{name} {version.strip()}, from Debian's source package")
        self.add_file(Path("/usr/share/doc/fonts-dejavu-core/copyright"), "licences/dejavu/copyright")
        lines += [
            "dejavu, the fonts of Debian's package fonts-dejavu-core",
            "",
            "Debian's files cite some licences by name alone. Their texts are in the folder common.",
        ]
        for name in ["Apache-2.0", "GPL-2", "GPL-3", "LGPL-2.1", "LGPL-3", "MPL-2.0"]:
            self.add_file(Path("/usr/share/common-licenses") / name, f"licences/common/{name}")
        (self.folder / "licences/README.txt").write_text("\n".join(lines) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag in ["--prefix", "--sources", "--programs", "--out"]:
        parser.add_argument(flag, type=lambda text: Path(text).resolve(), required=True)
    arguments = parser.parse_args()
    version = output_of(arguments.programs / "hypermatch-cli", "--version").split()[-1]
    name = f"hypermatch-{version}-linux-x86_64"
    with tempfile.TemporaryDirectory() as scratch:
        bundle = Bundle(arguments.prefix, Path(scratch, name))
        for program in PROGRAMS:
            bundle.add_binary(arguments.programs / program, f"bin/{program}")
            bundle.add_file(HERE / "start", program)
        bundle.add_binary(arguments.programs / "hypermatch-helper", "bin/hypermatch-helper")
        for plugin in QT_PLUGINS:
            bundle.add_binary(arguments.prefix / "lib/qt6/plugins" / plugin, f"plugins/{plugin}")
        bundle.add_graphviz()
        bundle.add_data()
        bundle.add_licences(arguments.sources)
        arguments.out.mkdir(parents=True, exist_ok=True)
        packed = Path(scratch, f"{name}.tar.xz")
        output_of(
            "tar", "--owner=0", "--group=0", "--mode=u+w,go=rX", "-I", "xz -T0", "-cf", packed, "-C", scratch, name
        )
        archive = Path(shutil.move(packed, arguments.out / packed.name))
    print(f"{archive}: {archive.stat().st_size / 1e6:.0f} MB, for glibc {GLIBC[0]}.{GLIBC[1]} or later")


if __name__ == "__main__":
    main()
