from mrtas_cli.formats.validation import breaches as breaches
