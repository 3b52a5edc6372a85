"""The controls and messages that several pages share."""
