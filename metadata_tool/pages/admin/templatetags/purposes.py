"""Each `ModelAdmin` says in its `purpose` what its list is for."""

from django import template
from django.apps import apps
from django.contrib import admin

register = template.Library()


@register.simple_tag
def purpose(app_label: str, model_name: str) -> str:
    model = apps.get_model(app_label, model_name)
    return str(getattr(admin.site.get_model_admin(model), "purpose", ""))
