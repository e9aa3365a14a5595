"""The `bindline` command."""

import os
import sys

from ._command import command, environment


def main() -> None:
    words = [*command(), *sys.argv[1:]]
    os.execve(words[0], words, environment())


if __name__ == "__main__":
    main()
