"""Figures, numbers and links that leave the dashboard, and how they come back in."""
