"""Small files that unpack to much."""

import gzip
import io
import random
import zipfile

MB = 1 << 20


def gzipped(start, unit, megabytes, ratio=None):
    """`unit` over and over. A comment in each gzip header keeps the packing down to `ratio`."""
    member = gzip.compress(unit * (MB // len(unit)), mtime=0)
    if ratio and (padding := MB // ratio - len(member)) > 0:
        comment = bytes(random.Random(0).choices(range(1, 256), k=padding))
        member = member[:3] + b"\x10" + member[4:10] + comment + b"\0" + member[10:]
    return gzip.compress(start, mtime=0) + member * megabytes


def zipped_with_bzip2(name, content, megabytes):
    """The content, then so many blanks."""
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as archive,
        archive.open(name, "w") as member,
    ):
        member.write(content)
        for _ in range(megabytes):
            member.write(b" " * MB)
    return buffer.getvalue()
