"""The limits on sizes and counts that docs/limits.md states.

Not every limit is here. The range of a single setting, such as the carrier frequency or a UE's weight, stands beside
its check, and a time limit stands beside the work that it ends.
"""

MAX_APS = 1024
MAX_UES = 512
MAX_WALLS = 2000
MAX_SEED = 2**32 - 1
MAX_ANTENNAS = 64  # of one AP
MAX_HOLD = 4096  # draws that one pairing serves
MAX_CHANNEL_VALUES = 2**23  # draws × UEs × antennas, and the entries of the error's covariances
MAX_CONIC_COEFFICIENTS = 1_000_000  # with antennas, draws or estimation error

# |h|·√P of a link, as an amplitude over the noise. Beyond 200 dB either way, doubles cannot hold the sums.
MAX_LINK_AMPLITUDE = 1e10
MIN_LINK_AMPLITUDE = 1e-10

MIN_SIDE_M = 1.0
MAX_SIDE_M = 100_000.0
MIN_POWER_W = 1e-6
MAX_POWER_W = 1e4
MAX_NODE_ID = 2**31 - 1
MAX_NAME_LENGTH = 200

# Files. The largest scenario, with a channel matrix of MAX_UES × MAX_APS, takes about 25 MB.
MAX_FILE_BYTES = 32 * 2**20
MAX_STORED_CHANNEL_BYTES = 20 * 2**20  # of an imported channel's arrays, which base64 makes a third longer
MAX_EXPANDED_BYTES = 64 * 2**20
MAX_ARRAY_FILE_BYTES = 2 * 2**30  # of a .npy, .npz, .mat or HDF5 file on disk, of which only a part is read
MAX_ARRAY_EXPANDED_BYTES = 4 * 2**30
MAX_HDF5_SECONDS = 60
MAX_JSON_DEPTH = 32
MAX_JSON_CONTAINERS = 600_000
MAX_FILE_VALUES = 2_500_000  # cells of a table, or values of a JSON file
MAX_TABLE_ROWS = 100_000
MAX_LINE_CHARACTERS = 130_000
MAX_WORKBOOK_ELEMENTS = 2_000_000  # of XML: a cell takes two or three
MAX_WORKBOOK_STYLE_ELEMENTS = 200_000  # each is ten times as slow to read
MAX_VARIABLES = 1000  # in a .npz or .mat file, and parts of an .xlsx file
MAX_NESTED_VARIABLES = 20_000  # inside structs and cells
MAX_IMAGE_PIXELS = 40_000_000
MAX_DRAWING_SECONDS = 30  # to turn a PDF or an SVG file into a picture
MAX_BACKGROUND_PIXELS = 1600  # along each side, once stored
MAX_BACKGROUND_CHARACTERS = 600_000

# The dashboard's server. A request has room for the largest file, which base64 makes a third longer.
MAX_REQUEST_BYTES = 48 * 2**20
MAX_TABS = 200
MAX_BRIEF_JOBS = 100
MAX_LONG_JOBS = 16
MAX_DRAWN_LINKS = 1000
MAX_VERIFIED_LINKS = 400

# Experiments. A solve takes 33 bytes of memory.
MAX_DROPS = 1_000_000
MAX_SWEEP_POINTS = 500  # combinations of values
MAX_SWEEP_SOLVES = 20_000_000
MAX_WORKERS = 512
MAX_KEPT_VALUES = 2**25  # drops × UEs × antennas, of a sweep that keeps its drops
MAX_PAGE_SOLVES = 300_000  # on the Experiments page
MAX_KEPT_SWEEP_BYTES = 500 * 2**20  # of that page's runs, in the server's cache

MAX_DRAWS = 10_000
MIN_TRIALS = 20
MAX_TRIALS = 10_000
MAX_COVERAGE_GRID = 400
MAX_PLACEMENT_GRID = 65
MAX_PLACED_APS = 100  # at once

MAX_FIGURE_MAPS = 8
MAX_FIGURE_SOLVES = 2000
MAX_LINK_CHARACTERS = 200_000  # of a shared link
