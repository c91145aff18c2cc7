from django.urls import path
from rest_framework.routers import SimpleRouter

from balance_api.webhooks.api import ChangeViewSet, WebhookViewSet

router = SimpleRouter(use_regex_path=False)
router.register("webhooks", WebhookViewSet, "webhook")
urlpatterns = [
    *router.urls,
    path("changes/", ChangeViewSet.as_view({"get": "since"}), name="change-list"),
]
