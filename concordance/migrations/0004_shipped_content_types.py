from django.db import migrations

from concordance import shipped


class Migration(migrations.Migration):
    dependencies = [("concordance", "0003_content_type")]
    operations = [migrations.RunPython(shipped.load_content_types, migrations.RunPython.noop)]
