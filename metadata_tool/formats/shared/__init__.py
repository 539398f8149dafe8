"""What all formats share: the file, the record on its way in and out, the limits, and XML."""
