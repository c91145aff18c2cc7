from django.urls import path

from balance_api.videos.api import VideoViewSet

video = VideoViewSet.as_view(
    {"get": "retrieve", "post": "create", "put": "update", "delete": "destroy"}
)
urlpatterns = [path("repetitions/<uuid:pk>/video/", video, name="repetition-video")]
