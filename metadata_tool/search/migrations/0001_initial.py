from django.db import migrations, models

import concordance.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Card",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
                ("entry", models.BigIntegerField(db_index=True)),
                ("library", models.BigIntegerField()),
                ("kind", models.CharField(db_index=True, max_length=20)),
                ("public", models.BooleanField()),
                ("sort_key", concordance.columns.BytewiseCharField(max_length=120)),
                ("type", models.CharField(max_length=60)),
                ("access", models.CharField(max_length=60)),
                ("carrier", models.CharField(max_length=10)),
                ("subjects", models.TextField()),
                ("languages", models.TextField()),
                ("holders", models.TextField()),
                ("years", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="ChainEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("card", models.BigIntegerField(db_index=True)),
                ("filed", concordance.columns.BytewiseCharField(db_index=True, max_length=400)),
                ("printed", models.TextField()),
                ("chain", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="Renewal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("block", models.IntegerField(db_index=True)),
                ("token", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Word",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("plain", concordance.columns.BytewiseCharField(db_index=True, max_length=50)),
                ("shown", models.CharField(max_length=50)),
            ],
        ),
    ]
