"""Searching, reading, creating, changing and adopting records of one kind."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils.translation import gettext_noop as _
from ninja import Query, Router, Schema, Status
from pydantic import create_model

from metadata_tool.catalogue import operations, rights
from metadata_tool.catalogue.errors import Invalid, StaleVersion
from metadata_tool.catalogue.finding import Search
from metadata_tool.catalogue.models import Entry, Holding, Level, State
from metadata_tool.catalogue.rights import Standing, present_identifier, standings
from metadata_tool.exchange.incoming.plan.terms import translate
from metadata_tool.formats.shared.incoming import Incoming
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Role
from metadata_tool.schema.checks import cleaned, obstacles
from metadata_tool.schema.fields import Field
from metadata_tool.schema.findings import error
from metadata_tool.schema.identifiers import IDENTIFIER
from metadata_tool.schema.publication import KINDS
from metadata_tool.schema.record import Record
from metadata_tool.schema.stated import as_json, as_text
from metadata_tool.schema.text import clean_line
from metadata_tool.search.names import LONGEST_QUERY

from . import schemas
from .access import OPEN, Token, actor_of, refusals


def _shown(standing: Standing) -> dict[str, Any]:
    entry, holding, record = standing.entry, standing.holding, standing.record
    values = {field.key: as_json(field, record[field.key]) for field in record.TABLE.all}
    return values | {
        # A token that only reads is what partners get.
        "internal_note": record.internal_note if standing.actor.edits else None,
        "id": entry.identifier,
        "own_id": holding.identifier if holding else None,
        "kind": entry.kind,
        "state": entry.state,
        "owner": entry.owner.code,
        "version": entry.version,
        "holding_version": holding.version if holding else None,
        "overridden": holding.overridden if holding else [],
    }


def _found(actor: Actor, identifier: str, kind: str) -> Standing:
    """Also by the library's own identifier. What it may only read in the tool, it does not get here."""
    if IDENTIFIER.fullmatch(identifier):
        own = Holding.objects.filter(identifier=identifier, library=actor.library).select_related("entry").first()
        identifier = present_identifier(own.entry.identifier if own else identifier)
    standing = rights.standing(actor, identifier)
    if standing.entry.kind != kind or not (standing.holding or standing.entry.level >= Level.COPY):
        raise Http404
    if standing.entry.state == State.WITHDRAWN and not (standing.holding or standing.entry.trusted):
        raise Http404
    return standing


def _sent(actor: Actor, body: Any, base: Record, *, whole: bool = False) -> Record:
    """Terms may be in any spelling that a delivery may have."""
    given = {field.key: getattr(body, field.key) for field in base.TABLE.entered if _counts(field, body, whole=whole)}
    record = cleaned(base.changed({key: x if isinstance(x, list) else as_text(x) for key, x in given.items()}))
    typed = {field.key: record[field.key] for field in base.TABLE.terms if record[field.key] != base[field.key]}
    if typed:
        incoming = Incoming(type(base).from_json(typed))
        translated = translate(incoming, actor.own_library.translator(), keep_unmapped=True)
        implied = {key: value for key, value in translated.implied_values.items() if not record[key]}
        record = record.changed({key: translated.record[key] for key in typed} | implied)
    return operations.as_entered(record, base)


def _counts(field: Field, body: Any, *, whole: bool) -> bool:
    """A client that does not know a newer key never empties it."""
    if field.internal and getattr(body, field.key) is None:
        return False
    return field.key in body.model_fields_set or (whole and not field.newer)


@transaction.atomic
def _change(standing: Standing, body: Any, *, whole: bool) -> None:
    actor, entry, holding = standing.actor, standing.entry, standing.holding
    actor.require(Role.EDITOR)
    standing.require(standing.may_edit)
    if body.version != entry.version:
        raise StaleVersion
    if body.state == State.DRAFT and entry.state != State.DRAFT:
        raise Invalid([error("", _("What was published cannot become a draft again. Withdraw it."))])
    record, shown = _sent(actor, body, standing.record, whole=whole), cleaned(standing.record)
    if holding:
        # The library's own values, sent back unchanged, do not get into the shared description.
        untouched = [key for key in holding.overridden if record[key] == shown[key]]
        record = record.changed({key: entry.record[key] for key in untouched})
    is_local = any(record[field.key] != shown[field.key] for field in entry.table.local)
    standing.require(holding is not None or not is_local)
    entry = operations.edit(
        actor,
        entry.identifier,
        body.version,
        record,
        publish=body.state == State.PUBLISHED and entry.state != State.PUBLISHED,
        holding_version=body.holding_version,
        local=is_local,
    )
    if body.state == State.WITHDRAWN and entry.state != State.WITHDRAWN:
        operations.withdraw(actor, entry.identifier, entry.version)


def _searchable(actor: Actor, kind: str, *, held: bool | None, drafts: bool) -> QuerySet[Entry]:
    states = [State.PUBLISHED, State.DRAFT] if drafts else [State.PUBLISHED]
    entries = Entry.objects.allowing(actor, Level.COPY, or_held=True).filter(kind=kind, state__in=states)
    return entries if held is None else entries.filter(held=held)  # type: ignore[misc]


