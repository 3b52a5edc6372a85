"""The checked problem that the solver is given, and the solution that it gives back."""
