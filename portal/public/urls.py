"""Each page is there for the consortium, and below /libraries/CODE/ for one library."""

from django.urls import path

from . import browsing, choosing, detail, downloads, face, feeds, list_files, personal, publications, shelves, thesaurus
from .search import results

urlpatterns = [
    path("", browsing.home, name="home"),
    path("search/", results.search, name="search"),
    path("suggestions/", results.suggestions, name="suggestions"),
    path("subjects/", browsing.subjects, name="subjects"),
    path("subjects/<str:key>/", shelves.shelf_page, {"kind": "subject"}, name="subject"),
    path("collections/<str:key>/", shelves.shelf_page, {"kind": "collection"}, name="collection"),
    path("a-z/", browsing.a_to_z, name="a_to_z"),
    path("resources/<str:identifier>/", detail.resource, name="resource"),
    path("publications/", results.search, {"kind": "publication"}, name="publications"),
    path("publications/suggestions/", results.suggestions, {"kind": "publication"}, name="title_suggestions"),
    path("publications/<str:identifier>/", publications.publication, name="publication"),
    path("chains/", thesaurus.chains, name="chains"),
    path("headings/<int:pk>/", thesaurus.heading, name="heading"),
    path("classes/", thesaurus.classes, name="classes"),
    path("classes/<str:scheme>/<path:notation>/", thesaurus.one_class, name="class"),
    path("list/", personal.personal_list, name="list"),
    path("list/<str:format_name>", list_files.list_file, name="list_file"),
    path("choose/", choosing.choose, name="choose"),
    path("download/<str:format_name>", downloads.download, name="download"),
    path("feed/", feeds.feed, name="feed"),
    path("logo/<slug:digest>.png", face.logo, name="logo"),
    path("colours/<slug:digest>.css", face.colours, name="colours"),
    path("imprint/", browsing.text_page, {"name": "imprint"}, name="imprint"),
    path("privacy/", browsing.text_page, {"name": "privacy"}, name="privacy"),
]
