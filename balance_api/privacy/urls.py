from rest_framework.routers import SimpleRouter

from balance_api.privacy.api import ErasableParticipantViewSet, ErasureViewSet

router = SimpleRouter(use_regex_path=False)
router.register("participants", ErasableParticipantViewSet, "participant")
router.register("erasures", ErasureViewSet, "erasure")
urlpatterns = router.urls
