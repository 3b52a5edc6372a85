"""The inner kernels for any antennas, draws and estimation error. They work on eight draws at a time."""
