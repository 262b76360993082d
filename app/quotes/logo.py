"""A company's logo. It is decoded and written anew, so that only pixels are ever stored or served."""

import io
import warnings

from PIL import Image, ImageOps

from app.errors import InputError

MAX_LOGO_BYTES = 5_000_000
MAX_PIXELS = 25_000_000
STORED_SIZE = (720, 240)


def logo_png(upload: bytes) -> bytes:
    too_large = InputError("logo", "The logo may have 5 MB and 25 million pixels at most.")
    if len(upload) > MAX_LOGO_BYTES:
        raise too_large
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            opened = Image.open(io.BytesIO(upload), formats=["PNG", "JPEG", "WEBP", "GIF"])
        if opened.width * opened.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        image = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError("logo", "The logo must be an undamaged PNG, JPEG, WebP or GIF picture.") from None
    image.thumbnail(STORED_SIZE)
    image.info.clear()
    stored = io.BytesIO()
    image.save(stored, "PNG")
    return stored.getvalue()
