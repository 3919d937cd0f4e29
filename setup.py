"""Compiles every module that has a `.pxd` file beside it. docs/development.md explains how."""

import os
import platform
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("TDSOLVE_CHECKED") == "1"
FLAVOUR = "checked" if CHECKED else "fast"
BUILD = Path("build", FLAVOUR)
JOBS = os.cpu_count() or 1
# Its `.pxd` holds C intrinsics; the `.py` holds their twins for the type checker.
HEADER_ONLY = Path("tdsolve/_native/bits.pxd")

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "wraparound": False,
    "auto_pickle": False,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "overflowcheck": CHECKED,
    "nonecheck": CHECKED,
}


def compiler_flags() -> list[str]:
    flags = ["-O0" if CHECKED else "-O2", "-g0"]
    if platform.machine() == "x86_64":
        flags.append("-mpopcnt")  # part of x86-64-v2
    return flags


def extensions() -> list[Extension]:
    headers = sorted(set(Path("tdsolve").rglob("*.pxd")) - {HEADER_ONLY})
    sources = {".".join(h.with_suffix("").parts): h.with_suffix(".py") for h in headers}
    return [
        Extension(name, [str(source)], extra_compile_args=compiler_flags())
        for name, source in sources.items()
    ]


class IncrementalBuild(build_ext):
    """Keeps the objects in one place, also under pip, so that only changed modules are rebuilt."""

    def run(self) -> None:
        self.parallel = JOBS
        self.build_temp = str(BUILD / "objects")
        if self.inplace:
            self.build_lib = str(BUILD / "lib")
        super().run()

    def build_extensions(self) -> None:
        """Cython runs only here, so that an sdist or the metadata does not wait for it."""
        translated = cythonize(
            extensions(),
            build_dir=str(BUILD / "c"),
            include_path=[".", f"tdsolve/_native/views/{FLAVOUR}"],
            compiler_directives=DIRECTIVES,
            annotate=os.environ.get("TDSOLVE_ANNOTATE") == "1",
            nthreads=JOBS,
        )
        in_c = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = in_c[extension.name]
        super().build_extensions()


if __name__ == "__main__":
    setup(cmdclass={"build_ext": IncrementalBuild}, ext_modules=extensions())
