from django.urls import path

from balance_api.clinics.api import AuditViewSet, OwnTokenViewSet

urlpatterns = [
    path("token/", OwnTokenViewSet.as_view({"get": "retrieve", "delete": "destroy"}), name="token"),
    path("token/rotate/", OwnTokenViewSet.as_view({"post": "rotate"}), name="token-rotate"),
    path("audit/", AuditViewSet.as_view({"get": "list"}), name="audit-list"),
]
