from django.urls import path

from . import actions, detail, editing, history, indexing, lists, sharing

app_name = "resources"
_ONE = "resources/<str:identifier>/"
urlpatterns = [
    path("holdings/", lists.holdings, name="holdings"),
    path("catalogue/", lists.catalogue, name="catalogue"),
    path("resources/new/", editing.new, name="new"),
    path("resources/look-alikes/", editing.look_alikes, name="look_alikes"),
    path("indexing/headings/", indexing.find_headings, name="find_headings"),
    path("indexing/classes/", indexing.find_concepts, name="find_classes"),
    path("indexing/chain/", indexing.chain, name="chain"),
    path("indexing/class/", indexing.one_class, name="class"),
    path("indexing/suggestions/", indexing.suggestions, name="suggestions"),
    path(_ONE, detail.detail, name="detail"),
    path(f"{_ONE}edit/", editing.edit, name="edit"),
    path(f"{_ONE}local/", editing.adapt, name="adapt"),
    path(f"{_ONE}adopt/", actions.adopt, name="adopt"),
    path(f"{_ONE}copy/", actions.copy, name="copy"),
    path(f"{_ONE}publish/", actions.publish, name="publish"),
    path(f"{_ONE}withdraw/", actions.withdraw, name="withdraw"),
    path(f"{_ONE}give-up/", actions.give_up, name="give_up"),
    path(f"{_ONE}delete/", actions.delete, name="delete"),
    path(f"{_ONE}seen/", actions.acknowledge, name="acknowledge"),
    path(f"{_ONE}rights/", sharing.rights, name="rights"),
    path(f"{_ONE}hand-over/", sharing.hand_over, name="hand_over"),
    path(f"{_ONE}history/", history.history, name="history"),
    path(f"{_ONE}history/<int:revision_id>/restore/", history.restore, name="restore"),
]
