"""A partner that keeps a copy of the catalogue through OAI-PMH."""

from datetime import timedelta

from django.db.models import F
from django.test import Client
from lxml import etree

from metadata_tool.libraries.models import Stamp

_A_WHILE = timedelta(minutes=1)


def time_passes():
    """Datestamps have whole seconds, so a test would get all its changes in every harvest. They move into the past."""
    Stamp.objects.update(at=F("at") - _A_WHILE)


class Harvester:
    def __init__(self, token="", set_spec=""):
        self.client = Client(headers={"Authorization": f"Bearer {token}"} if token else {})
        self.arguments = {"metadataPrefix": "marc21", **({"set": set_spec} if set_spec else {})}
        self.has, self._since = {}, {}

    def follow(self):
        """Fetch what has changed since the last time."""
        began, records = self._harvest(self._since)
        self.has = {name: record for name, record in (self.has | records).items() if record}
        self._since = {"from": began}
        return self.has

    def full_harvest(self):
        return {name: record for name, record in self._harvest({})[1].items() if record}

    def _harvest(self, since):
        """The time of the first answer, and each record's sets and metadata, or None where it is deleted."""
        arguments, began, records = self.arguments | since, None, {}
        while arguments:
            answer = etree.fromstring(self.client.get("/oai", {"verb": "ListRecords", **arguments}).content)
            assert [error.get("code") for error in answer.iterfind("{*}error")] in ([], ["noRecordsMatch"])
            began = began or answer.findtext("{*}responseDate")
            for record in answer.iterfind("{*}ListRecords/{*}record"):
                metadata, name = record.find("{*}metadata"), record.findtext(".//{*}identifier").rpartition(":")[2]
                sets = [spec.text for spec in record.iterfind("{*}header/{*}setSpec")]
                records[name] = None if metadata is None else (sets, etree.tostring(metadata))
            token = answer.findtext(".//{*}resumptionToken")
            arguments = token and {"resumptionToken": token}
        return began, records
