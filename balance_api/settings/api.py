"""The HTTP API and its limits."""

from balance_api.settings.environment import env, whole_number

BALANCE_MAX_UPLOAD_BYTES = whole_number("BALANCE_MAX_UPLOAD_MB", default=50) * 1024 * 1024
BALANCE_ZONE_DEG = env.float("BALANCE_ZONE_DEG", default=1.0)
DATA_UPLOAD_MAX_NUMBER_FILES = 32

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["balance_api.clinics.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["balance_api.clinics.authentication.RoleAllows"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "balance_api.api.negotiation.IgnoreAccept",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "balance_api.api.pagination.KeysetPagination",
    "DEFAULT_SCHEMA_CLASS": "balance_api.api.schema.ProblemAwareSchema",
    "EXCEPTION_HANDLER": "balance_api.api.problems.handle_exception",
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_METADATA_CLASS": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Balance API",
    "DESCRIPTION": "Upload a motion sensor's recording of a balance exercise and read its result.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_ADD_EXPLICIT_BLANK_NULL_CHOICE": False,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "ENUM_NAME_OVERRIDES": {
        "Axis": "scoring.inputs.AXES",
        "RepetitionStatus": "balance_api.recordings.models.Status",
    },
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}
