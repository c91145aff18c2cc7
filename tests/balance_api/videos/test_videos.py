import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from balance_api.backends.errors import StorageUnavailableError
from balance_api.videos.api import VideoViewSet
from balance_api.videos.models import Video
from tests.balance_api.routes.videos import MP4
from tests.balance_api.world import API

WEBM = b"\x1a\x45\xdf\xa3\x9f\x42\x86\x81\x01\x42\x82\x84webm" + bytes(100)


@pytest.fixture
def url(world):
    return f"{API}/repetitions/{world.upload(settle=False).id}/video/"


def send(client, url, content=MP4, field="video"):
    return client.post(url, {field: ContentFile(content, "trial.mp4")}, format="multipart")


@pytest.mark.parametrize(
    ("content", "field", "media_type"),
    [
        (MP4, "video", "video/mp4"),
        (WEBM, "file", "video/webm"),
        (b"\0\0\0\x14ftypqt  " + bytes(600_000), "video", "video/quicktime"),
    ],
    ids=["mp4", "webm", "quicktime"],
)
def test_a_video_comes_back_with_the_type_of_its_bytes(app, world, url, content, field, media_type):
    assert send(app, url, content, field).json()["media_type"] == media_type
    response = app.get(url, headers={"Accept": "video/*"})
    assert (response.status_code, response["Content-Type"]) == (200, media_type)
    assert response.getvalue() == content
    assert Video.objects.get().storage_key.startswith(world.participant.storage_prefix)


def test_byte_ranges_follow_rfc_9110(app, url):
    send(app, url)
    size = len(MP4)
    for asked, first, last in [
        ("0-1", 0, 1),
        ("100-", 100, size - 1),
        ("-10", size - 10, size - 1),
        ("-99999", 0, size - 1),
        ("1000-99999", 1000, size - 1),
    ]:
        response = app.get(url, headers={"Range": f"bytes={asked}"})
        assert response.status_code == 206
        assert response["Content-Range"] == f"bytes {first}-{last}/{size}"
        assert response.getvalue() == MP4[first : last + 1]
        assert int(response["Content-Length"]) == last + 1 - first
    for beyond in (f"bytes={size}-", "bytes=-0"):
        response = app.get(url, headers={"Range": beyond})
        assert (response.status_code, response["Content-Range"]) == (416, f"bytes */{size}")
    for ignored in ("bytes=9-3", "bytes=-", "seconds=1-2", "bytes=0-1,5-6"):
        assert app.get(url, headers={"Range": ignored}).getvalue() == MP4


def test_a_range_of_a_replaced_video_gives_the_whole_new_one(app, url):
    send(app, url)
    etag = app.head(url)["ETag"]
    send(app, url, WEBM)
    assert app.get(url, headers={"Range": "bytes=5-", "If-Range": etag}).getvalue() == WEBM


@pytest.mark.parametrize(
    "content", [b"", b"<script>alert(1)</script>", b"\0\0\0\x18ftypheic" + bytes(50)]
)
def test_anything_else_is_refused_and_the_earlier_video_stays(app, url, content):
    send(app, url)
    response = send(app, url, content)
    assert (response.status_code, list(response.json()["errors"])) == (400, ["video"])
    assert app.get(url).getvalue() == MP4


def test_a_request_with_no_file_names_the_field(app, url):
    assert list(app.post(url, {}, format="multipart").json()["errors"]) == ["video"]


def test_a_video_has_its_own_size_limit(app, url, settings, monkeypatch):
    settings.BALANCE_MAX_UPLOAD_BYTES = 10
    assert send(app, url).status_code == 201
    monkeypatch.setattr(VideoViewSet, "max_body_bytes", 1000)
    assert send(app, url).status_code == 413


def test_replacing_or_deleting_leaves_no_bytes_behind(app, url, django_capture_on_commit_callbacks):
    keys = []
    for content in (MP4, WEBM):
        with django_capture_on_commit_callbacks(execute=True):
            send(app, url, content)
        keys.append(Video.objects.get().storage_key)
    assert [default_storage.exists(key) for key in keys] == [False, True]
    assert app.delete(url).status_code == 204
    assert not default_storage.exists(keys[1])
    assert app.get(url).json()["code"] == "no_video"


def test_a_delete_during_an_outage_asks_to_be_tried_again(app, url, monkeypatch):
    def unavailable(name):
        raise StorageUnavailableError("The bucket cannot be used.")

    send(app, url)
    monkeypatch.setattr(default_storage, "delete", unavailable)
    assert app.delete(url).status_code == 503
    assert app.get(url).getvalue() == MP4
