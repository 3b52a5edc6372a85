"""Reading and writing files: scenarios, positions, matrices, pictures and results."""
