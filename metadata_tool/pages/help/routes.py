"""Which help page explains which page of the tool.

A route that only takes a form or gives a file is here too, because its refusal is a page.
"""

from django.http import HttpRequest

from .reading import address_of


def _below(namespace: str, *names: str) -> list[str]:
    return [f"{namespace}:{name}" for name in names]


def _of_both_kinds(*names: str) -> list[str]:
    return _below("resources", *names) + _below("publications", *names)


EXPLAINED = {
    "start-page": ["start", *_of_both_kinds("acknowledge"), "resources:acknowledge_licence"],
    "first-steps": ["libraries:close_first_steps"],
    "account": [
        *("login", "logout", "password_change", "password_change_done"),
        *("password_reset", "password_reset_done", "password_reset_confirm", "password_reset_complete"),
        *_below("libraries", "switch", "invitation"),
    ],
    "cataloguing": [*_below("resources", "holdings", "catalogue", "detail"), *_of_both_kinds("adopt", "copy")],
    "entering": _below("resources", "new", "edit", "look_alikes", "providers", "publish"),
    "holdings": _of_both_kinds("adapt"),
    "proposals": [
        *_of_both_kinds("propose", "propose_overrides"),
        *_below("resources", "proposals", "proposals_made", "proposal", "accept_proposal", "decline_proposal"),
        *_below("resources", "withdraw_proposal", "acknowledge_proposal"),
    ],
    "digests": _below("digests", "settings", "follow"),
    "batch-editing": _below("deliveries", "batch", "batches"),
    "history": _of_both_kinds("history", "restore"),
    "withdrawing": _of_both_kinds("withdraw", "give_up", "delete"),
    "subjects": ["resources:suggestions"],
    "chains": _below("resources", "find_headings", "find_classes", "chain", "class"),
    "licences": ["resources:renew"],
    "links": _below("links", "overview", "check", "settle"),
    "usage": _below("usage", "overview", "most", "least", "download", "database"),
    "deliveries": [
        *_below("deliveries", "overview", "template", "detail", "progress", "settings", "discard", "commit"),
        *_below("deliveries", "reading", "columns", "terms", "result", "file", "findings"),
    ],
    "duplicates": ["deliveries:answers"],
    "undoing": ["deliveries:undo"],
    "downloads": ["downloads"],
    "tokens": _below("libraries", "tokens", "revoke_token"),
    "concordances": _below("workbench", "overview", "bench"),
    "arranging": _below("browsing", "arrange_subject", "arrange_collection"),
    "portal-subjects": _below("browsing", "subjects", "choose_subjects"),
    "collections": _below("browsing", "collections", "make_collection", "delete_collection"),
    "hiding": _below("browsing", "free", "hidden", "hide"),
    "library": ["libraries:settings"],
    "members": _below("libraries", "members", "change_member", "new_link", "withdraw_invitation"),
    "rights": _of_both_kinds("rights", "hand_over"),
    "publications": [
        *_below("publications", "holdings", "catalogue", "detail", "new", "edit", "look_alikes", "publish"),
        *_below("publications", "journals", "journal"),
    ],
    "dnb": _below("publications", "check", "check_form", "file", "hotfolder", "journal_list"),
    "copies": _below("publications", "copies", "labels"),
    "loans": _below("publications", "loans", "lend", "loan", "loan_file", "borrowed", "mark"),
    "consortium-licences": ["resources:license"],
}
PAGE_OF_ROUTE = {route: name for name, routes in EXPLAINED.items() for route in routes}

# Django makes the admin's routes, several for each model. So they go by their path, and the first that fits counts.
PAGE_OF_ADMIN_PATH = {
    "catalogue/entry/": "merging",
    "concordance/concordance/": "concordances",
    "concordance/discipline/": "consortium-portal",
    "concordance/subject/": "consortium-portal",
    "concordance/": "vocabularies",
    "vocabularies/": "vocabularies",
    "portal/": "consortium-portal",
    "": "central-office",
}


def help_context(request: HttpRequest) -> dict[str, str]:
    """Gives every template the address of its help page, or nothing."""
    name = _page_for(request)
    return {"help_address": address_of(name) if name else ""}


def _page_for(request: HttpRequest) -> str | None:
    match = request.resolver_match
    if match is None:
        return None
    if match.namespace == "admin":
        path = match.route.removeprefix("admin/")
        return next(name for start, name in PAGE_OF_ADMIN_PATH.items() if path.startswith(start))
    return PAGE_OF_ROUTE.get(match.view_name)
