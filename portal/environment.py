"""Reading settings from the environment. A bad one stops the start and names itself."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

PREFIX = "METADATA_TOOL_"
_SWITCHES = {
    "1": True,
    "true": True,
    "yes": True,
    "on": True,
    "0": False,
    "false": False,
    "no": False,
    "off": False,
}


def text(name: str, default: str = "") -> str:
    return os.environ.get(PREFIX + name, "").strip() or default


def words(name: str, default: str = "") -> list[str]:
    return text(name, default).replace(",", " ").split()


def matching(name: str, pattern: str, default: str) -> str:
    if not re.fullmatch(pattern, value := text(name, default)):
        raise ImproperlyConfigured(f"{PREFIX}{name} must look like {default}, not “{value}”.")
    return value


def hosts(name: str, default: str) -> list[str]:
    for host in (listed := words(name, default)):
        if not re.fullmatch(r"\*|[\w.-]+|\[[0-9a-fA-F:.]+\]", host):
            raise ImproperlyConfigured(f"{PREFIX}{name} takes host names without scheme or port, not “{host}”.")
    return listed


def behind_https(key: str) -> bool:
    if not switch("HTTPS"):
        return False
    faults = {
        f"{PREFIX}HOSTS must name the site": not words("HOSTS"),
        f"{PREFIX}DEBUG must be off": switch("DEBUG"),
        f"{PREFIX}SECRET_KEY must have 50 characters or more": len(key) < 50,
    }
    if found := [fault for fault, applies in faults.items() if applies]:
        raise ImproperlyConfigured(f"With {PREFIX}HTTPS, {' and '.join(found)}.")
    return True


def proxied_address(request: Any) -> str | None:
    """The last address is the one that our own proxy saw."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return forwarded or request.META.get("REMOTE_ADDR") or None


def choice(name: str, *allowed: str) -> str:
    """The first allowed value is the default."""
    value = text(name, allowed[0]).lower()
    if value not in allowed:
        raise ImproperlyConfigured(f"{PREFIX}{name} must be one of {', '.join(allowed)}, not “{value}”.")
    return value


def switch(name: str) -> bool:
    return _SWITCHES[choice(name, "0", *sorted(_SWITCHES.keys() - {"0"}))]


def number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{PREFIX}{name} must be a whole number, not “{value}”.")
    return int(value)


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(word, strict=False) for word in words(name)]
    except ValueError:
        raise ImproperlyConfigured(f"{PREFIX}{name} must list networks such as 10.1.0.0/16.") from None


def data_folder() -> Path:
    folder = Path(text("DATA", "data")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as problem:
        raise ImproperlyConfigured(f"{PREFIX}DATA: cannot use {folder}: {problem.strerror}.") from None
    return folder


def secret_key(folder: Path) -> str:
    """The configured key, or else the data folder's, which the first start makes."""
    if configured := text("SECRET_KEY"):
        return configured
    path = folder / "secret-key"
    try:
        if not path.exists():
            # A link appears whole or not at all, so two first starts agree on one key.
            with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.link(draft.name, path)
        return path.read_text().strip()
    except OSError as problem:
        raise ImproperlyConfigured(f"{PREFIX}DATA: cannot use {path}: {problem.strerror}.") from None


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(folder / "catalogue.sqlite3"),
    }
    if url := os.environ.get("DATABASE_URL", "").strip():
        try:
            config = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError:
            config = {"ENGINE": ""}
    if config["ENGINE"].endswith("sqlite3"):
        # IMMEDIATE makes a second writer wait its turn, where it would otherwise fail half-way.
        config["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 600,
        }
    elif not config["ENGINE"].endswith("postgresql"):
        raise ImproperlyConfigured("DATABASE_URL must look like postgresql://user:password@host/database.")
    else:
        config["OPTIONS"] = {"connect_timeout": 10} | config.get("OPTIONS", {})
    return config
