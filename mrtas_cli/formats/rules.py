from mrtas_cli.formats.validation.rules import KnownIds as KnownIds
