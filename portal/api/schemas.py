"""What the API takes and gives. The records' keys come from the field tables."""

from typing import Annotated, Any, Literal

from ninja import Field, Schema
from pydantic import ConfigDict, StrictInt, create_model

from metadata_tool.schema.fields import Field as RecordField
from metadata_tool.schema.fields import Shape, Table
from metadata_tool.schema.record import field_value
from metadata_tool.schema.stated import as_json

Version = Annotated[int, Field(ge=0, lt=2**31)]
# They stand in an answer, so a client may send them back. They are not read.
_READ_ONLY = ("id", "own_id", "kind", "owner", "updated", "overridden")


class Remark(Schema):
    record: int | None = None
    line: int | None = None
    field: str | None = None
    level: Literal["error", "warning"] = "error"
    message: str


class Problem(Schema):
    detail: str
    findings: list[Remark] = []


class Stored(Schema):
    id: str = Field(description="The public identifier.")
    own_id: str | None = Field(description="The identifier of your library's holding, if it has one.")
    kind: str
    state: str
    owner: str
    updated: str
    version: int
    holding_version: int | None
    overridden: list[str] = Field(description="The fields in which your library has its own value.")


class _Sent(Schema):
    model_config = ConfigDict(extra="forbid")

    state: Literal["draft", "published", "withdrawn"] | None = None


class New(_Sent):
    version: Version | None = None
    holding_version: Version | None = None


class Change(_Sent):
    version: Version = Field(description="The version that the change starts from.")
    holding_version: Version | None = Field(None, description="Needed to change what belongs to your holding.")


class Outcome(Schema):
    delivery: int
    status: str = Field(description="waiting, running, committed, undone or failed; ready after a dry run.")
    records: int = 0
    created: int = 0
    updated: int = 0
    linked: int = 0
    unchanged: int = 0
    rejected: int = 0
    drafts: int = 0
    ended: int = Field(0, description="Holdings that a complete list lacks, or whose records are marked as deleted.")
    findings: list[Remark]


def with_fields(name: str, base: type[Schema], table: Table) -> Any:
    fields: dict[str, Any] = {}
    if base is not Stored:
        fields = {key: (Any, Field(None, description="Not read.")) for key in _READ_ONLY}
    for field in table.entered:
        empty = as_json(field, field_value(field, []))
        fields[field.key] = _type_of(field, sent=base is not Stored), Field(empty, description=_about(field))
    return create_model(name, __base__=base, **fields)


def _type_of(field: RecordField, *, sent: bool) -> Any:
    if field.repeatable:
        return list[str]
    if field.shape is Shape.SWITCH:
        return bool | str if sent else bool
    if field.shape is Shape.COUNT:
        return StrictInt | str | None if sent else int | None
    return str | None if field.internal or (sent and field.shape is Shape.DAY) else str


def _about(field: RecordField) -> str:
    texts = [f"{field.label}.", " | ".join(part.key for part in field.parts)]
    if field.shape is Shape.DAY:
        texts.append("As 2027-12-31, or empty.")
    if field.shape is Shape.CHOICE:
        texts.append(", ".join(dict(field.choices)))
    if field.internal:
        texts.append("Null for a token that may not write; null is not read.")
    return " ".join(filter(None, texts))
