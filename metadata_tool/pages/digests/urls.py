from django.urls import path

from . import views

app_name = "digests"
urlpatterns = [
    path("digest/", views.choose, name="settings"),
    path("for/<str:code>/", views.follow, name="follow"),
    path("for/<str:code>/<path:page>", views.follow, name="follow"),
]
