"""The radio channel: path loss, shadowing and fading, as seeded functions of where the nodes are."""
