import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("clinics", "0001_initial"),
        ("recordings", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Label",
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
                ("rating", models.PositiveSmallIntegerField()),
                ("raters", models.PositiveSmallIntegerField()),
                ("tied", models.BooleanField()),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "repetition",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="label",
                        to="recordings.repetition",
                    ),
                ),
                (
                    "set",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="label",
                        to="recordings.exerciseset",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("rating__range", (1, 5))), name="label_in_range"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("repetition", None), ("set", None), _connector="XOR"),
                        name="label_has_one_subject",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Rating",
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
                    "rating",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(5),
                        ]
                    ),
                ),
                ("current", models.BooleanField(default=True)),
                ("undone", models.BooleanField(default=False)),
                (
                    "blind",
                    models.BooleanField(
                        default=False, help_text="Made with no score or rating in view."
                    ),
                ),
                ("imported", models.BooleanField(default=False)),
                (
                    "clinic",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clinics.clinic",
                    ),
                ),
                (
                    "rater",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ratings",
                        to="clinics.member",
                    ),
                ),
                (
                    "repetition",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="recordings.repetition",
                    ),
                ),
                (
                    "set",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ratings",
                        to="recordings.exerciseset",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["clinic", "created_at"], name="latest_ratings")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("rating__range", (1, 5))), name="rating_in_range"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("repetition", None), ("set", None), _connector="XOR"),
                        name="rating_has_one_subject",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("current", True)),
                        fields=("repetition", "rater"),
                        name="one_current_rating_per_repetition",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("current", True)),
                        fields=("set", "rater"),
                        name="one_current_rating_per_set",
                    ),
                ],
            },
        ),
    ]
