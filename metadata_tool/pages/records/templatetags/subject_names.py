"""The everyday names of the subjects, once a page, for all of its pickers."""

from collections import defaultdict
from functools import cache

from django import template
from django.utils.html import json_script
from django.utils.safestring import SafeString

from concordance.terms.everyday import everyday_names

register = template.Library()


@cache
def _script() -> SafeString:
    names = defaultdict(list)
    for name in everyday_names("subject"):
        # A list such as "Chemie, Pharmazie" is found by its members.
        if "," not in name.text:
            for notation in name.targets:
                names[notation].append(name.text)
    return json_script(names, "subject-names")


@register.simple_tag
def subject_names() -> SafeString:
    return _script()
