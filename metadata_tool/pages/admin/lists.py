"""What all lists of the admin share, where Django would show English or the names of tables."""

from collections import Counter
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import NestedObjects
from django.db import router
from django.db.models import Model
from django.http import HttpRequest
from django.utils.html import escape
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

# Tables without a name of their own, which someone who deletes should hear of.
_NAMES = {
    "browsing.Arrangement": _("Arranged subjects and collections"),
    "catalogue.Action": _("Entries in the history"),
    "catalogue.Grant": _("Rights"),
    "exchange.Delivery": _("Deliveries"),
    "libraries.Face": _("Its own portal"),
    "publications.BorrowedCopy": _("Loans"),
    "publications.Loan": _("Loans"),
    "usage.DayCount": _("Usage"),
}


def _name_of(model: type[Model]) -> str:
    options = model._meta
    if "verbose_name_plural" in options.original_attrs and not options.auto_created:
        return str(capfirst(options.verbose_name_plural))
    return str(_NAMES.get(options.label, _("Further data that belong to it")))


class ListAdmin(admin.ModelAdmin):
    # One line on what the list is for. The index shows it, and so does the list.
    purpose: Any = ""

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        """The admin takes a field's help for HTML, and would drop the qualifier of Münster <Westfalen>."""
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and db_field.help_text and field.help_text == db_field.help_text:
            field.help_text = escape(field.help_text)
        return field

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """What goes too, or stands in the way, is counted: there can be thousands."""
        collector: Any = NestedObjects(using=router.db_for_write(self.model), origin=objs)
        collector.collect(objs)
        going, forbidden = Counter[str](), set()
        for model, rows in collector.model_objs.items():
            going[_name_of(model)] += len(rows)
            if self.admin_site.is_registered(model):
                may_delete = self.admin_site.get_model_admin(model).has_delete_permission
                if not all(may_delete(request, row) for row in rows):
                    forbidden.add(model._meta.verbose_name)
        in_the_way = Counter(_name_of(type(row)) for row in collector.protected)
        protected = [f"{name}: {count}" for name, count in sorted(in_the_way.items())]
        return [str(row) for row in objs], dict(going), forbidden, protected


def yes_or_no(field: str, label: Any) -> Any:
    """A switch as a column of words. Django's icon tells a screen reader “True” in every language."""

    @admin.display(description=label, ordering=field)
    def column(model_admin: admin.ModelAdmin, row: Model) -> Any:
        return _("Yes") if getattr(row, field) else _("No")

    return column
