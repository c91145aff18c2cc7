"""Work that crashed three times and waits for someone to retry it."""

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html

from balance_api.clinics.roles import Actor, Right
from balance_api.console.clinic.details import Button, show_facts, utc
from balance_api.console.lists import ScopedAdmin
from balance_api.console.navigation import Entry, Section
from balance_api.console.routing import action, page, url_of
from balance_api.jobs.models import Job, JobState
from balance_api.jobs.services import retry
from balance_api.recordings.jobs import PROCESS_REPETITION


def _work(job: Job) -> str:
    return job.kind.replace("_", " ").capitalize()


@admin.register(Job)
class FailedJobList(ScopedAdmin):
    right = Right.ADMINISTER
    entry = Entry(Section.CLINIC, "Failed jobs", "error", 40)
    list_display = ("work", "failed", "error")
    list_display_links = ("work",)
    detail_page = "job"
    ordering = ("-finished_at", "-id")
    empty_advice = "Nothing has failed. Work that crashes three times appears here, to be retried."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Job]:
        return super().get_queryset(request).filter(state=JobState.FAILED)

    def work(self, job: Job) -> str:
        return _work(job)

    def failed(self, job: Job) -> str:
        return utc(job.finished_at)


@page("jobs/job/<uuid:pk>/", "job", Right.ADMINISTER, rows=Job)
def job_page(request: HttpRequest, actor: Actor, job: Job) -> HttpResponse:
    subject: object = job.subject_id
    if job.kind == PROCESS_REPETITION.name:
        subject = format_html(
            '<a href="{}">The repetition</a>', url_of("repetition", job.subject_id)
        )
    facts = {
        "State": job.get_state_display(),
        "About": subject,
        "Error": job.error,
        "Attempts": job.attempts,
        "Ended": utc(job.finished_at),
        "Request ID, for the logs": job.request_id or "None",
    }
    buttons = [Button("Retry", url_of("retry_job", job.id), "primary")]
    return show_facts(request, _work(job), facts, buttons if job.state == JobState.FAILED else [])


@action("jobs/job/<uuid:pk>/retry/", "retry_job", Right.ADMINISTER, rows=Job)
def retry_job(request: HttpRequest, actor: Actor, job: Job) -> HttpResponse:
    messages.success(
        request, "It is queued again." if retry(job) else "It no longer needs a retry."
    )
    return redirect(url_of("jobs_job_changelist"))
