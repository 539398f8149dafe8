"""The table of moved modules: each released path, and where it is now. `module:name` is a name that moved alone.

When a module moves again, change its row. Never remove one.
"""

MOVED: dict[str, str] = {
    "concordance.abk": "concordance.classes.abk",
    "concordance.authority": "concordance.headings.authority",
    "concordance.bulk": "concordance.database.bulk",
    "concordance.catchwords": "concordance.classes.catchwords",
    "concordance.chains": "concordance.headings.chains",
    "concordance.chains.lists": "concordance.headings.chains.lists",
    "concordance.chains.permuting": "concordance.headings.chains.permuting",
    "concordance.chains.rules": "concordance.headings.chains.rules",
    "concordance.chains.syntax": "concordance.headings.chains.syntax",
    "concordance.chains.years": "concordance.headings.chains.years",
    "concordance.class_loading": "concordance.classes.loading",
    "concordance.classes": "concordance.classes.surroundings",
    "concordance.columns": "concordance.database.columns",
    "concordance.crosswalk": "concordance.classes.crosswalk",
    "concordance.files": "concordance.terms.files",
    "concordance.heading_loading": "concordance.headings.loading",
    "concordance.morphology": "concordance.words.morphology",
    "concordance.notations": "concordance.classes.notations",
    "concordance.suggestions": "concordance.terms.suggestions",
    "concordance.tables": "concordance.shipped_tables",
    "concordance.terms": "concordance.terms.translator",
    "concordance.vocabularies": "concordance.terms.vocabularies",
    "concordance.waiting": "concordance.database.waiting",
    "concordance.words": "concordance.words.spelling",
    "metadata_tool.resources.templatetags.resources": "metadata_tool.resources.templatetags.records",
}
