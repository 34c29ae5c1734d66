"""R's files, which are mostly compressed and then start like any other archive."""

import bz2
import gzip
import io
import lzma
import re
import zlib

from ...errors import TableError
from ..limits import Limits

_R_START = re.compile(
    rb"RD[XAB][23]\r?\n[XAB]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n"
)
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError)
_PIECE = 1 << 24


def is_r_file(data: bytes) -> bool:
    try:
        return bool(_R_START.match(_opened(data).read(20)))
    except _DAMAGE:
        return False


def unpacked(data: bytes, limits: Limits) -> bytes:
    file, content = _opened(data), io.BytesIO()
    try:
        while piece := file.read(_PIECE):
            content.write(piece)
            limits.check("unpacked_bytes", content.tell(), "Unpacked, the R file takes at least")
    except _DAMAGE:
        raise TableError("The R file is damaged or incomplete. Save it again from R.") from None
    return content.getvalue()


def _opened(data: bytes) -> io.BufferedIOBase:
    file = io.BytesIO(data)
    if data.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=file)
    if data.startswith(b"BZh"):
        return bz2.BZ2File(file)
    return lzma.LZMAFile(file) if data.startswith(b"\xfd7zXZ") else file
