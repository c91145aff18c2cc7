import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

import balance_api.recordings.models.fields


def store_signals_uncompressed(apps: object, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """PostgreSQL would try to compress every upload's signals, which are mostly noise."""
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute(
            "ALTER TABLE recordings_storedsignals ALTER COLUMN packed SET STORAGE EXTERNAL"
        )


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("clinics", "0001_initial"),
        ("registry", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Repetition",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "exercise",
                    models.CharField(
                        choices=balance_api.recordings.models.fields.exercise_choices, max_length=64
                    ),
                ),
                ("recorded_at", models.DateTimeField()),
                (
                    "content_sha256",
                    models.CharField(help_text="Of its files, in any order.", max_length=64),
                ),
                ("hints", models.JSONField(blank=True, default=dict)),
                (
                    "self_rating",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                    ),
                ),
                (
                    "step_outs",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="step-outs",
                    ),
                ),
                ("reach_cm", models.FloatField(blank=True, null=True, verbose_name="reach (cm)")),
                (
                    "revision",
                    models.PositiveIntegerField(
                        default=0,
                        help_text="Raised when an input changes, so that work in flight is redone.",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("processing", "Processing"),
                            ("done", "Done"),
                            ("rejected", "Rejected"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("settled_at", models.DateTimeField(blank=True, null=True)),
                ("recording", models.JSONField(blank=True, null=True)),
                ("quality", models.JSONField(blank=True, null=True)),
                ("measures", models.JSONField(blank=True, null=True)),
                ("events", models.JSONField(blank=True, null=True)),
                ("analysis_version", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "analysis_digest",
                    models.CharField(
                        blank=True,
                        help_text="Of everything that the measures depend on.",
                        max_length=64,
                    ),
                ),
                ("needs_review", models.BooleanField(default=False)),
                ("may_be_unsafe", models.BooleanField(default=False)),
                ("reviewed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("external_id", models.CharField(max_length=128, verbose_name="external ID")),
                (
                    "height_cm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(50),
                            django.core.validators.MaxValueValidator(260),
                        ],
                        verbose_name="height (cm)",
                    ),
                ),
                (
                    "mass_kg",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(400),
                        ],
                        verbose_name="mass (kg)",
                    ),
                ),
                (
                    "leg_length_cm",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(45),
                            django.core.validators.MaxValueValidator(140),
                        ],
                        verbose_name="leg length (cm)",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="UTC",
                        max_length=64,
                        validators=[balance_api.recordings.models.fields.validate_time_zone],
                    ),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ExerciseSet",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                (
                    "exercise",
                    models.CharField(
                        choices=balance_api.recordings.models.fields.exercise_choices, max_length=64
                    ),
                ),
                (
                    "self_rating",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ],
                    ),
                ),
                ("needs_review", models.BooleanField(default=False)),
                ("reviewed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sets",
                        to="recordings.participant",
                    ),
                ),
            ],
            options={
                "verbose_name": "set",
            },
        ),
        migrations.CreateModel(
            name="StoredSignals",
            fields=[
                (
                    "repetition",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="signals",
                        serialize=False,
                        to="recordings.repetition",
                    ),
                ),
                ("packed", models.BinaryField()),
            ],
        ),
        migrations.AddField(
            model_name="repetition",
            name="participant",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="repetitions",
                to="recordings.participant",
            ),
        ),
        migrations.AddField(
            model_name="repetition",
            name="set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="repetitions",
                to="recordings.exerciseset",
            ),
        ),
        migrations.CreateModel(
            name="RecordingFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size_bytes", models.PositiveBigIntegerField()),
                ("storage_key", models.CharField(max_length=255)),
                (
                    "repetition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="recordings.repetition",
                    ),
                ),
            ],
            options={
                "ordering": ("id",),
            },
        ),
        migrations.CreateModel(
            name="IdempotencyKey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                (
                    "repetition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="recordings.repetition",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Score",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("input_digest", models.CharField(max_length=64)),
                ("result", models.JSONField()),
                (
                    "measures",
                    models.JSONField(default=dict, help_text="Those that rest on the model."),
                ),
                (
                    "packed_signals",
                    models.BinaryField(help_text="Series that the model estimated.", null=True),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registry.modelversion",
                    ),
                ),
                (
                    "repetition",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scores",
                        to="recordings.repetition",
                    ),
                ),
                (
                    "set",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scores",
                        to="recordings.exerciseset",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="repetition",
            name="score",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="recordings.score",
            ),
        ),
        migrations.AddField(
            model_name="exerciseset",
            name="score",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="recordings.score",
            ),
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False),
                ),
                ("started_at", models.DateTimeField()),
                ("day", models.DateField(help_text="In the participant's time zone.")),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sessions",
                        to="recordings.participant",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="repetition",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="repetitions",
                to="recordings.session",
            ),
        ),
        migrations.AddField(
            model_name="exerciseset",
            name="session",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="sets",
                to="recordings.session",
            ),
        ),
        migrations.AddIndex(
            model_name="participant",
            index=models.Index(fields=["clinic", "created_at", "id"], name="participant_pages"),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(
                fields=("clinic", "external_id"), name="one_per_external_id"
            ),
        ),
        migrations.AddConstraint(
            model_name="score",
            constraint=models.CheckConstraint(
                condition=models.Q(("repetition", None), ("set", None), _connector="XOR"),
                name="score_has_one_subject",
            ),
        ),
        migrations.AddConstraint(
            model_name="score",
            constraint=models.UniqueConstraint(
                fields=("repetition", "model", "input_digest"),
                name="one_score_per_repetition_input",
            ),
        ),
        migrations.AddConstraint(
            model_name="score",
            constraint=models.UniqueConstraint(
                fields=("set", "model", "input_digest"), name="one_score_per_set_input"
            ),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["participant", "day"], name="session_of_day"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["clinic", "started_at", "id"], name="session_pages"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["clinic", "day", "started_at", "id"], name="session_days"),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(fields=["clinic", "recorded_at", "id"], name="repetition_pages"),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                fields=["participant", "recorded_at", "id"], name="repetition_history"
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                fields=["clinic", "exercise", "recorded_at", "id"], name="repetition_exercises"
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                condition=models.Q(("needs_review", True)),
                fields=["clinic", "recorded_at", "id"],
                name="repetition_flagged",
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                condition=models.Q(("reach_cm__isnull", False)),
                fields=["clinic", "participant"],
                name="repetition_measured",
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                condition=models.Q(("needs_review", True), ("reviewed_at", None)),
                fields=["clinic", "recorded_at", "id"],
                name="repetition_to_review",
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                condition=models.Q(("may_be_unsafe", True), ("reviewed_at", None)),
                fields=["clinic", "recorded_at", "id"],
                name="repetition_may_be_unsafe",
            ),
        ),
        migrations.AddIndex(
            model_name="repetition",
            index=models.Index(
                condition=models.Q(("status", "done"), _negated=True),
                fields=["clinic", "status", "recorded_at", "id"],
                name="repetition_not_done",
            ),
        ),
        migrations.AddConstraint(
            model_name="repetition",
            constraint=models.UniqueConstraint(
                fields=("participant", "exercise", "content_sha256"), name="one_per_content"
            ),
        ),
        migrations.AddConstraint(
            model_name="repetition",
            constraint=models.CheckConstraint(
                condition=models.Q(("self_rating__range", (1, 5))), name="self_rating_in_range"
            ),
        ),
        migrations.AddIndex(
            model_name="exerciseset",
            index=models.Index(fields=["clinic", "created_at", "id"], name="set_pages"),
        ),
        migrations.AddIndex(
            model_name="exerciseset",
            index=models.Index(
                fields=["clinic", "exercise", "created_at", "id"], name="set_exercises"
            ),
        ),
        migrations.AddIndex(
            model_name="exerciseset",
            index=models.Index(
                condition=models.Q(("needs_review", True), ("reviewed_at", None)),
                fields=["clinic", "created_at", "id"],
                name="set_to_review",
            ),
        ),
        migrations.AddConstraint(
            model_name="exerciseset",
            constraint=models.UniqueConstraint(
                fields=("session", "exercise"), name="one_set_per_exercise"
            ),
        ),
        migrations.AddConstraint(
            model_name="exerciseset",
            constraint=models.CheckConstraint(
                condition=models.Q(("self_rating__range", (1, 5))), name="set_self_rating_in_range"
            ),
        ),
        migrations.RunPython(store_signals_uncompressed, migrations.RunPython.noop),
    ]
