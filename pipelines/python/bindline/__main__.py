"""The `bindline` command."""

import sys

from ._command import command, environment
from ._platform import become


def main() -> None:
    become([*command(), *sys.argv[1:]], environment())


if __name__ == "__main__":
    main()
