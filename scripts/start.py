"""Start Platewright, and first install whatever it lacks.

python3 scripts/start.py                   the window, on an example; with no display, the example's report
python3 scripts/start.py solve floor.toml  with arguments, this is the `platewright` command
"""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from bootstrap import ROOT, SOFTWARE_OPENGL, SOLVER_NEEDS, WINDOW_NEEDS, environment, has_display, provide, say

EXAMPLE = ROOT / "resources" / "platewright_resources" / "examples" / "floor.toml"
REPORT = ROOT / "build" / "floor.pdf"


def opens_window(arguments: Sequence[str]) -> bool:
    if not arguments or arguments[0] == "open":
        return "--help" not in arguments
    return len(arguments) == 1 and Path(arguments[0]).is_file()


def main(arguments: Sequence[str]) -> int:
    windowed = opens_window(arguments) and has_display()
    if opens_window(arguments) and arguments and not windowed:
        say('There is no display to open the window on. "solve FILE" and "report FILE -o OUT.pdf" need none.')
        return 1
    command = [str(environment()), "-P", "-m", "platewright"]  # -P: the caller's folder must not shadow a library
    if not {"--help", "--version"} & set(arguments):
        lacking = set(provide({**SOLVER_NEEDS, **WINDOW_NEEDS, **SOFTWARE_OPENGL} if windowed else SOLVER_NEEDS))
        if lacking & set(SOLVER_NEEDS) or (arguments and lacking & set(WINDOW_NEEDS)):
            return 1
        if not arguments and (not windowed or lacking & set(WINDOW_NEEDS)):
            reason = "The window cannot open without them" if windowed else "There is no display"
            say(f"{reason}, so the example is solved and its report written instead.")
            REPORT.parent.mkdir(exist_ok=True)
            arguments = ["report", str(EXAMPLE), "-o", str(REPORT)]
    command += arguments or [str(EXAMPLE)]
    if sys.platform != "win32":  # there, exec would return to the shell at once and lose the exit status
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
