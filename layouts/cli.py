"""The `cadash` command."""

import argparse
import gc
import webbrowser
from pathlib import Path

from caengine import TableError, __version__

from .server import create_app
from .serving import Running


def main() -> None:
    parser = argparse.ArgumentParser(prog="cadash", description="A dashboard for correspondence analysis.")
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a table or a saved analysis to open"
    )
    parser.add_argument("--host", default="127.0.0.1", help="address to serve on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8050, help="port to serve on (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--version", action="version", version=f"cadash {__version__}")
    args = parser.parse_args()
    if not 0 <= args.port <= 65535:
        parser.error(f"--port must be from 0 to 65535, not {args.port}")
    try:
        app = create_app(args.file, args.host)
    except (OSError, TableError) as error:
        parser.exit(1, f"cadash: cannot open {args.file}: {getattr(error, 'strerror', None) or error}\n")
    try:
        running = Running(app, args.host, [args.port])
    except (OSError, ValueError) as error:
        parser.exit(
            1, f"cadash: cannot serve on {args.host}:{args.port} ({error}). Try another --port or --host.\n"
        )
    gc.freeze()  # or a full collection would look over every imported module in the middle of a click
    print(f"cadash is at {running.url} (Ctrl+C stops it)", flush=True)
    if not args.no_browser:
        webbrowser.open(running.url)
    running.wait()
