"""Whether a request is a reader's click. Its headers are looked at, and never kept."""

from collections.abc import Mapping

from crawlerdetect import CrawlerDetect

# With these, browsers say that they fetch in advance or for a preview.
_AHEAD_OF_A_CLICK = ("Sec-Purpose", "Purpose", "X-Purpose", "X-Moz")
_LONGEST_AGENT = 300  # the time for the patterns grows faster than the text


def is_reader(headers: Mapping[str, str]) -> bool:
    if any(name in headers for name in _AHEAD_OF_A_CLICK):
        return False
    if headers.get("Sec-Fetch-Mode", "navigate") != "navigate":  # an image or a script on someone's page
        return False
    agent = headers.get("User-Agent", "").strip()[:_LONGEST_AGENT]
    # A detector remembers the agents that it has seen, so none is kept.
    return bool(agent) and not CrawlerDetect().is_crawler(agent)
