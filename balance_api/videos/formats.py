"""Tell a video's type from its first bytes, since its name and stated type may be anything."""

EXTENSIONS = {"video/mp4": "mp4", "video/quicktime": "mov", "video/webm": "webm"}
HEAD_BYTES = 64

# Photographs (HEIC, AVIF) and audio (M4A) use MP4's container too, under other brands.
_MP4_BRANDS = (b"iso", b"mp4", b"avc1", b"M4V", b"3gp", b"3g2", b"dash", b"MSNV", b"XAVC", b"mmp4")
_EBML_MAGIC = b"\x1a\x45\xdf\xa3"


def media_type_of(head: bytes) -> str | None:
    if head[4:8] == b"ftyp":
        if head[8:12] == b"qt  ":
            return "video/quicktime"
        if head[8:12].startswith(_MP4_BRANDS):
            return "video/mp4"
    if head.startswith(_EBML_MAGIC) and b"webm" in head:
        return "video/webm"
    return None
