from mrtas_cli.formats.files import FOLDER, SCHEMA_FILE, bundled_file, bundled_names, is_events_file

__all__ = ["FOLDER", "SCHEMA_FILE", "bundled_file", "bundled_names", "is_events_file"]
