"""Builds each library with no config, and runs its own first tutorial."""

from measure import TESTS, folder, head, row, shell


def table():
    head("package", "`bindline build`", "tutorial")
    for check in sorted(TESTS.glob("bench/tutorials/*/check.py")):
        words, package = ((check.parent / name).read_text().strip() for name in ("args", "package"))
        script = (
            f"set -f; bindline build {words} --module m -o out -- -O0; python -m pytest -p no:cacheprovider {check}"
        )
        try:
            shell(script, folder())
            row(package, f"`{words}`", "passes")
        except RuntimeError:
            row(package, f"`{words}`", "fails")
