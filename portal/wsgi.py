from django.core.wsgi import get_wsgi_application

from concordance.morphology import load_dictionaries

from .cli import load_settings

load_settings()
application = get_wsgi_application()
load_dictionaries()
