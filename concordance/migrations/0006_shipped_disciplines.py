from django.db import migrations

from concordance import shipped


class Migration(migrations.Migration):
    dependencies = [("concordance", "0005_discipline")]
    operations = [migrations.RunPython(shipped.load_disciplines, migrations.RunPython.noop)]
