"""Tags and filters for the admin's templates."""

import math
from datetime import datetime
from typing import Any

from django import template
from django.contrib.admin.templatetags.admin_list import items_for_result, result_headers
from django.template.context import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString

from balance_api.console.panels import Panel
from balance_api.recordings.models import Participant

register = template.Library()

NOTHING = "\N{EN DASH}"
TONE_ICONS = {"good": "check_circle", "warn": "warning", "bad": "error", "info": "info"}


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html('<span class="material-symbols-outlined" aria-hidden="true">{}</span>', name)


@register.simple_tag
def badge(text: str, tone: str = "plain") -> SafeString:
    """Each tone but `plain` has its own symbol: good, warn, bad and info."""
    symbol = icon(TONE_ICONS[tone]) if tone in TONE_ICONS else ""
    return format_html('<span class="badge {}">{}{}</span>', tone, symbol, text)


@register.simple_tag
def provisional() -> SafeString:
    hint = "From a starter model that has not learned from this clinic's therapists."
    return format_html('<span class="badge provisional" title="{}">Provisional</span>', hint)


@register.filter
def number(value: object) -> str:
    """Three significant digits, and never an exponent."""
    if not isinstance(value, int | float) or not math.isfinite(value):
        return NOTHING
    if isinstance(value, int) or value == 0:
        return f"{value:,.0f}"
    return f"{value:,.{min(6, max(0, 2 - math.floor(math.log10(abs(value)))))}f}"


@register.filter
def local_time(moment: datetime, participant: Participant) -> str:
    """As the participant's own clock showed it."""
    local = moment.astimezone(participant.zone)
    return f"{local.day} {local:%b %Y, %H:%M}"


@register.simple_tag(takes_context=True)
def include_panel(context: Context, panel: Panel | None) -> str:
    if panel is None or context.template is None:
        return ""
    with context.push(**panel.context):
        return context.template.engine.get_template(panel.template).render(context)


@register.simple_tag
def list_cells(changelist: Any, row: Any) -> list[SafeString]:
    return list(items_for_result(changelist, row, None))


@register.simple_tag
def filter_choices(changelist: Any, spec: Any) -> list[dict[str, Any]]:
    return list(spec.choices(changelist))


@register.simple_tag
def list_headings(changelist: Any) -> list[str]:
    return [heading["text"] for heading in result_headers(changelist)]
