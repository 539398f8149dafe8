from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from metadata_tool.catalogue.library_settings import Overtaken, face_of, save_settings, trial_of
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role

from ...access import member_view
from .form import SettingsForm


@member_view(Role.MANAGER)
def settings(request: HttpRequest, actor: Actor) -> HttpResponse:
    library, is_trying = actor.own_library, "try" in request.POST
    form = SettingsForm(library, request.POST, request.FILES) if request.method == "POST" else SettingsForm(library)
    if form.is_valid() and not is_trying:
        try:
            save_settings(actor, form.wanted(), seen=form.cleaned_data["seen"])
        except Overtaken as overtaken:
            form.tell(overtaken)
        else:
            messages.success(request, _("The settings are saved."))
            return redirect("libraries:settings")
    template = form.cleaned_data.get("proxy_template", "") if form.is_bound else library.proxy_template
    context = {
        "form": form,
        "library": library,
        "face": face_of(library),
        "template": template,
        "trial": trial_of(library, template),
        "is_trying": is_trying,
    }
    return render(request, "pages/library/settings.html", context)
