"""Names that a release had and the project no longer uses. Programs, migrations and queued tasks still do."""
