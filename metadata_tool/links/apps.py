from django.apps import AppConfig


class LinksConfig(AppConfig):
    name = "metadata_tool.links"
