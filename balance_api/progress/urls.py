from django.urls import path

from balance_api.progress.api import ProgressViewSet

progress = ProgressViewSet.as_view({"get": "retrieve"})
urlpatterns = [path("participants/<uuid:pk>/progress/", progress, name="participant-progress")]
