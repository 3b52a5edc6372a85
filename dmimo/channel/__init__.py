"""The radio channel and its settings: path loss, shadowing and fading, and the rate that an SINR gives."""
