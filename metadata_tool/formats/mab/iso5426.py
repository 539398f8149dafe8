"""ISO 5426, the character set of MAB on tape. An accent stands before its letter."""

import re

_LETTERS = dict(zip(
    b"\x88\x89\xa1\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xaa\xab\xac\xad\xae\xaf\xb0\xb1\xb2\xb6\xb7\xb8\xb9\xba\xbb\xbc\xbd"
    b"\xbe\xbf\xe1\xe2\xe6\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf6\xf8\xf9\xfa\xfb\xfc",
    "\x98\x9c¡„£$¥†§′‘“«♭©℗®ʻʼ‚‡·″’”»♯ʹʺ¿ÆĐĲŁØŒÞæđðıĳłøœßþ",
    strict=True,
))  # fmt: skip
_ACCENTS = dict(zip(
    b"\xc0\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xca\xcb\xcc\xcd\xce\xcf\xd0\xd1\xd2\xd3\xd4\xd5\xd6\xd7\xd8\xd9\xda\xdb",
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c\u0327\u031c"
    "\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    strict=True,
))  # fmt: skip
_TABLE = dict.fromkeys(range(0x80, 0x100), "\ufffd") | _LETTERS | _ACCENTS


def decode(data: bytes) -> str:
    return re.sub("([\u0300-\u036f]++)(.)", r"\2\1", data.decode("latin-1").translate(_TABLE))


def fits(data: bytes) -> bool:
    """Whether most bytes beyond ASCII are its umlauts, its ß, its separator or its non-filing marks."""
    usual = len(re.findall(rb"[\xc1-\xc3\xc8\xc9][aeiouAEIOU]|[\xfb\xb6]|\x88(?=[^\x88]{1,40}\x89)", data))
    return 2 * usual >= len(re.findall(rb"[\x80-\x87\x8a-\xff]", data)) and usual > 0
