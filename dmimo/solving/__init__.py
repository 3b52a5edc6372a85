"""The ways to start a solve: one scheme, one pairing, or a comparison of several."""
