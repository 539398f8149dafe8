"""The KOBV schema's own formats: KOBV TXT and MetaLib XML."""
