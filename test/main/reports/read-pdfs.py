"""Prints, for each PDF, each page's text, its size, its number of images and where each letter stands."""
import json
import sys

import pypdfium2


def read(page):
    text = page.get_textpage()
    letters = [[chr(pypdfium2.raw.FPDFText_GetUnicode(text, i)), *text.get_charbox(i)] for i in range(text.count_chars())]
    return {
        "text": " ".join(text.get_text_range().split()),
        "size": [round(side) for side in page.get_size()],
        "imageCount": len(list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))),
        "letters": [letter for letter in letters if letter[0].strip()],
    }


print(json.dumps([[read(page) for page in pypdfium2.PdfDocument(path)] for path in sys.argv[1:]]))
