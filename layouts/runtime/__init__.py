"""How the server runs: its JSON routes, its jobs, and who goes first."""
