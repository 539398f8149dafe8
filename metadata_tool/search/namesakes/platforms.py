"""The platforms on which libraries license databases. One database can be on several. The table is model-written."""

from functools import lru_cache

from .words import Words, listed, telling, words_of

# Each with the names that lists give it or its brands, and with its sites.
_PLATFORMS = {
    "Adam Matthew": ("Adam Matthew, AM Digital", "amdigital.co.uk"),
    "Alexander Street": ("Alexander Street", "alexanderstreet.com"),
    "APA": ("APA, PsycNet, APA PsycNet", "apa.org"),
    "Beck": ("Beck, C.H. Beck", "beck.de beck-elibrary.de"),
    "Bloomsbury": ("Bloomsbury", "bloomsburycollections.com"),
    "Brepols": ("Brepols, Brepolis", "brepolis.net"),
    "Brill": ("Brill", "brill.com brillonline.com"),
    "Cambridge": ("Cambridge University Press, Cambridge Core, CUP", "cambridge.org"),
    "Clarivate": (
        "Clarivate, Thomson Reuters, Web of Science, Web of Knowledge",
        "webofscience.com webofknowledge.com",
    ),
    "De Gruyter": ("De Gruyter", "degruyter.com"),
    "East View": ("East View", "eastview.com"),
    "EBSCO": ("EBSCO, EBSCOhost, H.W. Wilson", "ebsco.com ebscohost.com"),
    "Elsevier": ("Elsevier, ScienceDirect, Engineering Village", "sciencedirect.com engineeringvillage.com"),
    "Gale": ("Gale, Cengage, Gale Primary Sources, Gale OneFile", "gale.com galegroup.com"),
    "Genios": ("Genios, GBI-Genios, wiso", "genios.de wiso-net.de"),
    "Hein": ("HeinOnline", "heinonline.org"),
    "JSTOR": ("JSTOR, Ithaka", "jstor.org"),
    "juris": ("juris", "juris.de"),
    "LexisNexis": ("LexisNexis", "lexisnexis.com nexisuni.com"),
    "Munzinger": ("Munzinger", "munzinger.de"),
    "NewsBank": ("NewsBank, Readex", "newsbank.com readex.com"),
    "Nomos": ("Nomos", "nomos-elibrary.de"),
    "OCLC": ("OCLC, FirstSearch", "oclc.org"),
    "Ovid": ("Ovid, OvidSP, Wolters Kluwer", "ovid.com"),
    "Oxford": ("Oxford University Press, Oxford Academic, OUP", "oup.com"),
    "ProQuest": ("ProQuest, Chadwyck-Healey", "proquest.com chadwyck.com chadwyck.co.uk"),
    "PubMed": ("PubMed, NCBI, NLM, National Library of Medicine", "nih.gov"),
    "S&P": ("S&P, S&P Global, Standard & Poor's", "capitaliq.com spglobal.com"),
    "Sage": ("Sage", "sagepub.com"),
    "Springer": ("Springer, SpringerLink, Springer Nature", "springer.com springerlink.com"),
    "STN": ("STN", "stn.org"),
    "Taylor & Francis": ("Taylor & Francis, Routledge", "tandfonline.com taylorfrancis.com"),
    "Thieme": ("Thieme", "thieme.com thieme.de thieme-connect.de"),
    "Wiley": ("Wiley", "wiley.com"),
}
# These carry others' databases, so their name before a title is no part of it, as it is in `Routledge Encyclopedia …`.
HOSTS = frozenset({"EBSCO", "Ovid", "ProQuest"})
_BY_NAME = {
    "".join(telling(words_of(name))): platform
    for platform, (names, _sites) in _PLATFORMS.items()
    for name in names.split(", ")
}
BY_SITE = {site: platform for platform, (_names, sites) in _PLATFORMS.items() for site in sites.split()}
_LONGEST = 3  # words
COMPANY = listed(
    "ag co company corp gmbh group inc information kg llc ltd media press publications publisher publishers publishing "
    "services verlag"
)


def platform_called(words: Words) -> str:
    """Where the words are its name and nothing else."""
    main = telling(words)
    return _BY_NAME.get("".join(main)) or _BY_NAME.get("".join(word for word in main if word not in COMPANY), "")


def leading_platform(words: Words) -> tuple[str, int]:
    """The one whose name begins the words, and how many of them that takes."""
    for count in range(min(_LONGEST, len(words)), 0, -1):
        if platform := _BY_NAME.get("".join(words[:count])):
            return platform, count
    return "", 0


@lru_cache(maxsize=4096)
def platforms_in(words: Words) -> frozenset[str]:
    main = telling(words)
    return frozenset(leading_platform(main[start : start + _LONGEST])[0] for start in range(len(main))) - {""}
