"""The inner kernels for the paper's problem: one draw, one antenna on each AP, and no estimation error."""
