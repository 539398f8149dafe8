from django.urls import path

from . import views

app_name = "help"
urlpatterns = [
    path("", views.contents, name="contents"),
    path("<slug:name>/", views.page, name="page"),
]
