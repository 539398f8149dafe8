"""Taking up the loads whose worker has died. Loading a file again doubles nothing."""

from django.utils.translation import gettext as _
from django_tasks_db.models import DBTaskResult

from ..exchange.locks import loading_vocabulary
from .loading import load_upload
from .models import Upload

_MOST_ATTEMPTS = 3


def recover() -> None:
    unfinished = Upload.objects.filter(finished=False)
    for pk in unfinished.values_list("pk", flat=True):
        with loading_vocabulary(pk, wait=False) as free:
            upload = unfinished.filter(pk=pk).first() if free else None
            tasks = DBTaskResult.objects.filter(task_path=load_upload.module_path, args_kwargs__args__0=pk)
            if upload is None or tasks.ready().exists():
                continue
            if tasks.count() < _MOST_ATTEMPTS:
                load_upload.enqueue(pk)
            else:
                upload.finish(_("The work was interrupted three times. What was loaded until then stays."))
