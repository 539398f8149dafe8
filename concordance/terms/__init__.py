"""The portal's subjects, types, languages and kinds of access, and a library's own terms for them."""