def _ranked(search: Search, entries: QuerySet[Entry], *, or_nearest: bool) -> tuple[list[int], bool]:
    """The keys, and whether they are only the nearest."""
    matches = search.matches()
    allowed = set(entries.filter(pk__among=matches).values_list("pk", flat=True))
    if allowed or not or_nearest:
        return [key for key in matches if key in allowed], False
    nearest = search.nearest(entries)
    return nearest, bool(nearest)


def router_for(kind: str) -> Router:
    router, table, name = Router(tags=[f"{kind}s"]), KINDS[kind].TABLE, kind.capitalize()
    Stored = schemas.with_fields(name, schemas.Stored, table)
    New = schemas.with_fields(f"New{name}", schemas.New, table)
    Change = schemas.with_fields(f"{name}Change", schemas.Change, table)
    Page = create_model(
        f"{name}Page",
        __base__=Schema,
        count=(int, ...),
        items=(list[Stored], ...),  # type: ignore[valid-type]
        nearest=(bool, False),
    )
    reading: dict[str, Any] = {"auth": Token(optional=True), "openapi_extra": OPEN}
    changed = {200: Stored, **refusals(403, 404, 409)}

    def named(action: str) -> dict[str, Any]:
        return {"operation_id": f"{action}_{kind}", "url_name": f"{action}_{kind}"}

    @router.get("", response={200: Page, **refusals()}, **reading, **named("search"))
    def search(
        request: HttpRequest,
        q: str = Query("", max_length=LONGEST_QUERY),
        held: bool | None = None,
        drafts: bool = False,
        limit: int = Query(50, ge=1, le=500),
        offset: int = Query(0, ge=0, lt=2**31),
        nearest: bool = False,
    ) -> dict[str, Any]:
        """The best first; without `q`, by name. `held` goes by your library's holdings.

        With `nearest`, a query that matches nothing gives up to ten records that come closest, and the answer says so.
        """
        actor = actor_of(request)
        entries = _searchable(actor, kind, held=held, drafts=drafts)
        are_nearest = False
        if text := clean_line(q):
            ranked, are_nearest = _ranked(Search(text, actor.library, kind), entries, or_nearest=nearest)
            count, keys = len(ranked), ranked[offset : offset + limit]
        else:
            ordered = entries.order_by("sort_key", "identifier").values_list("pk", flat=True)
            count, keys = entries.count(), list(ordered[offset : offset + limit])
        found = standings(actor, entries.filter(pk__in=keys))
        answer = {"count": count, "items": [_shown(found[key]) for key in keys if key in found]}
        return answer | {"nearest": are_nearest}

    @router.post("", response={201: Stored, **refusals(403)}, **named("create"))
    def create(request: HttpRequest, body: New) -> Status:  # type: ignore[valid-type]
        """Without `state`, it is published if it has all that this needs, and else a draft."""
        actor, state = actor_of(request), vars(body)["state"]
        actor.require(Role.EDITOR)
        record = _sent(actor, body, KINDS[kind]())
        publish = state == State.PUBLISHED if state else not obstacles(record)
        entry = operations.create(actor, record, publish=publish)
        return Status(201, _shown(rights.standing(actor, entry.identifier)))

    @router.get("/{id}", response={200: Stored, **refusals(404)}, **reading, **named("read"))
    def read(request: HttpRequest, id: str) -> dict[str, Any]:
        """As your library has it, in the portal's terms."""
        return _shown(_found(actor_of(request), id, kind))

    @router.put("/{id}", response=changed, **named("replace"))
    @router.patch("/{id}", response=changed, **named("update"))
    def update(request: HttpRequest, id: str, body: Change) -> dict[str, Any]:  # type: ignore[valid-type]
        """Change the shared description. PATCH leaves the fields alone that you do not send.

        PUT empties them, apart from those that release 1.0.0 lacked.
        """
        standing = _found(actor_of(request), id, kind)
        _change(standing, body, whole=request.method == "PUT")
        return _shown(rights.standing(standing.actor, standing.entry.identifier))

    @router.post("/{id}/adopt", response=changed, **named("adopt"))
    def adopt(request: HttpRequest, id: str) -> dict[str, Any]:
        """Make it one of your library's holdings."""
        actor = actor_of(request)
        if rights.standing(actor, present_identifier(id)).entry.kind != kind:
            raise Http404
        return _shown(rights.standing(actor, operations.adopt(actor, id).entry.identifier))

    @router.patch("/{id}/holding", response=changed, **named("adapt"))
    def adapt(request: HttpRequest, id: str, body: Change) -> dict[str, Any]:  # type: ignore[valid-type]
        """Change it for your library alone. What differs from the shared description is an override."""
        standing, sent = _found(actor_of(request), id, kind), vars(body)
        record = _sent(standing.actor, body, standing.record)
        operations.adapt(standing.actor, standing.entry.identifier, sent["version"], sent["holding_version"], record)
        return _shown(rights.standing(standing.actor, standing.entry.identifier))

    return router
