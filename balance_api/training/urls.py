from rest_framework.routers import SimpleRouter

from balance_api.training.api import ModelViewSet, PromotionViewSet, TrainingRunViewSet

router = SimpleRouter(use_regex_path=False)
router.register("models", ModelViewSet, "model")
router.register("promotions", PromotionViewSet, "promotion")
router.register("training-runs", TrainingRunViewSet, "training-run")
urlpatterns = router.urls
