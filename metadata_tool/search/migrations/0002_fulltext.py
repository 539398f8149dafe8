from typing import Any

from django.db import migrations

STATEMENTS = {
    "sqlite": ["CREATE VIRTUAL TABLE search_text USING fts5(tokens, tokenize = 'ascii', columnsize = 0)"],
    "postgresql": [
        "CREATE TABLE search_text (id bigint PRIMARY KEY, tokens tsvector NOT NULL)",
        # Each search reads the pending list whole, so it is kept short.
        "CREATE INDEX search_text_tokens ON search_text USING gin (tokens) WITH (gin_pending_list_limit = 512)",
        # The planner does not count the cost of unpacking each row's tokens, and would scan the table.
        """CREATE FUNCTION search_keys(query text) RETURNS text LANGUAGE sql STABLE SET enable_seqscan = off AS
           $$ SELECT string_agg(id::text, ',') FROM search_text WHERE tokens @@ query::tsquery $$""",
    ],
}


def create(_apps: Any, schema_editor: Any) -> None:
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]
    operations = [migrations.RunPython(create)]
