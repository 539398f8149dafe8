"""How pages show days and times, where Django's formats for a language do not fit."""
