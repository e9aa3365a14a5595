"""Builds each library with no config, and runs its own first tutorial or a short check."""

import json

from measure import TESTS, folder, head, row, shell


def outcome(check, words):
    where = folder()
    try:
        shell(
            f"set -f; bindline build {words} --module m -o out -- -O0; python -m pytest -p no:cacheprovider {check}",
            where,
        )
    except RuntimeError:
        return "fails"
    report = json.loads((where / "out/m.report.json").read_text())
    faults = sum(each["reason"] == "bindline-fault" for each in report["skipped"] + report["partial"])
    return f"passes, with {faults} `bindline-fault`" if faults else "passes"


def table(*patterns):
    head("package", "`bindline build`", "result")
    for check in sorted(each for pattern in patterns for each in TESTS.glob(f"{pattern}/*/check.py")):
        words, package = ((check.parent / name).read_text().strip() for name in ("args", "package"))
        row(package, f"`{words}`", outcome(check, words))
