from django.urls import path

from . import views

app_name = "links"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("check/", views.check, name="check"),
    path("<str:identifier>/<int:pk>/", views.settle, name="settle"),
]
