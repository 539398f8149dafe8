from django.apps import AppConfig


class RecordsConfig(AppConfig):
    name = "metadata_tool.pages.records"
    label = "resources"
