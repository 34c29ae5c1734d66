"""The `cadash` command."""

import argparse
import contextlib
import logging
import socket
import webbrowser
from pathlib import Path
from typing import Any

import waitress

from caengine import TableError

from .model import limits
from .server import create_app

SERVING: dict[str, Any] = {
    "threads": 8,
    # Past the two overflows waitress would spool a user's data to a temporary file.
    "max_request_body_size": 2 * limits.REQUEST_BYTES,
    "inbuf_overflow": 2**31,
    "outbuf_overflow": 2**31,
}


def _listeners(host: str, port: int) -> list[socket.socket]:
    """Waitress would bind with SO_REUSEADDR, which on Windows shares a port that is in use."""
    name = {"*": "0.0.0.0"}.get(host, host.strip("[]"))
    family, _, _, _, address = min(socket.getaddrinfo(name, port, type=socket.SOCK_STREAM))  # IPv4 first
    return [socket.create_server(address, family=family)]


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
        app = create_app(args.file, args.host)
    except (OSError, TableError) as error:
        parser.exit(1, f"cadash: cannot open {args.file}: {getattr(error, 'strerror', None) or error}\n")
    try:
        server = waitress.create_server(app.server, sockets=_listeners(args.host, args.port), **SERVING)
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
