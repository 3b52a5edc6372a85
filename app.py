"""`python app.py` serves the dashboard and opens it. A WSGI host can serve `app:server`, in one process."""

import sys

if __name__ == "__main__":
    from dmimo.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))
else:
    from layouts.server import create_app

    server = create_app().server
