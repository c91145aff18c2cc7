from django.urls import path

from balance_api.reaches.api import YBalanceViewSet

report = YBalanceViewSet.as_view({"get": "retrieve"})
urlpatterns = [path("sessions/<uuid:pk>/y-balance/", report, name="session-y-balance")]
