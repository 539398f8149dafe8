"""The librarian's forms and pages for resources."""
