"""A network as its user describes it: nodes, constraints, and the ground under them."""
