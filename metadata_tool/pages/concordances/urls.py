from django.urls import path

from . import views

app_name = "workbench"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("<str:element>/<str:direction>/", views.for_library, name="bench"),
]
