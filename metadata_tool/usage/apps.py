from django.apps import AppConfig


class UsageConfig(AppConfig):
    name = "metadata_tool.usage"
