from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "metadata_tool.search"
