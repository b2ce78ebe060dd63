"""Copies the licences of hhcert, and of every crate that is linked with it, into the folder that it is given."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = "x86_64-unknown-linux-gnu"
NOTICE_NAMES = ("AUTHORS", "COPYING", "COPYRIGHT", "LICENCE", "LICENSE", "NOTICE", "UNLICENSE")
# The folders in which two of the crates keep the C libraries.
C_LIBRARIES = ("flint-*", "gmp-*", "mpfr-*")


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    ).stdout.decode()


def linked_crates() -> set[str]:
    """Each as its name and version, as in `rug v1.30.0`."""
    tree = cargo("tree", "--workspace", f"--target={TARGET}", "--edges=normal,no-proc-macro", "--prefix=none")
    return {" ".join(line.split()[:2]) for line in tree.splitlines()}


def copy_notices(source: Path, destination: Path) -> None:
    destination.mkdir(parents=True, exist_ok=True)
    for file in source.iterdir():
        if file.is_file() and file.name.upper().startswith(NOTICE_NAMES):
            shutil.copyfile(file, destination / file.name)


def main(destination: Path) -> None:
    copy_notices(ROOT, destination)
    shutil.copyfile(Path(__file__).with_name("NOTICE"), destination / "NOTICE")
    linked = linked_crates()
    for crate in json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={TARGET}"))["packages"]:
        is_ours = crate["source"] is None
        if is_ours or f"{crate['name']} v{crate['version']}" not in linked:
            continue
        source = Path(crate["manifest_path"]).parent
        folder = destination / "crates" / f"{crate['name']}-{crate['version']}"
        copy_notices(source, folder)
        (folder / "SUMMARY").write_text("\n".join([f"Licence: {crate['license']}", *crate["authors"], ""]), "utf-8")
        for pattern in C_LIBRARIES:
            for library in source.glob(f"{pattern}/"):
                copy_notices(library, folder / library.name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
