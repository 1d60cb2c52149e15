import compileall
import importlib
import platform
import sys

from tools.site import ROOT

PARTS = (
    "solving",
    "workbook",
    "peers",
    "sweep",
    "classroom",
    "building",
    "editions",
    "practice",
    "download",
    "reading",
    "desk",
)

if __name__ == "__main__":
    if strangers := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"unknown: {', '.join(strangers)}; the parts are {', '.join(PARTS)}")
    # pip compiles what it installs; a checkout may not have been.
    for folder in ("vodocalc", "benchmarks"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}")
    for part in sys.argv[1:] or PARTS:
        print(flush=True)
        importlib.import_module(f"benchmarks.{part}").main()
