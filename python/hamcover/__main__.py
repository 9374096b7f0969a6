"""The command `hamcover`, which the package holds beside its library."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("bin") / "hamcover"
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(program, ["hamcover", *sys.argv[1:]])


if __name__ == "__main__":
    main()
