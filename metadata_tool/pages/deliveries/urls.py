from django.urls import path

from . import batches, choices, files, views

app_name = "deliveries"
urlpatterns = [
    path("", views.overview, name="overview"),
    path("template.<str:format_name>", files.template, name="template"),
    path("batch/", batches.batch, name="batch"),
    path("batches/", batches.past_batches, name="batches"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/progress/", views.progress, name="progress"),
    path("<int:pk>/commit/", views.commit, name="commit"),
    path("<int:pk>/undo/", views.undo, name="undo"),
    path("<int:pk>/discard/", views.discard, name="discard"),
    path("<int:pk>/settings/", choices.settings, name="settings"),
    path("<int:pk>/reading/", choices.reading, name="reading"),
    path("<int:pk>/columns/", choices.columns, name="columns"),
    path("<int:pk>/terms/", choices.terms, name="terms"),
    path("<int:pk>/answers/", choices.answers, name="answers"),
    path("<int:pk>/result/", views.result, name="result"),
    path("<int:pk>/file/", files.kept_file, name="file"),
    path("<int:pk>/findings/", files.findings, name="findings"),
]
