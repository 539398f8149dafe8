from django.apps import AppConfig


class OfficeConfig(AppConfig):
    name = "metadata_tool.pages.admin"
    label = "office"
