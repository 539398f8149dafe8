"""What makes a library's portal its own: a logo, a colour, a welcome, a contact and links."""
