"""All that the price loops ask of the channel. Each of these kernels comes in the plain form and in the wide one."""

from ...compiler.forms import by_form
from .plain import beams as plain_beams
from .plain import covariances, proof
from .plain import hessian as plain_hessian
from .plain.arrays import PlainArrays
from .wide import beams as wide_beams
from .wide import hessian as wide_hessian
from .wide import quality, whitening
from .wide.arrays import WideArrays

# (space): once in each entry kernel, before the others
prepare = by_form({PlainArrays: covariances.prepare_products, WideArrays: whitening.forget_prices})
# (space): take in the present prices
update_prices = by_form({PlainArrays: covariances.update_covariances, WideArrays: whitening.whiten})
# (space, ue): c_k of the set that the UE holds, after `update_prices`
held_quality = by_form({PlainArrays: plain_beams.held_quality, WideArrays: quality.held_quality})
# (space, ue): the UE's beam, its rows of G and V, its d and its target ratio, after `update_prices`
update_beam = by_form({PlainArrays: plain_beams.update_beam, WideArrays: wide_beams.update_beam})
# (space, count): the lower triangle of the Hessian, from the sensitivity
build_hessian = by_form({PlainArrays: plain_hessian.build_hessian, WideArrays: wide_hessian.build_hessian})
# (space): remember the beams at their powers, and (space, precoder): write them to a (D, A, K) array
keep_precoder = by_form({PlainArrays: plain_beams.keep_precoder, WideArrays: wide_beams.keep_precoder})
store_precoder = by_form({PlainArrays: plain_beams.store_precoder, WideArrays: wide_beams.store_precoder})
# (space): remember what a proof needs beside the prices, and (space): the bound that they prove, from above
keep_proof = by_form({PlainArrays: proof.keep_proof, WideArrays: quality.keep_proof})
proved_bound = by_form({PlainArrays: proof.proved_bound, WideArrays: quality.proved_bound})
