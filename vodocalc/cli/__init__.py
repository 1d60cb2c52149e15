"""The `vodocalc` command. Exits 0 when it produced what was asked, and 2 on bad input."""

import io
import os
import signal
import sys
import threading
from collections.abc import Sequence

from vodocalc.cli import parser
from vodocalc.language import using_language
from vodocalc.working import InputError

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows would otherwise use a code page that lacks λ and ².
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Being terminated must clean up as Ctrl+C does.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    with using_language(parser.requested_language(words)):
        try:
            status = parser.run(words)
            sys.stdout.flush()
        except InputError as error:
            print(f"vodocalc: {error}", file=sys.stderr)
            return BAD_INPUT
        except KeyboardInterrupt:
            return INTERRUPTED
        except BrokenPipeError:
            # The reader, such as `head`, has had enough; keep Python's last flush quiet too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
    return status
