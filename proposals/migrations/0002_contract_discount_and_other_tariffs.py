from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("proposals", "0001_initial")]

    operations = [
        migrations.AddField("discountapproval", "contract_share", models.FloatField(default=0)),
        migrations.AddField("proposal", "other_tariffs", models.JSONField(default=dict)),
    ]
