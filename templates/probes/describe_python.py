"""Prints what bindline needs to know about this Python, without importing its packages."""

import json
import os
import sys
import sysconfig

PACKAGES = ("pybind11", "nanobind", "numpy", "numba", "llvmlite", "numba_cuda", "ziglang")


def installed(folders: "list[str]") -> "dict[str, dict[str, str]]":
    found: dict[str, dict[str, str]] = {}
    for folder in folders:
        for entry in sorted(os.listdir(folder)):
            stem, extension = os.path.splitext(entry)
            name, _, version = stem.partition("-")
            if name in PACKAGES and extension in (".dist-info", ".egg-info"):
                found.setdefault(name, {"version": version, "folder": slashed(os.path.join(folder, name))})
    return found


def slashed(path: str) -> str:
    return path.replace(os.sep, "/")


def import_libraries() -> "dict[str, list[str]]":
    names = ["python{}{}.lib".format(*sys.version_info), "python3.lib"]
    paths = [slashed(os.path.join(sys.base_prefix, "libs", name)) for name in names]
    return {"importLibraries": paths} if os.path.exists(paths[0]) else {}


def main() -> None:
    folders = [folder for folder in sys.path[1:] if os.path.isdir(folder)]
    # pip hides the environment's own packages from a build, which can still use its clang.
    own = [folder for folder in [sysconfig.get_path("purelib")] if os.path.isdir(folder)]
    hidden = {name: found for name, found in installed(own).items() if name == "ziglang"}
    description = {
        "executable": slashed(sys.executable),
        "version": ".".join(map(str, sys.version_info[:3])),
        "include": slashed(sysconfig.get_path("include")),
        "extensionSuffix": sysconfig.get_config_var("EXT_SUFFIX"),
        **import_libraries(),
        "sitePackages": [slashed(folder) for folder in folders],
        "packages": {**hidden, **installed(folders)},
    }
    print(json.dumps(description))


if __name__ == "__main__":
    main()
