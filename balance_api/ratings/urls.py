from django.urls import path
from rest_framework.routers import SimpleRouter

from balance_api.ratings.api import AgreementViewSet, RepetitionRatingsViewSet, SetRatingsViewSet

router = SimpleRouter(use_regex_path=False)
router.register("repetitions", RepetitionRatingsViewSet, "repetition")
router.register("sets", SetRatingsViewSet, "set")
urlpatterns = [
    *router.urls,
    path("agreement/", AgreementViewSet.as_view({"get": "report"}), name="agreement"),
]
