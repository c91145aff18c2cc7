import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def index_listed_participants(apps: object, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute(
            "CREATE INDEX audit_listed ON clinics_auditevent "
            "USING gin (string_to_array(other_participants, ' ')) WHERE other_participants <> ''"
        )


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Clinic",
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
                ("name", models.CharField(max_length=200, unique=True)),
                (
                    "approves_promotions",
                    models.BooleanField(
                        default=False,
                        help_text="A model that has proved itself waits for an admin before it serves.",
                        verbose_name="approve new models by hand",
                    ),
                ),
                (
                    "scale_wording",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Five texts, for ratings 1 to 5. Empty means ours.",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Member",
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
                ("name", models.CharField(max_length=150)),
                (
                    "role",
                    models.CharField(
                        choices=[("therapist", "Therapist"), ("admin", "Admin")], max_length=16
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Token",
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
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("name", models.CharField(blank=True, max_length=150)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("participant", "Participant"),
                            ("service", "Service"),
                            ("therapist", "Therapist"),
                            ("admin", "Admin"),
                        ],
                        max_length=16,
                    ),
                ),
                ("participant_id", models.UUIDField(blank=True, db_index=True, null=True)),
                ("expires_at", models.DateTimeField(blank=True, null=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                (
                    "previous_digest",
                    models.CharField(blank=True, db_index=True, editable=False, max_length=64),
                ),
                (
                    "previous_expires_at",
                    models.DateTimeField(blank=True, editable=False, null=True),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "member",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tokens",
                        to="clinics.member",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AuditEvent",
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
                ("actor_name", models.TextField(verbose_name="who")),
                (
                    "actor_role",
                    models.CharField(
                        choices=[
                            ("participant", "Participant"),
                            ("service", "Service"),
                            ("therapist", "Therapist"),
                            ("admin", "Admin"),
                        ],
                        max_length=16,
                        verbose_name="role",
                    ),
                ),
                ("member_id", models.UUIDField(blank=True, null=True)),
                ("token_id", models.UUIDField(blank=True, null=True)),
                ("action", models.CharField(max_length=64)),
                ("subject_type", models.CharField(max_length=64)),
                ("subject_id", models.UUIDField(blank=True, null=True)),
                ("participant_id", models.UUIDField(blank=True, null=True)),
                (
                    "other_participants",
                    models.TextField(blank=True, help_text="The rest, when a list had more."),
                ),
                (
                    "clinic",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
            ],
            options={
                "verbose_name": "audit entry",
                "verbose_name_plural": "audit trail",
                "indexes": [
                    models.Index(fields=["clinic", "created_at", "id"], name="audit_pages"),
                    models.Index(fields=["subject_id"], name="audit_subjects"),
                    models.Index(fields=["participant_id"], name="audit_participants"),
                    models.Index(fields=["clinic", "action", "created_at"], name="audit_actions"),
                    models.Index(
                        condition=models.Q(("other_participants", ""), _negated=True),
                        fields=["clinic"],
                        name="audit_of_several",
                    ),
                    models.Index(
                        condition=models.Q(("member_id__isnull", False)),
                        fields=["member_id", "subject_id"],
                        name="audit_member_reads",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(
                fields=("clinic", "name"), name="one_member_per_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="token",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("member", None), ("participant_id__isnull", False), ("role", "participant")
                    ),
                    models.Q(("member", None), ("participant_id", None), ("role", "service")),
                    models.Q(
                        ("member__isnull", False),
                        ("participant_id", None),
                        ("role__in", ("therapist", "admin")),
                    ),
                    _connector="OR",
                ),
                name="token_has_the_holder_its_role_needs",
            ),
        ),
        migrations.RunPython(index_listed_participants, migrations.RunPython.noop),
    ]
