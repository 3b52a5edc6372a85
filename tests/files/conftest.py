import io

import numpy as np
import openpyxl
import pytest
import scipy.io
from PIL import Image


@pytest.fixture(scope="session")
def saved():
    """The bytes that other programs write, by kind of file."""

    def workbook(stream, sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(stream)

    writers = {
        "xlsx": workbook,
        "npy": np.save,
        "npz": lambda stream, arrays: np.savez_compressed(stream, **arrays),
        "mat": scipy.io.savemat,
        "picture": lambda stream, pixels, **options: Image.fromarray(pixels).save(stream, **options),
    }

    def save(kind, content, **options):
        stream = io.BytesIO()
        writers[kind](stream, content, **options)
        return stream.getvalue()

    return save
