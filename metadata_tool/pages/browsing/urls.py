from django.urls import path

from . import hiding, picks, shelves

app_name = "browsing"
urlpatterns = [
    path("subjects/", shelves.subjects, name="subjects"),
    path("subjects/source/", shelves.choose_subjects, name="choose_subjects"),
    path("collections/", shelves.collections, name="collections"),
    path("collections/new/", shelves.make_collection, name="make_collection"),
    path("collections/<str:key>/delete/", shelves.delete_collection, name="delete_collection"),
    path("subjects/<str:key>/arrange/", picks.arrange, {"kind": "subject"}, name="arrange_subject"),
    path("collections/<str:key>/arrange/", picks.arrange, {"kind": "collection"}, name="arrange_collection"),
    path("free/", hiding.free_resources, {"are_hidden": False}, name="free"),
    path("hidden/", hiding.free_resources, {"are_hidden": True}, name="hidden"),
    path("hidden/<str:identifier>/", hiding.hide_or_show, name="hide"),
]
