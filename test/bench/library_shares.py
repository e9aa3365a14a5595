"""Builds each library with no config, runs its check, and prints the share that is bound."""

import json

from measure import TESTS, folder, head, row, shell


def table():
    head("package", "`bindline build`", "bound", "share")
    for check in sorted(
        [*TESTS.glob("acceptance/libraries/*/check.py"), *TESTS.glob("bench/libraries/*/check.py")]
    ):
        words, package = ((check.parent / name).read_text().strip() for name in ("args", "package"))
        where = folder()
        shell(
            f"set -f; bindline build {words} --module m -o out -- -O0; python -m pytest -p no:cacheprovider {check}",
            where,
        )
        report = json.loads((where / "out/m.report.json").read_text())
        faults = [each for each in report["skipped"] + report["partial"] if each["reason"] == "bindline-fault"]
        assert not faults, faults
        bound, declared = report["functions"]["bound"], report["functions"]["declared"]
        row(package, f"`{words}`", f"{bound} of {declared}", f"{100 * bound // declared}%")
