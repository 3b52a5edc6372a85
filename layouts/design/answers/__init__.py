"""The planning questions, each a tab under the bars."""
