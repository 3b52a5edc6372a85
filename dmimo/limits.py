"""Every stated limit. Input past one of them is refused before anything large is allocated."""

MAX_APS = 1024
MAX_UES = 512
MAX_SEED = 2**32 - 1

# |h|·√P of a link, as an amplitude over the noise. Beyond 200 dB either way, doubles cannot hold the sums.
MAX_LINK_AMPLITUDE = 1e10
MIN_LINK_AMPLITUDE = 1e-10
