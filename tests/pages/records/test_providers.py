import pytest

URL = "/tool/resources/providers/"


def names(client, text):
    return [(x["value"], x["note"]) for x in client.get(URL, {"q": text}).json()["suggestions"]]


def details(client, name):
    return client.get(URL, {"name": name}).json()["details"]


def test_a_provider_is_found_by_the_beginning_of_any_word_the_most_used_first(cast, client_for):
    for number, provider in enumerate(["De Gruyter", "Walter de Gruyter", "Walter de Gruyter", "Österreichische NB"]):
        cast.publish(name=f"Nummer {number}", publisher=provider)
    client = client_for(cast.copier)
    assert names(client, "gruy") == [("Walter de Gruyter", "2 resources"), ("De Gruyter", "1 resource")]
    assert names(client, "oesterr n") == [("Österreichische NB", "1 resource")]
    assert names(client, "uyter") == names(client, "d") == []


@pytest.mark.parametrize("provider", ["1914", "true", "null", '"Die Zeit"', "[Ohne Verlag]"])
def test_a_name_that_reads_like_json_stays_text(cast, client_for, provider):
    cast.publish(publisher=provider, publisher_url="https://verlag.example/")
    client = client_for(cast.owner)
    assert names(client, provider) == [(provider, "1 resource")]
    assert details(client, provider) == {"publisher_url": "https://verlag.example/"}


def test_each_detail_is_the_most_frequent_one(cast, client_for):
    cast.publish(name="A", publisher="Beck", publisher_url="https://beck.example/", publisher_description="Ein Verlag.")
    cast.publish(name="B", publisher="Beck", publisher_url="https://beck.example/")
    cast.publish(name="C", publisher="Beck", publisher_url="https://alt.example/")
    assert details(client_for(cast.copier), "Beck") == {
        "publisher_url": "https://beck.example/",
        "publisher_description": "Ein Verlag.",
    }


def test_anothers_draft_gives_nothing_and_what_may_only_be_read_gives_the_name(cast, client_for):
    cast.draft(name="A", publisher="Geheimverlag", publisher_url="https://geheim.example/")
    cast.restrict(cast.publish(name="B", publisher="Leseverlag", publisher_description="Unser Text."))
    client = client_for(cast.stranger)
    assert (names(client, "geheim"), details(client, "Geheimverlag")) == ([], {})
    assert (names(client, "lese"), details(client, "Leseverlag")) == ([("Leseverlag", "1 resource")], {})
