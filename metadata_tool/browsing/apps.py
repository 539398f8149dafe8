from django.apps import AppConfig


class BrowsingConfig(AppConfig):
    name = "metadata_tool.browsing"
