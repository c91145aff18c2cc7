import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("clinics", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="PeriodicRun",
            fields=[
                ("name", models.CharField(max_length=100, primary_key=True, serialize=False)),
                ("started_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("kind", models.CharField(max_length=64)),
                ("subject_id", models.UUIDField()),
                (
                    "queue",
                    models.CharField(
                        choices=[
                            ("scoring", "scoring"),
                            ("background", "background"),
                            ("training", "training"),
                            ("webhooks", "webhooks"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=8,
                    ),
                ),
                (
                    "run_again",
                    models.BooleanField(default=False, help_text="Asked for again while it ran."),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                (
                    "outages",
                    models.PositiveIntegerField(
                        default=0, help_text="Tries that an outage cut short."
                    ),
                ),
                ("error", models.CharField(blank=True, default="", max_length=300)),
                ("request_id", models.CharField(blank=True, default="", max_length=64)),
                ("lease_token", models.UUIDField(blank=True, editable=False, null=True)),
                ("lease_expires_at", models.DateTimeField(blank=True, null=True)),
                ("enqueued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("run_after", models.DateTimeField(default=django.utils.timezone.now)),
                ("published_at", models.DateTimeField(blank=True, null=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["state", "queue", "run_after"], name="jobs_by_state"),
                    models.Index(
                        condition=models.Q(("state", "done")),
                        fields=["finished_at"],
                        name="jobs_done",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("subject_id", "kind"), name="one_job_per_subject"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("lease_token__isnull", False), ("state", "running")),
                            models.Q(
                                models.Q(("state", "running"), _negated=True),
                                ("lease_token__isnull", True),
                            ),
                            _connector="OR",
                        ),
                        name="only_running_jobs_are_leased",
                    ),
                ],
            },
        ),
    ]
