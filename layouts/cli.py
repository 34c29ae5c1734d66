"""The `cadash` command."""

import argparse
import contextlib
import logging
import webbrowser
from pathlib import Path

import waitress

from caengine import TableError

from .server import create_app

THREADS = 8


def main() -> None:
    parser = argparse.ArgumentParser(prog="cadash", description="A dashboard for correspondence analysis.")
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a table or a saved analysis to open"
    )
    parser.add_argument("--host", default="127.0.0.1", help="address to serve on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8050, help="port to serve on (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    args = parser.parse_args()
    if not 0 <= args.port <= 65535:
        parser.error(f"--port must be from 0 to 65535, not {args.port}")
    try:
        app = create_app(args.file)
    except (OSError, TableError) as error:
        parser.exit(1, f"cadash: cannot open {args.file}: {getattr(error, 'strerror', None) or error}\n")
    try:
        server = waitress.create_server(app.server, host=args.host, port=args.port, threads=THREADS)
    except (OSError, ValueError) as error:
        parser.exit(
            1, f"cadash: cannot serve on {args.host}:{args.port} ({error}). Try another --port or --host.\n"
        )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal while a page loads
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(args.host, args.host)
    port = getattr(server, "effective_port", args.port)
    url = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    print(f"cadash is at {url} (Ctrl+C stops it)", flush=True)
    if not args.no_browser:
        webbrowser.open(url)
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
