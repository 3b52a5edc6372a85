"""All that the search and PRICED ask of the channel. Each kernel comes in the plain form and in the wide one."""

from ...compiler.forms import by_form
from ...precoding.kernels.plain.arrays import PlainArrays
from ...precoding.kernels.wide.arrays import WideArrays
from .plain import menus as plain_menus
from .plain import subsets as plain_subsets
from .wide import menus as wide_menus
from .wide import subsets as wide_subsets

# (space, listing): list each UE's best sets. The result is at most 1 only if no pairing of the node reaches the targets
highest_reach = by_form({PlainArrays: plain_subsets.highest_reach, WideArrays: wide_subsets.highest_reach})
# (space, listing): take in the present prices, and (space, listing, menus, ue): write one UE's menu
prepare_menus = by_form({PlainArrays: plain_menus.prepare_menus, WideArrays: wide_menus.prepare_menus})
write_menu = by_form({PlainArrays: plain_menus.write_menu, WideArrays: wide_menus.write_menu})
