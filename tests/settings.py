"""The product's own settings, with a throw-away data folder."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("METADATA_TOOL_")]:
    del os.environ[name]
os.environ["METADATA_TOOL_DATA"] = tempfile.mkdtemp(prefix="metadata-tool-")
atexit.register(shutil.rmtree, os.environ["METADATA_TOOL_DATA"], ignore_errors=True)

from portal.settings import *  # noqa: E402, F403
from portal.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Looks files up when asked for, which saves each test client a scan of all static files.
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in production: threads and commands must see one database and wait for its lock.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
