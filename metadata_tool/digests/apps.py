from django.apps import AppConfig


class DigestsConfig(AppConfig):
    name = "metadata_tool.digests"
