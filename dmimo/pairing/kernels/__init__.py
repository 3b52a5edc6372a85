"""The compiled steps of the exact search and of PRICED. docs/algorithms.md derives them."""
