from django.urls import path

from . import views

app_name = "usage"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("most/", views.most_used, name="most"),
    path("least/", views.least_used, name="least"),
    path("download/<str:format_name>", views.download, name="download"),
    path("resources/<str:identifier>/", views.database, name="database"),
]
