from django.urls import URLPattern, path

from . import actions, detail, history, licences, lists, sharing
from .form import editing, providers, subjects
from .form.entry_form import EntryForm
from .proposals import deciding, proposing

app_name = "resources"


def record_patterns(one: str, form_class: type[EntryForm]) -> list[URLPattern]:
    """What can be done with a record of any kind. `one` is the path of its page."""
    return [
        path(f"{one}edit/", editing.edit, {"form_class": form_class}, name="edit"),
        path(f"{one}local/", editing.adapt, {"form_class": form_class}, name="adapt"),
        path(f"{one}propose/", proposing.propose, {"form_class": form_class}, name="propose"),
        path(f"{one}local/propose/", proposing.propose_overrides, name="propose_overrides"),
        path(f"{one}adopt/", actions.adopt, name="adopt"),
        path(f"{one}copy/", actions.copy, name="copy"),
        path(f"{one}publish/", actions.publish, name="publish"),
        path(f"{one}withdraw/", actions.withdraw, name="withdraw"),
        path(f"{one}give-up/", actions.give_up, name="give_up"),
        path(f"{one}delete/", actions.delete, name="delete"),
        path(f"{one}seen/", actions.acknowledge, name="acknowledge"),
        path(f"{one}rights/", sharing.rights, name="rights"),
        path(f"{one}hand-over/", sharing.hand_over, name="hand_over"),
        path(f"{one}history/", history.history, name="history"),
        path(f"{one}history/<int:revision_id>/restore/", history.restore, name="restore"),
    ]


urlpatterns = [
    path("holdings/", lists.holdings, name="holdings"),
    path("catalogue/", lists.catalogue, name="catalogue"),
    path("proposals/", deciding.overview, {"place": "received"}, name="proposals"),
    path("proposals/made/", deciding.overview, {"place": "made"}, name="proposals_made"),
    path("proposals/<int:pk>/", deciding.detail, name="proposal"),
    path("proposals/<int:pk>/accept/", deciding.accept, name="accept_proposal"),
    path("proposals/<int:pk>/decline/", deciding.decline, name="decline_proposal"),
    path("proposals/<int:pk>/withdraw/", deciding.withdraw, name="withdraw_proposal"),
    path("proposals/<int:pk>/seen/", deciding.acknowledge, name="acknowledge_proposal"),
    path("resources/new/", editing.new, name="new"),
    path("resources/look-alikes/", editing.look_alikes, name="look_alikes"),
    path("resources/providers/", providers.providers, name="providers"),
    path("indexing/headings/", subjects.find_headings, name="find_headings"),
    path("indexing/classes/", subjects.find_concepts, name="find_classes"),
    path("indexing/chain/", subjects.chain, name="chain"),
    path("indexing/class/", subjects.one_class, name="class"),
    path("indexing/suggestions/", subjects.suggestions, name="suggestions"),
    path("resources/<str:identifier>/", detail.detail, name="detail"),
    path("resources/<str:identifier>/renew/", licences.renew, name="renew"),
    path("resources/<str:identifier>/licence/", licences.enter, name="license"),
    path("resources/<str:identifier>/licence/seen/", licences.acknowledge, name="acknowledge_licence"),
    *record_patterns("resources/<str:identifier>/", EntryForm),
]
