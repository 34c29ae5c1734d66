"""Start the dashboard with `python app.py`, or give `app:server` to a WSGI host."""

from layouts.cli import main
from layouts.server import create_app

server = create_app().server

if __name__ == "__main__":
    main()
