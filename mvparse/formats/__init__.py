"""A file per format, reader beside writer."""
