"""A form that is posted with `check` is only asked which errors still hold. The value is the button last pressed."""

from django import forms
from django.http import HttpRequest, JsonResponse


def button_of(request: HttpRequest) -> str:
    return "publish" if "publish" in request.POST or request.POST.get("check") == "publish" else "save"


def errors_answer(form: forms.Form) -> JsonResponse:
    return JsonResponse({"errors": {key: " ".join(map(str, texts)) for key, texts in form.errors.items()}})
