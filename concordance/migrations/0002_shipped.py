from django.db import migrations

from concordance import shipped


class Migration(migrations.Migration):
    dependencies = [("concordance", "0001_initial")]
    operations = [migrations.RunPython(shipped.load, migrations.RunPython.noop)]
