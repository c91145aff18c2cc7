"""Addresses of the admin, and what a person reads at them."""

from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags


def url(name, row=None):
    return reverse(f"admin:{name}", args=[row.id] if row else [])


def words(response):
    return " ".join(unescape(strip_tags(response.text)).split())
