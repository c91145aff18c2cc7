from django_filters.rest_framework import FilterSet


class Filters(FilterSet):  # type: ignore[misc]
    """The base of list filters, so that the untyped library is subclassed once."""
