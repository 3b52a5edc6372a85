"""The compiled steps of the dual precoder. docs/algorithms.md derives them."""
