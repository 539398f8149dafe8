from django.apps import AppConfig


class PublicationsConfig(AppConfig):
    name = "metadata_tool.publications"
