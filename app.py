"""Start the dashboard with `python app.py`, or give `app:server` to a WSGI host."""

from layouts.cli import main
from layouts.server import create_server

if __name__ == "__main__":
    main()
else:
    server = create_server()
