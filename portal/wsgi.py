import gc
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from concordance.words.dictionaries import load_dictionaries

from .cli import load_settings

load_settings()
application = get_wsgi_application()
load_dictionaries()
import_module(settings.ROOT_URLCONF)
# Short pauses: the collector skips what is loaded by now, and frees the requests' garbage before it piles up.
gc.freeze()
gc.set_threshold(5000)
