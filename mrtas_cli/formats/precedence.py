from mrtas_cli.formats.document import Precedence as Precedence
