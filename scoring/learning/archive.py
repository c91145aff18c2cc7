"""The file format of a model artifact: a zip of card.json, plain arrays and ONNX graphs.

The same card and parameters give the same bytes, so a digest names a model.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from scoring.learning.family import Parameters

FORMAT_VERSION = 1
_CARD = "card.json"
_SETTINGS = "settings.json"


class ArtifactError(Exception):
    """These bytes must not be used as a model."""


def write_archive(card: Mapping[str, Any], parameters: Parameters) -> bytes:
    members = {
        _CARD: _json_bytes({**card, "format_version": FORMAT_VERSION}),
        _SETTINGS: _json_bytes(parameters.settings),
    }
    for name, array in parameters.arrays.items():
        saved = io.BytesIO()
        np.save(saved, array, allow_pickle=False)
        members[f"{name}.npy"] = saved.getvalue()
    members.update({f"{name}.onnx": graph for name, graph in parameters.graphs.items()})

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(members):
            member = zipfile.ZipInfo(name)  # dated 1980, whatever today is
            member.create_system = 3  # Unix, whatever this machine is
            member.external_attr = 0o644 << 16
            archive.writestr(member, members[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def read_archive(content: bytes) -> tuple[dict[str, Any], Parameters]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            card = json.loads(archive.read(_CARD))
            _check_version(card)
            arrays = {
                name: np.load(io.BytesIO(saved), allow_pickle=False)
                for name, saved in _members(archive, ".npy").items()
            }
            settings = json.loads(archive.read(_SETTINGS))
            return card, Parameters(settings, arrays, _members(archive, ".onnx"))
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        raise ArtifactError(f"The file is not a model artifact: {error}") from error


def _check_version(card: object) -> None:
    version = card.get("format_version") if isinstance(card, dict) else None
    if version != FORMAT_VERSION:
        raise ArtifactError(
            f"The artifact has format version {version}, and this release reads version "
            f"{FORMAT_VERSION}. Upgrade to the release that wrote it."
        )


def _members(archive: zipfile.ZipFile, suffix: str) -> dict[str, bytes]:
    names = (name for name in archive.namelist() if name.endswith(suffix))
    return {name.removesuffix(suffix): archive.read(name) for name in names}


def _json_bytes(value: Mapping[str, Any]) -> bytes:
    return json.dumps(value, indent=2, sort_keys=True, allow_nan=False).encode()
