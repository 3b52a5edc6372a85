"""PDF and SVG drawings as pictures.

They are drawn in another process: PDFium is not safe in threads, and a small file can ask for endless work.
"""

import io
import re
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree

from PIL import Image

from ..base.child_process import ChildEnded, ChildProcess
from ..base.errors import InputError
from ..base.limits import MAX_DRAWING_SECONDS
from ..base.units import counted
from .archives import damage_reported

# The picture, the number of pages in its file, and what was left out.
Drawn = tuple[Image.Image, int, list[str]]

_XML_START = re.compile(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*<")
_SVG = "{http://www.w3.org/2000/svg}"
_WITHIN_THE_FILE = re.compile(r"data:image/(?:png|jpe?g|gif|webp);base64,[A-Za-z0-9+/=\s]*")


def drawn(data: bytes, page: int, pixels: int) -> Drawn | None:
    """With this many pixels along the longer edge. None if the file is neither PDF nor SVG."""
    if _XML_START.match(data):
        return _apart(_svg, data, pixels)
    return _apart(_pdf, data, page, pixels) if b"%PDF-" in data[:1024] else None


def _apart(draw: Callable[..., Drawn], *arguments: object) -> Drawn:
    with ChildProcess("dmimo drawing") as child:
        try:
            return child.submit(draw, *arguments).result(MAX_DRAWING_SECONDS)
        except TimeoutError:
            problem = f"takes more than the limit of {MAX_DRAWING_SECONDS:g} s to draw"
        except ChildEnded:
            problem = "could not be drawn"
    raise InputError(f"The drawing {problem}. Export it as a PNG picture.")


def _pdf(data: bytes, page: int, pixels: int) -> Drawn:
    import pypdfium2

    with damage_reported("a PDF"):
        try:
            document = pypdfium2.PdfDocument(data)
        except pypdfium2.PdfiumError as error:
            if "password" in str(error):
                raise InputError("The PDF needs a password. Save a copy without one.") from None
            raise
        if page > len(document):
            raise InputError(f"The PDF has {counted(len(document), 'page')}, and so no page {page}.")
        sheet = document[page - 1]
        return sheet.render(scale=pixels / max(sheet.get_size())).to_pil().convert("RGB"), len(document), []


def _svg(data: bytes, pixels: int) -> Drawn:
    import resvg_py
    from defusedxml.ElementTree import fromstring

    with damage_reported("an SVG drawing"):
        # Illustrator names its namespaces by entities. Expat bounds how far they expand, and outside ones are refused.
        root = fromstring(data, forbid_entities=False, forbid_external=True)
        if root.tag == "svg":
            root.set("xmlns", _SVG[1:-1])
        elif root.tag != f"{_SVG}svg":
            raise ValueError(root.tag)
        cut = sum(map(_cut_outside_links, root.iter()))
        text = ElementTree.tostring(root, encoding="unicode")
        png = resvg_py.svg_to_bytes(text, width=pixels, height=pixels, dpi=96, **_fonts())
        notes = [f"Left out {counted(cut, 'part')} that the drawing only links to. Embed them to see them."]
        return Image.open(io.BytesIO(png)).convert("RGBA"), 1, notes if cut else []


def _cut_outside_links(element: ElementTree.Element) -> bool:
    """resvg fetches nothing, but opens any file that an href names. Says whether something visible is lost."""
    tag, is_lost = element.tag.rpartition("}")[2], False
    for name, target in list(element.attrib.items()):
        # For a picture, even "#name" is a file's name.
        is_inside = _WITHIN_THE_FILE.fullmatch(target) if tag in ("image", "feImage") else target.startswith("#")
        if name.rpartition("}")[2] == "href" and not is_inside:
            del element.attrib[name]
            is_lost = tag in ("image", "feImage", "use")
    return is_lost


def _fonts() -> dict[str, Any]:
    """Matplotlib's font stands in for any that the computer lacks, so that the names of rooms are never dropped."""
    import matplotlib

    families = dict.fromkeys(("font_family", "serif_family", "sans_serif_family", "monospace_family"), "DejaVu Sans")
    return families | {"font_files": [f"{matplotlib.get_data_path()}/fonts/ttf/DejaVuSans.ttf"]}
