"""What every other folder builds on: errors, limits, units, and the control of threads."""
